#include "projection/formulas.h"
#include "projection/markers.h"

static void use(studio *lab, projection kind, double fov_deg)
{
    studio_set(lab, "/camera/projection=%s /camera/fov-deg=%g", projection_names[kind], fov_deg);
}

/* Stellarium's formulas give these for the direction (2, 1, -2) / 3. */
static void test_the_reference_direction_lands_on_the_reference_values(void **state)
{
    static const dvec3 values[PROJECTION_COUNT] = { { 1, 0.5, 0 },
                                                    { 0.730297, 0.365148, 0 },
                                                    { 0.8, 0.4, 0 },
                                                    { 0.752275, 0.376137, 0 },
                                                    { 0.746048, 0.344629, 0 },
                                                    { 0.785398, 0.339837, 0 },
                                                    { 0.785398, 0.346574, 0 },
                                                    { 0.666667, 0.333333, 0 } };
    studio *lab = *state;
    open_darkness(lab, "default");
    studio_sphere(lab, XYZ(20, 20, 10), 0.9, shining(RED));
    studio_load(lab, "%s", "");
    lab->width = 256;
    lab->height = 192;
    for (projection kind = 0; kind < PROJECTION_COUNT; kind++) {
        const dvec3 point = on_plane(kind, dvec3_unit(XYZ(2, 1, -2)));
        assert_near(dvec3_length(dvec3_sub(point, values[kind])), 0, 1e-6);
        use(lab, kind, 100);
        studio_render(lab);
        assert_marker(lab, "picture", RED, in_picture(lab, kind, 100, values[kind]));
    }
}

static void check_markers(studio *lab, projection kind, double fov_deg, const dvec3 places[3])
{
    const dvec3 colors[] = { RED, GREEN, BLUE };
    const dmat4 roll =
        dmat4_rotation(XYZ(0, 0, 1), chiaro_get_number(lab->engine, "/camera/roll-deg"));
    use(lab, kind, fov_deg);
    studio_render(lab);
    for (int i = 0; i < 3; i++) {
        const dvec3 way = dvec3_unit(dmat4_direction(&roll, studio_to_eye(lab, places[i])));
        assert_marker(lab, "picture", colors[i],
                      in_picture(lab, kind, fov_deg, on_plane(kind, way)));
    }
}

static void load_markers(studio *lab, const dvec3 places[3])
{
    studio_sphere(lab, places[0], 0.8, shining(RED));
    studio_sphere(lab, places[1], 0.8, shining(GREEN));
    studio_sphere(lab, places[2], 0.8, shining(BLUE));
    studio_load(lab, "%s", "");
}

/* One lies on an edge of the cube, and one on a corner. */
static void test_markers_land_by_the_formula_however_the_camera_is_turned(void **state)
{
    const dvec3 places[] = { { 14, 14, 2 }, { 12, 12, 12 }, { 3, 18, 9 } };
    studio *lab = *state;
    open_darkness(lab, "default");
    load_markers(lab, places);
    studio_set(lab, "/camera/heading-deg=25 /camera/pitch-deg=12 /camera/roll-deg=20");
    lab->width = lab->height = 192;
    for (projection kind = 0; kind < PROJECTION_COUNT; kind++)
        check_markers(lab, kind, 90, places);
}

static void check_whole_sphere(studio *lab, const char *pipeline, const char *storage)
{
    static const dvec3 places[2][3] = { { { 18, 5, -4 }, { -17, -6, 3 }, { 5, 7, 14 } },
                                        { { 9, -15, 4 }, { -4, 17, -6 }, { -7, 5, -14 } } };
    lab->width = 256;
    lab->height = 128;
    for (int i = 0; i < 2; i++) {
        open_darkness(lab, pipeline);
        studio_set(lab, "/camera/cube/storage=%s /camera/cube/size-px=128", storage);
        load_markers(lab, places[i]);
        check_markers(lab, CYLINDER, 180, places[i]);
        check_markers(lab, FISHEYE, 360, places[i]);
        check_markers(lab, EQUAL_AREA, 360, places[i]);
        check_markers(lab, HAMMER, 170, places[i]);
    }
}

