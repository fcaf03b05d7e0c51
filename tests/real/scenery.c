/* The two scenes of Debian's stellarium-data, whose folder is the argument. The figures were worked
 * out from their files, apart from this engine. */
#include "assets/views.h"
#include "scenery/site.h"

static const char *scenes;

static const survey_grid vienna = { .origin = { 593157.546288, 5333357.163050, 324.975451 },
                                    .convergence_deg = 0.93304455 };

static void open_scene(studio *lab, const char *pipeline, const char *name)
{
    setenv("XDG_DATA_HOME", lab->box->folder, true);
    studio_open(lab, pipeline);
    const char *folder = path_join(lab->box->memory, scenes, name);
    assert_true(chiaro_load_scene(lab->engine, &folder, 1));
    studio_render(lab);
}

/* Stellarium's world has x south and y east. */
static dvec3 from_stellarium(double x, double y, double z)
{
    return XYZ(y, -x, z);
}

static void sterngarten_starts_where_stellarium_does(void **state)
{
    studio *lab = *state;
    open_scene(lab, "default", "Sterngarten");
    assert_int_equal(chiaro_get_stats(lab->engine).triangles, 71673);
    assert_point(studio_eye(lab), from_stellarium(-0.78711, 3.06694, 3.90413), 1e-4);
    assert_point(studio_to_eye(lab, from_stellarium(-0.42754, 0.80409, 0.41310)), XYZ(0, 0, -1),
                 1e-4);
    assert_near(number(lab, "/camera/fov-deg"), 83, 0);
    assert_near(number(lab, "/position/grid/height-m"), 327.2296, 1e-4);

    assert_true(chiaro_go_to_view(lab->engine, "Signs"));
    assert_point(studio_eye(lab), from_stellarium(-8.66223, 1.26868, 0.75413 + 0.88059), 1e-4);
    assert_true(chiaro_go_to_view(lab->engine, "Knickmast"));
    assert_point(studio_eye(lab), from_stellarium(-27.26542, 1.49747, 0.75413 + 1.52), 1e-4);
}

static void sterngarten_has_its_ground_heights(void **state)
{
    static const dvec3 in_model[] = { { 0, 0, 2.21108 },     { 3, 1, 2.25413 }, { 5, -1, 2.22971 },
                                      { 10, -30, -0.32207 }, { -30, 30, 0.6 },  { 200, 0, 0 } };
    studio *lab = *state;
    open_scene(lab, "minimal", "Sterngarten");
    for (size_t i = 0; i < COUNT_OF(in_model); i++) {
        const dvec3 point = grid_to_world(&vienna, dvec3_add(in_model[i], vienna.origin));
        assert_near(chiaro_ground_height(lab->engine, point.x, point.y), point.z, 1e-4);
    }
}

static double depth_ahead(studio *lab)
{
    studio_keep(lab, "eye-depth");
    studio_render(lab);
    return studio_pixel(lab, "eye-depth", lab->width / 2, lab->height / 2).r;
}

/* A pole marks due east from the start. Grid east, nearly a degree away, misses it. */
static void sterngarten_is_turned_to_true_north(void **state)
{
    studio *lab = *state;
    open_scene(lab, "default", "Sterngarten");
    studio_set(lab, "/camera/fov-deg=1 /camera/pitch-deg=3 /camera/heading-deg=90");
    assert_in_range(depth_ahead(lab), 10, 40);
    studio_set(lab, "/camera/heading-deg=%g", 90 + vienna.convergence_deg);
    assert_near(depth_ahead(lab), 0, 0);
}

static void testscene_starts_on_flat_ground_and_changes_with_the_years(void **state)
{
    studio *lab = *state;
    open_scene(lab, "default", "Testscene/scenery3d.ini");
    assert_int_equal(chiaro_get_stats(lab->engine).triangles, 3242);
    assert_point(studio_eye(lab), from_stellarium(4.98657, 0.36619, 1.7), 1e-4);
    const double with_spheres = chiaro_get_stats(lab->engine).bounds[1][2];
    assert_near(with_spheres, 3, 0.01);
    studio_set(lab, "/rendering/sun/date=2018-01-01");
    studio_render(lab);
    const double with_pillars = chiaro_get_stats(lab->engine).bounds[1][2];
    assert_true(with_pillars > 1 && with_pillars < with_spheres);
    studio_set(lab, "/rendering/sun/date=2021-01-01");
    studio_render(lab);
    assert_near(chiaro_get_stats(lab->engine).bounds[1][2], 0, 0.01);
}

/* What is drawn under the eye is the ground that the feet are on. */
static void both_draw_in_every_pipeline(void **state)
{
    static const char *const pipelines[] = { "default", "cinematic", "forward", "minimal" };
    studio *lab = *state;
    for (size_t i = 0; i < 2 * COUNT_OF(pipelines); i++) {
        open_scene(lab, pipelines[i / 2], i % 2 ? "Sterngarten" : "Testscene");
        studio_set(lab, "/camera/pitch-deg=-89 /camera/fov-deg=5 shadows/enabled=false");
        assert_near(depth_ahead(lab), number(lab, "/walk/eye-height-m"), 0.02);
    }
}

int main(int count, char **arguments)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(sterngarten_starts_where_stellarium_does),
        STUDIO_TEST(sterngarten_has_its_ground_heights),
        STUDIO_TEST(sterngarten_is_turned_to_true_north),
        STUDIO_TEST(testscene_starts_on_flat_ground_and_changes_with_the_years),
        STUDIO_TEST(both_draw_in_every_pipeline),
    };
    scenes = count > 1 ? arguments[1] : ".";
    return cmocka_run_group_tests(tests, NULL, NULL);
}
