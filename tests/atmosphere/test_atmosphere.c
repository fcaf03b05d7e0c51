/* The atmosphere of pbr.xml, against published transmittances and the integrals of air.h. */
#include "air.h"
#include "support/studio.h"

#define AIR "/rendering/atmosphere/"
#define SUN_LUX 128000.0

enum { SIDE = 33, MIDDLE = SIDE / 2, SUNLIGHT_TEXEL = 3 };

#define assert_within(actual, expected, share) assert_near((actual) / (expected), 1, share)

static double channel_of(texel color, int channel)
{
    return channel == 0 ? color.r : channel == 1 ? color.g : color.b;
}

static studio *open_sky(void **state)
{
    studio *lab = *state;
    studio_open(lab, "pbr");
    lab->width = lab->height = SIDE;
    studio_set(lab, "/rendering/exposure=1 " AIR "sun-radius-rad=0 " AIR "night-glow=0");
    studio_keep(lab, "atmosphere-observer");
    studio_keep(lab, "lighting");
    return lab;
}

static dvec3 toward(double azimuth_deg, double elevation_deg)
{
    const double azimuth = azimuth_deg * RADIANS_PER_DEGREE;
    const double elevation = elevation_deg * RADIANS_PER_DEGREE;
    return XYZ(sin(azimuth) * cos(elevation), cos(azimuth) * cos(elevation), sin(elevation));
}

/* Returns the eye as air.h has it. */
static dvec3 look_from(studio *lab, dvec3 eye_km, dvec3 view)
{
    const dvec3 eye = dvec3_scale(eye_km, 1000);
    studio_look(lab, eye, along(eye, view, 1000));
    return dvec3_add(eye_km, XYZ(0, 0, earth(0).radius));
}

static texel render_texel(studio *lab, const char *buffer, int x, int y)
{
    studio_render(lab);
    return studio_pixel(lab, buffer, x, y);
}

/* `expected` is for a sun at the zenith, 60 degrees from it, and on the horizon. */
static void check_transmittance(studio *lab, double sun_lux, const double expected[3][3])
{
    static const double elevations[] = { 90, 30, 0 };
    look_from(lab, ORIGIN, toward(0, 0));
    for (int i = 0; i < 3; i++) {
        studio_sun(lab, 100, elevations[i]);
        const texel light = render_texel(lab, "atmosphere-observer", SUNLIGHT_TEXEL, 0);
        for (int channel = 0; channel < 3; channel++)
            assert_within(channel_of(light, channel), sun_lux * expected[i][channel],
                          i < 2 ? 0.01 : 0.02);
    }
}

static void test_transmittance_of_earth_and_mars(void **state)
{
    static const double of_earth[3][3] = { { 0.94036, 0.86762, 0.76231 },
                                           { 0.88478, 0.75386, 0.58228 },
                                           { 0.10643, 0.009580, 5.207e-5 } };
    static const double without_ozone[3][3] = { { 0.94957, 0.89244, 0.76328 },
                                                { 0.90200, 0.79710, 0.58375 },
                                                { 0.11917, 0.013288, 5.285e-5 } };
    static const double of_mars[3][3] = { { 0.68696, 0.73400, 0.79639 },
                                          { 0.47409, 0.54060, 0.63549 },
                                          { 8.706e-6, 3.892e-5, 2.462e-4 } };
    studio *lab = open_sky(state);
    check_transmittance(lab, SUN_LUX, of_earth);
    studio_set_color(lab, AIR "ozone/absorption", GREY(0));
    check_transmittance(lab, SUN_LUX, without_ozone);

    assert_true(chiaro_load_config(lab->engine, "presets/mars.xml"));
    studio_set(lab, AIR "sun-radius-rad=0");
    check_transmittance(lab, 55100, of_mars);
    assert_true(chiaro_load_config(lab->engine, "presets/earth.xml"));
    studio_set(lab, AIR "sun-radius-rad=0");
    check_transmittance(lab, SUN_LUX, of_earth);
}

