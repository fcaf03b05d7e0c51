/* Bloom, ambient occlusion, the buffers in the corners, and text. */
#include "pipeline/equations.h"

/* The share of a blur that reaches a texel from those up to `offset` to its right. */
static double blurred_step(int offset)
{
    static const double weights[] = { 0.227027, 0.194595, 0.121622, 0.054054, 0.016216 };
    double sum = 0;
    for (int tap = -4; tap <= 4 && tap <= offset; tap++)
        sum += weights[tap < 0 ? -tap : tap];
    return sum;
}

static void bloom_is_the_blurred_emission(void **state)
{
    studio *lab = *state;
    const finish neon = { .diffuse = { 0.5, 0.25, 1 }, .emission = { 0.6, 0.6, 0.6 } };
    const dvec3 glow = dvec3_scale(neon.diffuse, 0.6);
    studio_open(lab, "default");
    studio_quad(lab, XYZ(-20, 0, 0), XYZ(20, 0, 0), XYZ(0, 20, 0), neon);
    studio_quad(lab, XYZ(20, 0, 0), XYZ(20, 0, 0), XYZ(0, 20, 0), (finish){ 0 });
    studio_load(lab, "%s", "");
    studio_light(lab, GREY(0), GREY(0), GREY(0));
    studio_set(lab, "rembrandt/bloom-strength=0.5");
    studio_keep(lab, "bloom-3");
    studio_render(lab);

    /* The left half glows: the texels up to 19 of 40. */
    for (int x = 12; x < 28; x++)
        assert_color(studio_pixel(lab, "bloom-3", x, 11), dvec3_scale(glow, blurred_step(19 - x)),
                     2);
    assert_color(studio_pixel(lab, "picture", 20, 45), dvec3_scale(glow, 1.5), 2);

    assert_true(chiaro_keep_buffer(lab->engine, "bloom-3", false));
    studio_set(lab, "rembrandt/bloom=false");
    studio_render(lab);
    assert_color(studio_pixel(lab, "picture", 20, 45), glow, 1);
    assert_non_null(studio_step(lab, "bloom-1").dropped);
    studio_set(lab, "rembrandt/bloom=true rembrandt/bloom-buffers=false");
    studio_render(lab);
    assert_color(studio_pixel(lab, "picture", 20, 45), glow, 1);
    assert_false(studio_has_step(lab, "bloom-1"));
}

static void occlusion_takes_ambient_light_from_corners(void **state)
{
    studio *lab = *state;
    const finish white = { .diffuse = { 1, 1, 1 } };
    const dvec3 open = XYZ(0, -3, 0), corner = XYZ(0, 1.9, 0);
    lab->width = 320, lab->height = 180;
    studio_open(lab, "default");
    studio_floor(lab, 20, white);
    studio_box(lab, XYZ(0, 3, 2), XYZ(20, 1, 2), white);
    studio_load(lab, "%s", "");
    studio_light(lab, GREY(0.8), GREY(0), GREY(0));
    studio_render(lab);
    assert_color(studio_at(lab, "picture", corner), GREY(0.8), 1);
    assert_non_null(studio_step(lab, "ssao-1").dropped);

    studio_keep(lab, "ao-3");
    for (int tenths = 5; tenths <= 10; tenths += 5) {
        studio_set(lab, "rembrandt/ambient-occlusion=true rembrandt/ambient-occlusion-strength=%g",
                   tenths / 10.0);
        studio_render(lab);
        const double openness = studio_at(lab, "ao-3", corner).r;
        assert_true(openness < 0.95);
        assert_color(studio_at(lab, "picture", corner),
                     GREY(0.8 * (1 - tenths / 10.0 * (1 - openness))), 4);
        assert_color(studio_at(lab, "picture", open), GREY(0.8), 2);
    }
    assert_true(chiaro_keep_buffer(lab->engine, "ao-3", false));
    studio_set(lab, "rembrandt/ambient-occlusion-buffers=false");
    studio_render(lab);
    assert_color(studio_at(lab, "picture", corner), GREY(0.8), 1);
}

static void show_buffers_fills_the_corners(void **state)
{
    studio *lab = *state;
    const finish look = { .diffuse = { 0.2, 0.4, 0.8 }, .specular = { 1, 1, 1 }, .shininess = 64 };
    studio_open(lab, "default");
    studio_floor(lab, 200, look);
    studio_load(lab, "%s", "");
    studio_light(lab, GREY(0.5), GREY(0), GREY(0));
    studio_look(lab, XYZ(0, -1e-3, 10), ORIGIN);
    studio_set(lab, "rembrandt/show-buffers=true");
    const dvec3 lit = dvec3_scale(look.diffuse, 0.5);
    assert_color(render_centre(lab), lit, 1);
    assert_color(studio_pixel(lab, "picture", 16, 81), lit, 1);
    assert_color(studio_pixel(lab, "picture", 144, 81), RGB(1, 0.5, 0), 1);
    assert_color(studio_pixel(lab, "picture", 16, 9), RGB(0.5, 0.5, 0), 1);
    assert_color(studio_pixel(lab, "picture", 144, 9), look.diffuse, 1);
    studio_set(lab,
               "rembrandt/debug-buffer[0]/enabled=true rembrandt/debug-buffer[0]/name=diffuse");
    studio_render(lab);
    assert_color(studio_pixel(lab, "picture", 16, 81), look.diffuse, 1);
}

/* The pixels of a quarter of the picture that are brighter than its grey. */
static int count_ink(studio *lab, bool is_right, bool is_top)
{
    int count = 0;
    for (int y = 0; y < lab->height / 2; y++)
        for (int x = 0; x < lab->width / 2; x++)
            count += studio_pixel(lab, "picture", x + is_right * lab->width / 2,
                                  y + is_top * lab->height / 2)
                         .g > 0.6;
    return count;
}

static void a_hud_prints_a_property_in_its_corner(void **state)
{
    studio *lab = *state;
    const char *const corners[] = { "bottom-left", "bottom-right", "top-left", "top-right" };
    for (int corner = 0; corner < 4; corner++) {
        OPEN_PIPELINE(lab,
                      STAGE("text", "hud",
                            TAG("corner", "%s") TAG("line", "<label/>" TAG("property", "/count")))
                          DISPLAY("%s"),
                      corners[corner], PAINT(lab, "vec4(0.25)", .file = "grey.frag"));
        studio_set(lab, "/count=8");
        studio_render(lab);
        const int ink = count_ink(lab, corner & 1, corner & 2);
        for (int other = 0; other < 4; other++)
            assert_int_equal(count_ink(lab, other & 1, other & 2) > 0, other == corner);
        studio_set(lab, "/count=888");
        studio_render(lab);
        assert_near(count_ink(lab, corner & 1, corner & 2), 3 * ink, ink / 2.0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(bloom_is_the_blurred_emission),
        STUDIO_TEST(occlusion_takes_ambient_light_from_corners),
        STUDIO_TEST(show_buffers_fills_the_corners),
        STUDIO_TEST(a_hud_prints_a_property_in_its_corner),
    };
    return cmocka_run_group_tests_name("display", tests, NULL, NULL);
}