static void test_all_six_faces_are_in_their_places(void **state)
{
    check_whole_sphere(*state, "default", "cube");
    check_whole_sphere(*state, "default", "textures");
    check_whole_sphere(*state, "forward", "cube");
}

static void test_a_display_that_lights_the_scene_runs_on_each_face(void **state)
{
    studio *lab = *state;
    studio_open(lab, "minimal");
    studio_floor(lab, 30, (finish){ .diffuse = GREY(0.8) });
    studio_load(lab, "%s", "");
    studio_sun(lab, 70, 40);
    studio_render(lab);
    const texel plain = studio_at(lab, "picture", ORIGIN);
    use(lab, CYLINDER, 180);
    studio_set(lab, "/camera/pitch-deg=0");
    studio_render(lab);
    for (int x = 0; x < lab->width; x++)
        assert_color(studio_pixel(lab, "picture", x, 25), plain.rgb, 2);
}

static void test_nothing_shows_outside_a_projection_or_its_dome(void **state)
{
    studio *lab = *state;
    open_darkness(lab, "default");
    studio_box(lab, ORIGIN, GREY(9), shining(GREY(1)));
    studio_load(lab, "%s", "");
    use(lab, ORTHOGRAPHIC, 180);
    studio_render(lab);
    assert_color(studio_pixel(lab, "picture", 80 + 43, 45), GREY(1), 1);
    assert_color(studio_pixel(lab, "picture", 80 + 46, 45), GREY(0), 0);
    use(lab, FISHEYE, 180);
    studio_render(lab);
    assert_color(studio_pixel(lab, "picture", 80 + 46, 45), GREY(1), 1);
    studio_set(lab, "/camera/dome-mask=true");
    studio_render(lab);
    assert_color(studio_pixel(lab, "picture", 80 + 43, 45), GREY(1), 1);
    assert_color(studio_pixel(lab, "picture", 80 + 46, 45), GREY(0), 0);
}

static void test_a_shader_adds_a_projection(void **state)
{
    studio *lab = *state;
    sandbox_write(lab->box, "shaders/projections/rear.frag",
                  "#version 450\nfloat plane_radius(float angle) { return tan(angle); }\n"
                  "vec3 direction_at(vec2 point) { return vec3(point, 1.0); }\n");
    open_darkness(lab, "default");
    studio_sphere(lab, XYZ(4, -20, 2), 0.5, shining(RED));
    studio_load(lab, "%s", "");
    studio_set(lab, "/camera/projection=rear /camera/fov-deg=40");
    assert_int_equal(render_counting_views(lab), 1);
    assert_marker(lab, "picture", RED, in_picture(lab, PERSPECTIVE, 40, XYZ(0.2, 0.1, 0)));
}

static void test_bad_settings_are_errors(void **state)
{
    static const char *const cases[][2] = {
        { "/camera/projection=fishey", "fisheye" },
        { "/camera/projection=fisheye /camera/fov-deg=361", "between 0 and 360" },
        { "/camera/fov-deg=200", "between 0 and 180" },
        { "/camera/projection=fisheye /camera/cube/storage=sphere", "sphere" },
    };
    studio *lab = *state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        studio_open(lab, "default");
        studio_set(lab, "%s", cases[i][0]);
        assert_false(studio_try_render(lab));
        studio_expect(lab, DIAG_ERROR, NULL, 0, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(test_the_reference_direction_lands_on_the_reference_values),
        STUDIO_TEST(test_markers_land_by_the_formula_however_the_camera_is_turned),
        STUDIO_TEST(test_all_six_faces_are_in_their_places),
        STUDIO_TEST(test_a_display_that_lights_the_scene_runs_on_each_face),
        STUDIO_TEST(test_nothing_shows_outside_a_projection_or_its_dome),
        STUDIO_TEST(test_a_shader_adds_a_projection),
        STUDIO_TEST(test_bad_settings_are_errors),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
