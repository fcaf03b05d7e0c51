/* The BRDF, under each kind of light. */
#include "physical/bench.h"

static const physical matte = { 0.8, 0, 1 };

static void a_point_follows_the_brdf(void **state)
{
    static const double angles[][2] = { { 0, 0 }, { 60, 30 }, { 75, 70 } };
    static const physical looks[] = { { 0.5, 0, 0.5 }, { 0.5, 1, 0.5 }, { 0.9, 0.4, 0.3 } };
    studio *lab = *state;
    bench_open(lab);
    for (size_t i = 0; i < COUNT_OF(angles) * COUNT_OF(looks); i++) {
        const physical look = looks[i % COUNT_OF(looks)];
        const double *pair = angles[i / COUNT_OF(looks)], tilt = pair[1] * RADIANS_PER_DEGREE;
        const dvec3 to_light = XYZ(0, sin(tilt), cos(tilt));
        bench_floor(lab, look,
                    arena_printf(lab->box->memory,
                                 LIGHT("point", "<position><y>%f</y><z>%f</z></position>" TAG(
                                                    "candela", "100") TAG("far-m", "10")),
                                 5 * to_light.y, 5 * to_light.z));
        const dvec3 to_eye = bench_view(lab, pair[0]);
        const double lux = 100 * (1 - pow(5.0 / 10, 4)) / (5 * 5);
        assert_within(centre_of(lab, "lighting").g, brdf(look, to_eye, to_light) * lux * to_light.z,
                      0.02);
    }
}

static void a_spot_fades_between_its_cones(void **state)
{
    studio *lab = *state;
    bench_open(lab);
    for (int degrees = 0; degrees <= 45; degrees += 15) {
        const double angle = degrees * RADIANS_PER_DEGREE;
        bench_floor(
            lab, matte,
            arena_printf(
                lab->box->memory,
                LIGHT("spot",
                      POINT("position", 0, 0, 2) "<direction><x>%f</x><z>%f</z></direction>" TAG(
                          "candela", "40") TAG("inner-cutoff", "20") TAG("cutoff", "40")),
                sin(angle), -cos(angle)));
        const double inner = cos(20 * RADIANS_PER_DEGREE), outer = cos(40 * RADIANS_PER_DEGREE);
        const double cone = pow(dclamp((cos(angle) - outer) / (inner - outer), 0, 1), 2);
        const dvec3 to_eye = bench_view(lab, 30);
        assert_within(centre_of(lab, "lighting").g, brdf(matte, to_eye, UP) * 10 * cone, 0.02);
    }
}

/* The light that a patch of unit luminance sends to the eye by way of the origin. */
static double from_patch(dvec3 place, dvec3 area, dvec3 to_eye)
{
    const dvec3 to_light = dvec3_unit(place);
    const double solid_angle = dmax(-dvec3_dot(area, to_light), 0) / dvec3_dot(place, place);
    return to_light.z > 0 ? brdf(matte, to_eye, to_light) * to_light.z * solid_angle : 0;
}

enum { PATCHES = 200 };

static double share_of(int patch)
{
    return (patch + 0.5) / PATCHES;
}

static void a_rectangle_matches_its_integral(void **state)
{
    static const struct {
        dvec3 centre, across, up;
    } panels[] = {
        { { 0, 0, 1 }, { -1, 0, 0 }, { 0, 1, 0 } },
        { { 2, 0.5, 2 }, { -1, 0, 0 }, { 0, 0.5, 0 } },
        { { 0, 1, 0.4 }, { 1, 0, 0 }, { 0, 0, 1 } }, /* the floor cuts it */
        { { 0, 0, 1 }, { 1, 0, 0 }, { 0, 1, 0 } },   /* it faces away */
    };
    studio *lab = *state;
    bench_open(lab);
    for (size_t i = 0; i < COUNT_OF(panels); i++) {
        const dvec3 centre = panels[i].centre, across = panels[i].across, up = panels[i].up;
        const dvec3 face = dvec3_scale(dvec3_cross(across, up), 4);
        bench_floor(
            lab, matte,
            arena_printf(lab->box->memory,
                         LIGHT("rectangle",
                               "<position><x>%g</x><y>%g</y><z>%g</z></position>"
                               "<direction><y>%g</y><z>%g</z></direction>" TAG("width-m", "%g")
                                   TAG("height-m", "%g") TAG("luminance", "1")),
                         centre.x, centre.y, centre.z, face.y, face.z, 2 * dvec3_length(across),
                         2 * dvec3_length(up)));
        const dvec3 to_eye = bench_view(lab, 0);
        double sum = 0;
        for (int x = 0; x < PATCHES; x++)
            for (int y = 0; y < PATCHES; y++)
                sum +=
                    from_patch(dvec3_add(centre, dvec3_add(dvec3_scale(across, 2 * share_of(x) - 1),
                                                           dvec3_scale(up, 2 * share_of(y) - 1))),
                               face, to_eye);
        assert_within(centre_of(lab, "lighting").g, sum / (PATCHES * PATCHES), 0.02);
    }
}

