#include "assets/scenery3d.h"
#include "scenery/site.h"

#include <zlib.h>

static const scenery *read_site(sandbox *box, const char *text)
{
    return scenery_read(&box->load, sandbox_write(box, "scenery3d.ini", "%s", text),
                        (src_loc){ 0 });
}

static void lines_read_as_in_stellarium(void **state)
{
    sandbox *box = *state;
    const char *path =
        sandbox_write(box, "a.ini",
                      "\xef\xbb\xbf[one] # note\r\n;[two]\r\n a = x ; y, \"z\" # note\r\n"
                      "  b=1\nb = 2=3\nempty=4\nempty=\n;c=1\nLong\u00a0=%05000d",
                      7);
    const ini_file *file = ini_read(&box->load, path, (src_loc){ 0 });
    assert_string_equal(ini_find(file, "one", "a")->value, "x ; y, \"z\"");
    assert_string_equal(ini_find(file, "one", "b")->value, "2=3");
    assert_int_equal(ini_find(file, "one", "b")->at.line, 5);
    assert_int_equal(strlen(ini_find(file, "one", "long")->value), 5000);
    assert_null(ini_find(file, "one", "empty"));
    assert_null(ini_find(file, "one", "c"));
    expect_quiet(box);

    ini_read(&box->load, sandbox_write(box, "b.ini", "[one]\n\nwords\n[two\n"), (src_loc){ 0 });
    expect_message(box, DIAG_WARNING, "b.ini", 3, "'words'");
    expect_message(box, DIAG_WARNING, "b.ini", 4, "'[two'");
}

static void absent_keys_have_their_defaults(void **state)
{
    const scenery *site = read_site(*state, SITE_MODEL "name=Henge\nunknown=1\n");
    assert_string_equal(site->place, "Henge");
    assert_string_equal(site->time_zone, "LMST");
    assert_near(site->near, 0.3, 0);
    assert_near(site->shadow_distance, 10000, 0);
    assert_near(site->start_eye, 1.65, 0);
    assert_near(site->visible.options.cut_out_below, 0.5, 0);
    assert_true(isnan(site->latitude_deg) && isnan(site->start_fov_deg));
    expect_quiet(*state);
}

static void angles_and_convergence(void **state)
{
    sandbox *box = *state;
    const scenery *site = read_site(
        box, SITE_MODEL "[location]\nlatitude=-0d31'30.4\"\nlongitude=+16\u00b0 15\u2019\n");
    assert_near(site->latitude_deg, -(31 / 60.0 + 30.4 / 3600), 1e-12);
    assert_near(site->longitude_deg, 16.25, 1e-12);

#define VIENNA SITE_MODEL "[location]\nlatitude=48.14663889\nlongitude=16.2524\n[coord]\n"
    site = read_site(box, VIENNA "convergence_angle=from_grid\ngrid_meridian=15d\n");
    assert_near(site->grid.convergence_deg, 1.2524 * sin(48.14663889 * RADIANS_PER_DEGREE), 1e-9);
    /* The surveyed angle of that place in UTM zone 33. */
    assert_near(read_site(box, VIENNA "convergence_angle=from_utm\n")->grid.convergence_deg,
                0.93304, 2e-4);
    expect_quiet(box);

    assert_near(read_site(box, VIENNA "convergence_angle=from_grid\n")->grid.convergence_deg, 0, 0);
    expect_message(box, DIAG_WARNING, "scenery3d.ini", 7, "grid_meridian");
}

static void axes_are_reordered_then_transformed_then_turned(void **state)
{
    static const struct {
        const char *keys;
        dvec3 expected;
    } cases[] = {
        { "obj_order=xyz", { 1, 2, 3 } },
        { "obj_order=XZY", { 1, -3, 2 } },
        { "obj_order=YXZ", { 2, 1, 3 } },
        { "obj_order=YZX", { 2, 3, 1 } },
        { "obj_order=ZXY", { 3, 1, 2 } },
        { "obj_order=ZYX", { 3, 2, 1 } },
        { "obj_order=XZY\nobj2grid_trafo=2,0,0,0, 0,1,0,0, 0,0,1,0, 10,20,30,1", { 12, 17, 32 } },
        /* Grid north points east. */
        { "obj_order=YXZ\n[coord]\nconvergence_angle=90", { 1, -2, 3 } },
    };
    sandbox *box = *state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const scenery *site =
            read_site(box, arena_printf(box->memory, SITE_MODEL "%s", cases[i].keys));
        assert_point(dmat4_point(site->visible.options.to_world, XYZ(1, 2, 3)), cases[i].expected,
                     1e-12);
    }
    expect_quiet(box);
}

