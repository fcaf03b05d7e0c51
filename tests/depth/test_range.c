#include "depth/modes.h"

static const finish red = { .diffuse = { 1, 0, 0 } }, green = { .diffuse = { 0, 1, 0 } };

static void open_wide(studio *lab, const char *pipeline)
{
    studio_open(lab, pipeline);
    lab->width = 64;
    lab->height = 36;
    studio_keep(lab, "eye-depth");
    studio_set(lab, "/camera/near-m=0.1 /camera/far-m=1e12 /environment/visibility-m=1e30 "
                    "shadows/enabled=false");
    studio_look(lab, ORIGIN, XYZ(0, 1, 0));
}

/* It faces the eye but leans back by 1 in 2, and fills the view. */
static void add_wall(studio *lab, double distance, finish look)
{
    studio_quad(lab, XYZ(0, distance, 0), XYZ(2 * distance, 0, 0), XYZ(0, distance / 2, distance),
                look);
}

static void expect_everywhere(studio *lab, dvec3 color)
{
    for (int y = 0; y < lab->height; y++)
        for (int x = 0; x < lab->width; x++)
            assert_color(studio_pixel(lab, "picture", x, y), color, 3);
}

static void sweep(studio *lab, const char *pipeline)
{
    open_wide(lab, pipeline);
    const dvec3 normal = dvec3_unit(XYZ(0, -2, 1));
    const double lit = dvec3_dot(normal, studio_sun(lab, 150, 40));
    EACH_WIDE_MODE(lab)
    for (int power = 0; power <= 11; power++) {
        /* Small things are drawn first, so the last wall, a wide one, tries the other order. */
        const double distance = pow(10, power);
        add_wall(lab, distance, green);
        add_wall(lab, 1.001 * distance, red);
        studio_quad(lab, XYZ(0, 1.001 * distance, 0), XYZ(distance / 4, 0, 0),
                    XYZ(0, distance / 8, distance / 4), (finish){ .diffuse = { 0, 0, 1 } });
        studio_load(lab, "%s", "");
        studio_render(lab);
        expect_everywhere(lab, RGB(0, lit, 0));
        const dvec3 seen = studio_snap(lab, XYZ(0, distance, 0), normal);
        assert_near(studio_at(lab, "eye-depth", seen).r / seen.y, 1, 1e-4);
    }
}

static void test_close_faces_never_fight(void **state)
{
    sweep(*state, "default");
}

static void test_close_faces_never_fight_when_shaded_forward(void **state)
{
    sweep(*state, "forward");
}

static void test_the_minimal_pipeline_tells_far_things_from_sky(void **state)
{
    studio *lab = *state;
    open_wide(lab, "minimal");
    const double lit = dvec3_dot(dvec3_unit(XYZ(0, -2, 1)), studio_sun(lab, 180, 40));
    add_wall(lab, 1e11, green);
    studio_load(lab, "%s", "");
    EACH_WIDE_MODE(lab)
    {
        studio_render(lab);
        expect_everywhere(lab, RGB(0, lit, 0));
    }
}

static void test_a_floor_that_passes_under_the_eye_is_right_at_every_pixel(void **state)
{
    studio *lab = *state;
    open_wide(lab, "default");
    studio_floor(lab, 500, green);
    studio_load(lab, "%s", "");
    studio_look(lab, XYZ(0, 0, 0.2), XYZ(0, 1, 0));
    EACH_WIDE_MODE(lab)
    {
        studio_render(lab);
        for (int power = -1; power <= 2; power++) {
            const dvec3 seen = studio_snap(lab, XYZ(0, exp2(power), 0), XYZ(0, 0, 1));
            assert_near(studio_at(lab, "eye-depth", seen).r / studio_project(lab, seen).z, 1, 2e-3);
        }
        assert_near(studio_pixel(lab, "eye-depth", 0, lab->height - 1).r, 0, 0);
    }
}

static void test_the_buffer_holds_the_documented_numbers(void **state)
{
    studio *lab = *state;
    open_wide(lab, "default");
    studio_keep(lab, "depth");
    studio_quad(lab, XYZ(0, 100, 0), XYZ(50, 0, 0), XYZ(0, 0, 50), green);
    studio_load(lab, "%s", "");
    const double stored[] = { 0.999, 0.001, log2(1 + 100 / 0.1) / log2(1 + 1e12 / 0.1) };
    EACH_MODE(lab)
    {
        studio_render(lab);
        assert_near(middle_pixel(lab, "depth").r, stored[mode], 1e-6);
    }
}

static void test_fog_knows_great_distances(void **state)
{
    studio *lab = *state;
    open_wide(lab, "default");
    studio_light(lab, GREY(1), GREY(0), GREY(0));
    studio_set_color(lab, "/rendering/dome/fog", RGB(1, 0, 0));
    studio_set(lab, "/environment/visibility-m=2e10");
    studio_quad(lab, XYZ(0, 1e10, 0), XYZ(1e9, 0, 0), XYZ(0, 0, 1e9), green);
    studio_load(lab, "%s", "");
    /* A hundredth is left at the visibility, and the exponent goes with the square. */
    const double left = pow(0.01, 0.25);
    EACH_WIDE_MODE(lab)
    {
        studio_render(lab);
        assert_color(middle_pixel(lab, "picture"), RGB(1 - left, left, 0), 2);
    }
}

static chiaro_pixels picture_at(studio *lab, double offset, double step)
{
    studio_box(lab, ORIGIN, XYZ(0.5, 0.4, 0.3), red);
    studio_floor(lab, 2, green);
    studio_load(lab, "<offsets><x-m>%.17g</x-m><y-m>%.17g</y-m></offsets>", offset, -offset);
    studio_look(lab, XYZ(offset + 1 + step, -offset - 2, 1), XYZ(offset + step, -offset, 0));
    studio_render(lab);
    return studio_snapshot(lab, "picture");
}

/* A float has steps of a metre there. */
static void test_a_model_far_from_the_origin_holds_still(void **state)
{
    studio *lab = *state;
    open_wide(lab, "default");
    studio_sun(lab, 150, 40);
    EACH_MODE(lab)
    for (int step = 0; step < 3; step++) {
        const chiaro_pixels at_home = picture_at(lab, 0, 0.0137 * step);
        const chiaro_pixels away = picture_at(lab, 1e7 + 0.3, 0.0137 * step);
        assert_near(largest_difference(at_home, away), 0, 1.01);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(test_close_faces_never_fight),
        STUDIO_TEST(test_close_faces_never_fight_when_shaded_forward),
        STUDIO_TEST(test_the_minimal_pipeline_tells_far_things_from_sky),
        STUDIO_TEST(test_a_floor_that_passes_under_the_eye_is_right_at_every_pixel),
        STUDIO_TEST(test_the_buffer_holds_the_documented_numbers),
        STUDIO_TEST(test_fog_knows_great_distances),
        STUDIO_TEST(test_a_model_far_from_the_origin_holds_still),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
