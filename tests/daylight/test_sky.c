#include "scene/sun.h"
#include "support/studio.h"

/* Odd, so that one pixel lies on the camera's axis. */
enum { SIDE = 91 };

static studio *open_sky(void **state)
{
    studio *lab = *state;
    studio_open(lab, "default");
    lab->width = lab->height = SIDE;
    studio_floor(lab, 0.01, (finish){ 0 });
    studio_load(lab, "%s", "");
    studio_render(lab); /* with its own colours, which may then be overwritten without a warning */
    studio_set(lab, "/rendering/scene/automatic=true /environment/visibility-m=30000");
    return lab;
}

static texel sky_at(studio *lab, double azimuth_deg, double elevation_deg)
{
    const dvec3 eye = XYZ(0, 100, 10);
    studio_look(lab, eye,
                dvec3_add(eye, sky_direction((sky_position){ azimuth_deg, elevation_deg })));
    studio_render(lab);
    return studio_pixel(lab, "picture", SIDE / 2, SIDE / 2);
}

static dvec3 fog_color(studio *lab)
{
    return RGB(chiaro_get_number(lab->engine, "/rendering/dome/fog/red"),
               chiaro_get_number(lab->engine, "/rendering/dome/fog/green"),
               chiaro_get_number(lab->engine, "/rendering/dome/fog/blue"));
}

static void test_sun_is_drawn_where_its_light_comes_from(void **state)
{
    studio *lab = open_sky(state);
    studio_sun(lab, 70, 30);
    assert_color(sky_at(lab, 70, 30), GREY(1), 1);
    assert_true(sky_at(lab, 73, 30).r < 0.9);
}

/* Rounding and dither are half a step each. */
static void test_horizon_and_thick_fog_have_the_fog_color(void **state)
{
    studio *lab = open_sky(state);
    studio_set(lab, "/rendering/sky/cloud-cover=0.6 /rendering/sky/sea=true");
    for (int elevation = -10; elevation <= 30; elevation += 20) {
        studio_sun(lab, 270, elevation);
        const texel horizon = sky_at(lab, 270, 0);
        assert_color(horizon, fog_color(lab), 1.1);
    }
    studio_set(lab, "/environment/visibility-m=10");
    const texel high = sky_at(lab, 0, 60);
    assert_color(high, fog_color(lab), 1.1);
}

static void test_half_moon_is_lit_on_the_side_of_the_sun(void **state)
{
    studio *lab = open_sky(state);
    studio_set(lab, "/rendering/moon/azimuth-deg=180 /rendering/moon/elevation-deg=20 "
                    "/rendering/sky/star-brightness=0");
    studio_sun(lab, 265, -12);
    assert_true(sky_at(lab, 180.7, 20).r > 0.6);
    assert_true(sky_at(lab, 179.3, 20).r < 0.3);
}

static void test_shipped_models_draw_without_a_message(void **state)
{
    studio *lab = *state;
    studio_open(lab, "default");
    static const char *const paths[] = { "models/lamp-post.xml", "models/demo.xml" };
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        assert_true(chiaro_load_scene(lab->engine, &paths[i], 1));
        studio_render(lab);
        assert_true(chiaro_get_stats(lab->engine).lights > 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(test_sun_is_drawn_where_its_light_comes_from),
        STUDIO_TEST(test_horizon_and_thick_fog_have_the_fog_color),
        STUDIO_TEST(test_half_moon_is_lit_on_the_side_of_the_sun),
        STUDIO_TEST(test_shipped_models_draw_without_a_message),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
