#include "assets/views.h"
#include "scenery/site.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define GRID "[coord]\norig_E=1000\norig_N=2000\norig_H=300\nconvergence_angle=90\n"

static const stored_view plain = { "", "", .fov_deg = 60, .julian_date = NAN };

static void open_site(studio *lab)
{
    studio_open(lab, "minimal");
    sandbox_write(lab->box, "site/site.obj", "%s", slab(lab, -9, -9, 9, 9, 0));
    site_load(lab, SITE_MODEL GRID);
}

static size_t count_views(sandbox *box, const char *path)
{
    view_list views = { 0 };
    views_read(&box->load, path, VIEWS_SECTION, &views);
    return views.count;
}

static void a_view_sets_the_camera_and_the_date(void **state)
{
    studio *lab = *state;
    sandbox_write(lab->box, "site/viewpoints.ini",
                  "[StoredViews]\nsize = 2\n2/label = Tower\n2/position = 1000,2003,305,1.5\n"
                  "2/view_fov = 10,-5,70\n2/JD = 990558.25\n"
                  "1/label = Gate\n1/description = <b>Old</b>\n1/position = "
                  "1000,2000,300,1\n1/view_fov = 0,0,50\n");
    sandbox_write(lab->box, "userviews.ini",
                  "[site]\nsize=1\n1/label=Mine\n1/position=0,0,0,1\n1/view_fov=0,0,50\n"
                  "[other]\nsize=1\n1/label=Theirs\n1/position=0,0,0,1\n1/view_fov=0,0,50\n");
    open_site(lab);
    const chiaro_view *views;
    assert_int_equal(chiaro_views(lab->engine, &views), 3);
    assert_string_equal(views[0].description, "<b>Old</b>");
    assert_string_equal(views[2].name, "Mine");

    assert_true(chiaro_go_to_view(lab->engine, "tower"));
    studio_render(lab);
    assert_point(studio_eye(lab), XYZ(3, 0, 6.5), 1e-9);
    assert_near(number(lab, "/camera/fov-deg"), 70, 0);
    assert_near(chiaro_julian_date(lab->engine), 990558.25, 1e-9);
    assert_true(
        text_starts_with(chiaro_get_string(lab->engine, "/rendering/sun/date"), "-2001-12-"));
    /* The stored height holds until the next move. */
    studio_set(lab, "/camera/x-m=3.5");
    studio_render(lab);
    assert_point(studio_eye(lab), XYZ(3.5, 0, 1.5), 1e-9);

    assert_true(chiaro_go_to_view(lab->engine, "1"));
    assert_point(studio_eye(lab), XYZ(0, 0, 1), 1e-9);
    assert_near(chiaro_julian_date(lab->engine), 990558.25, 1e-9);
    assert_false(chiaro_go_to_view(lab->engine, "Towr"));
    studio_expect(lab, DIAG_ERROR, NULL, 0, "did you mean 'Tower'");
}

static void a_saved_view_comes_back_in_another_run(void **state)
{
    studio *lab = *state;
    open_site(lab);
    studio_set(lab,
               "/camera/x-m=2.5 /camera/heading-deg=123 /rendering/sun/date=2024-06-21T04:30Z");
    const double date = chiaro_julian_date(lab->engine);
    assert_string_equal(chiaro_save_view(lab->engine, "Dawn = day; 1"), "Dawn = day; 1");
    assert_string_equal(chiaro_save_view(lab->engine, NULL), "View 2");
    assert_null(chiaro_save_view(lab->engine, "a\n[b]"));
    studio_expect(lab, DIAG_ERROR, NULL, 0, "line break");
    /* Nothing is written beside the scene, which may be read-only. */
    assert_int_equal(count_views(lab->box, sandbox_path(lab->box, "home/chiaro/views/site.ini")),
                     2);
    assert_false(path_is_file(sandbox_path(lab->box, "site/viewpoints.ini")));

    open_site(lab);
    assert_true(chiaro_go_to_view(lab->engine, "Dawn = day; 1"));
    assert_point(studio_eye(lab), XYZ(2.5, 0, 1.65), 1e-6);
    assert_near(number(lab, "/camera/heading-deg"), 123, 0);
    assert_near(chiaro_julian_date(lab->engine), date, 1e-9);
}