static void test_sunlight_from_the_ground_to_orbit(void **state)
{
    static const struct {
        dvec3 eye;
        double elevation, share;
    } cases[] = {
        { { 0, 0, 1 }, 5, 0.01 },     { { 0, 0, 10 }, 45, 0.01 },    { { 0, 0, 10 }, -1, 0.02 },
        { { 0, 0, 60 }, -6, 0.02 },   { { 0, 900, -60 }, -3, 0.01 }, { { 0, 0, 400 }, -19.2, 0.02 },
        { { 0, 0, 400 }, 10, 0.001 },
    };
    studio *lab = open_sky(state);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const dvec3 eye = look_from(lab, cases[i].eye, toward(0, 0));
        const dvec3 sun = studio_sun(lab, 0, cases[i].elevation);
        const texel light = render_texel(lab, "atmosphere-observer", SUNLIGHT_TEXEL, 0);
        for (int channel = 0; channel < 3; channel++) {
            const air sky = earth(channel);
            assert_within(channel_of(light, channel), SUN_LUX * sun_share(&sky, eye, sun, 20000),
                          cases[i].share);
        }
    }
    studio_sun(lab, 0, -25);
    assert_near(render_texel(lab, "atmosphere-observer", SUNLIGHT_TEXEL, 0).r, 0, 1e-6);
}

/* Air that absorbs much and scatters little, so that a second bounce does not count. */
static air use_sooty_air(studio *lab)
{
    studio_set_color(lab, AIR "rayleigh/scattering", GREY(0.1));
    studio_set_color(lab, AIR "mie/scattering", GREY(0.1));
    studio_set_color(lab, AIR "mie/absorption", GREY(40));
    studio_set_color(lab, AIR "ozone/absorption", GREY(2));
    studio_set_color(lab, AIR "ground-albedo", GREY(0));
    return (air){ 6360, 100, 0.1, 0.1, 40, 2 };
}

static void test_the_sky_scatters_once(void **state)
{
    static const struct {
        double height, azimuth, elevation, sun;
    } cases[] = {
        { 0.1, 0, 80, 30 },  { 0.1, 20, 20, 30 },    { 0.1, 170, 5, 30 },   { 0.1, 60, 30, 2 },
        { 10, 90, -30, 50 }, { 400, 40, -19.4, 20 }, { 400, 120, -50, 40 },
    };
    studio *lab = open_sky(state);
    const air sky = use_sooty_air(lab);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const dvec3 view = toward(cases[i].azimuth, cases[i].elevation);
        const dvec3 eye = look_from(lab, XYZ(0, 0, cases[i].height), view);
        const dvec3 sun = studio_sun(lab, 0, cases[i].sun);
        bool meets_ground;
        const double length = ray_length(&sky, eye, view, &meets_ground);
        assert_within(render_texel(lab, "lighting", MIDDLE, MIDDLE).g,
                      SUN_LUX * scattered_once(&sky, eye, view, length, sun), 0.03);
    }
}

static void test_further_bounces_match_a_path_tracer(void **state)
{
    enum { PATHS = 100000 };
    studio *lab = open_sky(state);
    use_sooty_air(lab);
    studio_set_color(lab, AIR "rayleigh/scattering", GREY(33.1));
    studio_set(lab, AIR "mie/scattering/green=0 " AIR "mie/absorption/green=0 " AIR
                        "ozone/absorption/green=0");
    const air sky = { 6360, 100, 33.1, 0, 0, 0 };
    const dvec3 view = toward(90, 40), sun = studio_sun(lab, 0, 40);
    const dvec3 eye = look_from(lab, XYZ(0, 0, 0.1), view);

    uint64_t seed = 1;
    double traced = 0;
    for (int i = 0; i < PATHS; i++)
        traced += traced_path(&sky, eye, view, sun, &seed) / PATHS;
    bool meets_ground;
    const double length = ray_length(&sky, eye, view, &meets_ground);
    assert_true(traced > 1.3 * scattered_once(&sky, eye, view, length, sun));
    /* The table takes bounced light to be alike in all directions. */
    assert_within(render_texel(lab, "lighting", MIDDLE, MIDDLE).g, SUN_LUX * traced, 0.06);
}

