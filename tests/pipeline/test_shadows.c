/* The sun's shadows against geometry. The sun stands in the west at 45 degrees, so a thing's shadow
 * lies as far east of it as it is high. */
#include "pipeline/equations.h"

#define LIT GREY(sqrt(0.5))
#define WHITE ((finish){ .diffuse = { 1, 1, 1 } })

/* A wall 2 m high along y, whose shadow runs from x = -2 to 0. */
static void build_wall(studio *lab, const char *pipeline, const char *elements)
{
    studio_open(lab, pipeline);
    studio_floor(lab, 200, WHITE);
    studio_box(lab, XYZ(-2.1, 0, 1), XYZ(0.1, 200, 1), (finish){ "wall", .diffuse = { 1, 0, 0 } });
    studio_load(lab, "%s", elements);
    studio_sun(lab, 270, 45);
}

static double light_at(studio *lab, double x, double y)
{
    return studio_at(lab, "picture", XYZ(x, y, 0)).g / sqrt(0.5);
}

static void expect_edge(studio *lab, double y, double margin)
{
    assert_near(light_at(lab, -margin, y), 0, 0.01);
    assert_near(light_at(lab, margin, y), 1, 0.01);
}

static void the_edge_is_in_place_in_every_cascade(void **state)
{
    studio *lab = *state;
    const char *const pipelines[] = { "default", "forward" };
    const double ends[] = { 2, 4, 8, 16 };
    for (size_t i = 0; i < COUNT_OF(pipelines); i++) {
        build_wall(lab, pipelines[i], "");
        lab->width = 320, lab->height = 180;
        studio_look(lab, XYZ(0, 0, 0.5), XYZ(0, 4, 0));
        for (int k = 0; k < 4; k++)
            studio_set(lab, "shadows/cascade-far-m[%d]=%g", k, ends[k]);
        for (int count = 1; count <= 4; count++) {
            studio_set(lab, "shadows/num-cascades=%d", count);
            studio_render(lab);
            /* The margin is about two texels and a pixel. */
            for (int k = 0; k < count; k++)
                expect_edge(lab, 0.75 * ends[k], 0.025 * ends[k]);
            assert_near(light_at(lab, -1, 1.5 * ends[count - 1] + 1), 1, 0.01);
        }
    }
}

/* How far the pixels of a row are from being wholly lit or dark, in metres. */
static double blur_width(studio *lab, double *centre)
{
    double blur = 0, lit = 0;
    const double step = 0.002;
    for (int i = -250; i < 250; i++) {
        const double light = light_at(lab, i * step, 0);
        blur += dmin(light, 1 - light) * step;
        lit += light * step;
    }
    *centre = 0.5 - lit;
    return blur;
}

static void filtering_softens_the_edge_and_leaves_it_in_place(void **state)
{
    studio *lab = *state;
    build_wall(lab, "default", "");
    studio_look(lab, XYZ(0, -0.1, 20), ORIGIN);
    studio_set(lab, "/camera/fov-deg=2 shadows/num-cascades=1 shadows/cascade-far-m[0]=21 "
                    "shadows/map-size=2048");
    /* The mean distance of the taps from the centre, at a depth of 20 m. */
    const double spreads[] = { 0, 20 * 0.003 * 4 / 6, 20 * 0.0025 * (2 * 4 + 4 * 1) / 16 };
    for (int filtering = 1; filtering <= 3; filtering++) {
        studio_set(lab, "shadows/filtering=%d", filtering);
        studio_render(lab);
        double centre = 0;
        assert_near(blur_width(lab, &centre), spreads[filtering - 1], 0.01);
        assert_near(centre, 0, 0.03);
    }
}

static void shadows_follow_their_properties(void **state)
{
    studio *lab = *state;
    build_wall(lab, "default", "");
    studio_set(lab, "shadows/enabled=false");
    studio_render(lab);
    assert_near(light_at(lab, -1, 0), 1, 0.01);
    studio_keep(lab, "shadow");
    for (int size = 1024; size >= 700; size -= 324) {
        studio_set(lab, "shadows/enabled=true shadows/map-size=%d", size);
        studio_render(lab);
        assert_int_equal(studio_read(lab, "shadow").width, size);
        expect_edge(lab, 0, 0.4);
    }
    studio_light(lab, GREY(0.25), GREY(1), GREY(0));
    studio_render(lab);
    assert_color(studio_at(lab, "picture", XYZ(-1, 0, 0)), GREY(0.25), 1);
}

static void a_kept_cascade_follows_the_caster_and_the_sun(void **state)
{
    studio *lab = *state;
    build_wall(lab, "default",
               TAG("animation", TAG("type", "translate") TAG("object-name", "wall")
                                    TAG("property", "/shift") TAG("axis", TAG("x", "1"))));
    studio_render(lab);
    const size_t first_calls = chiaro_get_stats(lab->engine).draw_calls;
    studio_render(lab);
    assert_true(chiaro_get_stats(lab->engine).draw_calls < first_calls);
    expect_edge(lab, 0, 0.5);
    studio_set(lab, "/shift=2");
    studio_render(lab);
    assert_near(light_at(lab, 1, 0), 0, 0.01);
    studio_sun(lab, 90, 45);
    studio_render(lab);
    assert_near(light_at(lab, 1, 0), 1, 0.01);
    assert_near(light_at(lab, -1.2, 0), 0, 0.01);
}

static void noshadow_and_glass_cast_none(void **state)
{
    studio *lab = *state;
    const char *const elements[] = {
        TAG("animation", TAG("type", "noshadow") TAG("object-name", "wall")),
        TAG("effect", TAG("inherits-from", "Effects/model-transparent") TAG("object-name", "wall")),
    };
    for (size_t i = 0; i < COUNT_OF(elements); i++) {
        build_wall(lab, "default", elements[i]);
        studio_render(lab);
        assert_near(light_at(lab, -1, 0), 1, 0.01);
    }
}

static void a_clear_texel_lets_the_sun_through(void **state)
{
    studio *lab = *state;
    studio_open(lab, "default");
    write_texture(lab, "half.png", 4, 1, (const uint32_t[]){ 0, 0, 0xffffffff, 0xffffffff });
    studio_floor(lab, 20, WHITE);
    /* It faces down, as casters are drawn from behind. */
    studio_quad(lab, XYZ(-20, 0, 20), XYZ(4, 0, 0), XYZ(0, -4, 0),
                (finish){ .diffuse = { 1, 1, 1 }, .texture = "half.png" });
    studio_load(lab, "%s", "");
    studio_sun(lab, 270, 45);
    studio_render(lab);
    assert_color(studio_at(lab, "picture", XYZ(-2, 0, 0)), LIT, 1);
    assert_color(studio_at(lab, "picture", XYZ(2, 0, 0)), GREY(0), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(the_edge_is_in_place_in_every_cascade),
        STUDIO_TEST(filtering_softens_the_edge_and_leaves_it_in_place),
        STUDIO_TEST(shadows_follow_their_properties),
        STUDIO_TEST(a_kept_cascade_follows_the_caster_and_the_sun),
        STUDIO_TEST(noshadow_and_glass_cast_none),
        STUDIO_TEST(a_clear_texel_lets_the_sun_through),
    };
    return cmocka_run_group_tests_name("shadows", tests, NULL, NULL);
}