static void each_model_has_its_own_views(void **state)
{
    studio *lab = *state;
    open_site(lab);
    const char *first = sandbox_write(lab->box, "a/site.obj", "%s", slab(lab, 0, 0, 1, 1, 0));
    const char *second = sandbox_write(lab->box, "b/site.obj", "%s", slab(lab, 0, 0, 1, 1, 0));
    const chiaro_view *views;
    assert_true(chiaro_load_scene(lab->engine, &first, 1));
    assert_non_null(chiaro_save_view(lab->engine, "Here"));
    assert_int_equal(chiaro_views(lab->engine, &views), 1);
    assert_true(chiaro_load_scene(lab->engine, &second, 1));
    assert_int_equal(chiaro_views(lab->engine, &views), 0);
}

static void a_faulty_view_is_skipped_and_never_overwritten(void **state)
{
    sandbox *box = *state;
    const char *text =
        "; mine\n[StoredViews]\nsize=2\n1/position=1,2\n1/view_fov=0,0,50\n"
        "2/position=1,2,3,4\n2/view_fov=0,0,50\n3/position=1,2,3,4\n3/view_fov=0,0,50";
    const char *path = sandbox_write(box, "views.ini", "%s", text);
    assert_int_equal(count_views(box, path), 1);
    expect_message(box, DIAG_WARNING, "views.ini", 4, "4 numbers");
    expect_message(box, DIAG_WARNING, "views.ini", 8, "size is 2");
    assert_string_equal(views_append(&box->load, path, &plain), "View 4");
    assert_true(text_starts_with(file_read(&box->load, path, (src_loc){ 0 }).data, text));
    assert_int_equal(count_views(box, path), 3);
}

static void a_failed_write_loses_nothing(void **state)
{
    sandbox *box = *state;
    const char *path = sandbox_path(box, "views.ini");
    assert_non_null(views_append(&box->load, path, &plain));
    const file_bytes before = file_read(&box->load, path, (src_loc){ 0 });

    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){ before.size / 2, usual.rlim_max });
    const char *label = views_append(&box->load, path, &plain);
    setrlimit(RLIMIT_FSIZE, &usual);

    assert_null(label);
    expect_message(box, DIAG_ERROR, "views.ini", 0, "cannot write");
    assert_string_equal(file_read(&box->load, path, (src_loc){ 0 }).data, before.data);
    assert_null(views_append(&box->load, sandbox_path(box, "views.ini/below/a.ini"), &plain));
    expect_message(box, DIAG_ERROR, "a.ini", 0, "cannot save the view");
}

static void programs_that_save_at_once_keep_every_view(void **state)
{
    enum { PROGRAMS = 4, VIEWS_EACH = 10 };
    sandbox *box = *state;
    const char *path = sandbox_path(box, "new/folder/views.ini");
    for (int program = 0; program < PROGRAMS; program++) {
        if (fork() != 0)
            continue;
        for (int i = 0; i < VIEWS_EACH; i++)
            views_append(&box->load, path, &plain);
        _exit(0);
    }
    while (wait(NULL) > 0) {}
    assert_int_equal(count_views(box, path), PROGRAMS * VIEWS_EACH);
    expect_quiet(box);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(programs_that_save_at_once_keep_every_view),
        SANDBOX_TEST(a_faulty_view_is_skipped_and_never_overwritten),
        SANDBOX_TEST(a_failed_write_loses_nothing),
        STUDIO_TEST(a_view_sets_the_camera_and_the_date),
        STUDIO_TEST(a_saved_view_comes_back_in_another_run),
        STUDIO_TEST(each_model_has_its_own_views),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