/* The wall's red is white and its green black, which tells what is hidden from what is added. */
static void test_haze_veils_a_distant_wall(void **state)
{
    studio *lab = open_sky(state);
    const air sky = use_sooty_air(lab);
    studio_quad(lab, XYZ(0, 12000, 500), XYZ(4000, 0, 0), XYZ(0, 0, 4000),
                (finish){ .diffuse = { 1, 0, 0 } });
    studio_load(lab, "%s", "");
    const dvec3 view = toward(0, 3), sun = studio_sun(lab, 60, 35);
    const dvec3 eye = look_from(lab, XYZ(0, 0, 0.5), view);
    const texel veiled = render_texel(lab, "lighting", MIDDLE, MIDDLE);
    studio_set(lab, AIR "haze=false");
    const texel bare = render_texel(lab, "lighting", MIDDLE, MIDDLE);

    const double length = 12 / view.y, passed = (veiled.r - veiled.g) / (bare.r - bare.g);
    assert_within(passed, transmitted(&sky, eye, view, length, 1000), 0.02);
    assert_within(veiled.g - passed * bare.g,
                  SUN_LUX * scattered_once(&sky, eye, view, length, sun), 0.03);
}

static void expect_drawn(studio *lab, bool air_tables, bool view_tables)
{
    studio_render(lab);
    assert_int_equal(!studio_step(lab, "atmosphere-transmittance").cached, air_tables);
    assert_int_equal(!studio_step(lab, "atmosphere-multiple").cached, air_tables);
    assert_int_equal(!studio_step(lab, "atmosphere-sky-view").cached, view_tables);
    assert_int_equal(!studio_step(lab, "atmosphere-aerial").cached, view_tables);
    assert_int_equal(!studio_step(lab, "probe").cached, view_tables);
}

static void test_tables_are_drawn_only_when_their_inputs_change(void **state)
{
    studio *lab = open_sky(state);
    studio_floor(lab, 5000, (finish){ .diffuse = { 1, 1, 1 } });
    studio_load(lab, "%s", "");
    studio_look(lab, XYZ(0, 0, 20), XYZ(0, 100, 0));
    expect_drawn(lab, true, true);
    lab->time += 1;
    expect_drawn(lab, false, false);
    studio_look(lab, XYZ(3, -2, 22), XYZ(100, 0, 0));
    expect_drawn(lab, false, false);
    studio_look(lab, XYZ(0, 0, 300), XYZ(1000, 0, 0));
    expect_drawn(lab, false, true);
    studio_sun(lab, 10, 20);
    expect_drawn(lab, false, true);
    studio_set(lab, AIR "mie/scale-height-km=2");
    expect_drawn(lab, true, true);
    expect_drawn(lab, false, false);
}

static void test_a_planet_with_no_air_has_a_black_sky(void **state)
{
    studio *lab = open_sky(state);
    studio_set(lab, AIR "height-km=0");
    look_from(lab, XYZ(0, 0, 0.1), toward(0, 30));
    assert_near(render_texel(lab, "lighting", MIDDLE, MIDDLE).b, 0, 0.01);

    look_from(lab, XYZ(0, 0, 0.1), toward(0, -60));
    assert_within(render_texel(lab, "lighting", MIDDLE, MIDDLE).g, 0.16 * SUN_LUX / M_PI, 0.1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(test_transmittance_of_earth_and_mars),
        STUDIO_TEST(test_sunlight_from_the_ground_to_orbit),
        STUDIO_TEST(test_the_sky_scatters_once),
        STUDIO_TEST(test_further_bounces_match_a_path_tracer),
        STUDIO_TEST(test_haze_veils_a_distant_wall),
        STUDIO_TEST(test_tables_are_drawn_only_when_their_inputs_change),
        STUDIO_TEST(test_a_planet_with_no_air_has_a_black_sky),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