static void a_bad_value_is_an_error_at_its_line(void **state)
{
    static const char *const cases[][2] = {
        { "[model]\ncamNearZ=0,1", "a number" },
        { "[model]\ncamNearZ=0.1 ; near", "starts with '#'" },
        { "[model]\ncamFarZ=0.2", "camNearZ < camFarZ" },
        { "[model]\nobj2grid_trafo=1,0,0", "16 numbers" },
        { "[model]\nobj2grid_trafo=0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,1", "inverse" },
        { "[location]\nlatitude=91", "-90 to 90" },
        { "[location]\nlatitude=48d61'", "an angle" },
        { "[coord]\norig_E=1e300", "a value from" },
        { "[coord]\nstart_az_alt_fov=1,2,0", "field of view" },
        { "[general]\nscenery_generate_normals=ja", "true or false" },
    };
    sandbox *box = *state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_null(read_site(box, arena_printf(box->memory, SITE_MODEL "%s", cases[i][0])));
        expect_message(box, DIAG_ERROR, "scenery3d.ini", 4, cases[i][1]);
        sandbox_forget_messages(box);
    }
    assert_null(read_site(box, "[model]\nname=Empty\n"));
    expect_message(box, DIAG_ERROR, "scenery3d.ini", 0, "scenery=FILE.obj");
}

static void a_scene_opens_at_its_start(void **state)
{
    studio *lab = *state;
    studio_open(lab, "minimal");
    sandbox_write(lab->box, "site/description.en.utf8", "<p>Stones</p>\n");
    const char *text = slab(lab, -10, -10, 10, 10, 2);
    gzFile packed = gzopen(sandbox_path(lab->box, "site/site.obj.gz"), "wb");
    gzputs(packed, text);
    gzclose(packed);
    site_load(
        lab,
        "[model]\nscenery=site.obj.gz\ncamNearZ=0.1\nshadowDistance=20\nshadowSplitWeight=0.8\n"
        "[location]\nlatitude=50\nlongitude=15\naltitude=from_model\n"
        "[coord]\norig_E=593157.5\norig_N=5333357.25\norig_H=100.5\nconvergence_angle=30\n"
        "start_E=593157.5\nstart_N=5333361.25\nstart_H=7\nstart_Eye=1.5\n"
        "start_az_alt_fov=62,24.4,83\n");
    studio_render(lab);
    /* Four metres toward grid north, whose true azimuth is 30 degrees. */
    assert_point(studio_eye(lab), XYZ(2, 2 * sqrt(3), 3.5), 1e-6);
    assert_near(number(lab, "/camera/heading-deg"), 62, 0);
    assert_near(number(lab, "/camera/pitch-deg"), 24.4, 0);
    assert_near(number(lab, "/camera/fov-deg"), 83, 0);
    assert_near(number(lab, "/position/grid/north-m"), 5333361.25, 1e-6);
    assert_near(number(lab, "/position/grid/height-m"), 102.5, 1e-6);
    assert_near(number(lab, "/position/altitude-m"), 102, 0);
    assert_near(number(lab, "shadows/cascade-far-m[1]"), 0.8 * sqrt(0.1 * 20) + 0.2 * 10.05, 1e-9);
    assert_string_equal(chiaro_get_string(lab->engine, "/scenery/description"), "<p>Stones</p>");

    /* At noon on an equinox the sun is due south; the equation of time moves it by 2.5 degrees. */
    studio_set(lab, "/rendering/sun/date=2000-03-20T12:00");
    studio_render(lab);
    assert_near(number(lab, "/rendering/sun/elevation-deg"), 90 - 50, 0.2);
    assert_near(number(lab, "/rendering/sun/azimuth-deg"), 180, 3);

    studio_set(lab, "/rendering/sun/elevation-deg=5");
    studio_try_render(lab);
    studio_expect(lab, DIAG_WARNING, NULL, 0, "worked out from /rendering/sun/date");
}

static void a_missing_file_is_named(void **state)
{
    studio *lab = *state;
    studio_open(lab, "minimal");
    sandbox_write(lab->box, "site/site.obj", "%s", slab(lab, 0, 0, 1, 1, 0));
    assert_false(site_try(lab, SITE_MODEL "ground=sight.obj\n"));
    studio_expect(lab, DIAG_ERROR, "scenery3d.ini", 3, "did you mean 'site.obj'");
    assert_false(chiaro_load_scene(lab->engine, &lab->box->folder, 1));
    studio_expect(lab, DIAG_ERROR, NULL, 0, "holds no scenery3d.ini");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(lines_read_as_in_stellarium),
        SANDBOX_TEST(absent_keys_have_their_defaults),
        SANDBOX_TEST(angles_and_convergence),
        SANDBOX_TEST(axes_are_reordered_then_transformed_then_turned),
        SANDBOX_TEST(a_bad_value_is_an_error_at_its_line),
        STUDIO_TEST(a_scene_opens_at_its_start),
        STUDIO_TEST(a_missing_file_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