static void a_sphere_matches_its_integral(void **state)
{
    static const double heights[] = { 2, 0.2, -0.1 }, radius = 0.5;
    studio *lab = *state;
    bench_open(lab);
    for (size_t i = 0; i < COUNT_OF(heights); i++) {
        bench_floor(lab, matte,
                    arena_printf(lab->box->memory,
                                 LIGHT("sphere", "<position><x>1</x><z>%g</z></position>" TAG(
                                                     "radius-m", "%g") TAG("luminance", "10")),
                                 heights[i], radius));
        const dvec3 to_eye = bench_view(lab, 0);
        double sum = 0;
        for (int ring = 0; ring < PATCHES; ring++) {
            for (int turn = 0; turn < PATCHES; turn++) {
                const double z = 2 * share_of(ring) - 1, angle = 2 * M_PI * share_of(turn);
                const dvec3 out =
                    XYZ(sqrt(1 - z * z) * cos(angle), sqrt(1 - z * z) * sin(angle), z);
                sum += from_patch(dvec3_add(XYZ(1, 0, heights[i]), dvec3_scale(out, radius)), out,
                                  to_eye);
            }
        }
        const double patch_area = 4 * M_PI * radius * radius / (PATCHES * PATCHES);
        assert_within(centre_of(lab, "lighting").g, 10 * sum * patch_area, 0.02);
    }
}

static void a_lamp_casts_a_shadow(void **state)
{
    studio *lab = *state;
    bench_open(lab);
    for (int is_blocked = 0; is_blocked < 2; is_blocked++) {
        studio_box(lab, XYZ(is_blocked ? 0 : 2, 0, 1), GREY(0.2), (finish){ 0 });
        bench_floor(lab, matte,
                    LIGHT("point", POINT("position", 0, 0, 2) TAG("candela", "4") TAG("far-m", "20")
                                       TAG("cast-shadows", "true")));
        const dvec3 to_eye = bench_view(lab, 60);
        assert_within(centre_of(lab, "lighting").g, is_blocked ? 0 : brdf(matte, to_eye, UP), 0.02);
    }
}

static void the_sun_follows_the_brdf_and_casts_a_shadow(void **state)
{
    static const physical look = { 0.5, 0, 0.5 };
    studio *lab = *state;
    bench_open(lab);
    studio_set(lab, "/rendering/environment/uniform= /rendering/exposure=0.0001");
    studio_keep(lab, "meter");
    const dvec3 to_sun = studio_sun(lab, 0, 60);
    double seen[2], expected = 0;
    for (int is_blocked = 0; is_blocked < 2; is_blocked++) {
        studio_box(lab, dvec3_add(to_sun, XYZ(is_blocked ? 0 : 2, 0, 0)), GREY(0.2), (finish){ 0 });
        bench_floor(lab, look, "");
        expected = brdf(look, bench_view(lab, 60), to_sun) * to_sun.z * 0.0001;
        seen[is_blocked] = centre_of(lab, "lighting").g;
    }
    const double lux = studio_pixel(lab, "meter", 0, 0).g;
    assert_in_range(lux, 80000, 130000);
    assert_within(seen[0] - seen[1], expected * lux, 0.02);
}

static void a_transparent_surface_is_lit_and_laid_over(void **state)
{
    studio *lab = *state;
    bench_open(lab);
    studio_floor(lab, 20, (finish){ 0 });
    studio_load(lab, "%s%s", physical_xml(lab, "model-physical-transparent", matte, 0.25, ""),
                LIGHT("point", POINT("position", 0, 0, 2) TAG("candela", "4")));
    const dvec3 to_eye = bench_view(lab, 30);
    assert_within(centre_of(lab, "lighting").g, 0.25 * brdf(matte, to_eye, UP), 0.02);
}

static void a_light_without_its_size_is_an_error(void **state)
{
    studio *lab = *state;
    bench_open(lab);
    const char *path =
        sandbox_write_xml(lab->box, "bulb.xml", LIGHT("sphere", TAG("luminance", "1")));
    assert_false(chiaro_load_scene(lab->engine, &path, 1));
    studio_expect(lab, DIAG_ERROR, "bulb.xml", 1, "needs a <radius-m>");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(a_point_follows_the_brdf),
        STUDIO_TEST(a_spot_fades_between_its_cones),
        STUDIO_TEST(a_rectangle_matches_its_integral),
        STUDIO_TEST(a_sphere_matches_its_integral),
        STUDIO_TEST(a_lamp_casts_a_shadow),
        STUDIO_TEST(the_sun_follows_the_brdf_and_casts_a_shadow),
        STUDIO_TEST(a_transparent_surface_is_lit_and_laid_over),
        STUDIO_TEST(a_light_without_its_size_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
