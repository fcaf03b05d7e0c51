/* props, graph, check and init. */
#include "command/content.h"

static void test_settings_apply_from_left_to_right(void **state)
{
    sandbox *box = *state;
    write_box(box);
    sandbox_write_xml(box, "c.xml", "<camera><fov-deg>20</fov-deg></camera>");
    const char *config = "--config=c.xml", *prop = "--prop:/camera/fov-deg=30";
    expect_text(expect_exit(RUN_CHIARO(box, "props", "box.obj", config, prop), 0, NULL),
                "/camera/fov-deg = 30");
    expect_text(expect_exit(RUN_CHIARO(box, "props", prop, config, "box.obj"), 0, NULL),
                "/camera/fov-deg = 20");
    expect_text(expect_exit(RUN_CHIARO(box, "--fov=40", "props", prop, "--", "box.obj"), 0, NULL),
                "/camera/fov-deg = 40");
}

static void test_a_property_takes_one_line(void **state)
{
    sandbox *box = *state;
    write_box(box);
    sandbox_write_xml(box, "c.xml", "<note description='What it is for'>two\nlines</note>");
    expect_text(expect_exit(RUN_CHIARO(box, "props", "box.obj", "--config", "c.xml"), 0, NULL),
                "\n/note = two\\nlines  # What it is for\n");
}

static void test_graph_follows_the_properties(void **state)
{
    const char *with =
        expect_exit(RUN_CHIARO(*state, "graph", "--prop:rembrandt/bloom=true"), 0, NULL);
    const char *without =
        expect_exit(RUN_CHIARO(*state, "graph", "--prop:rembrandt/bloom=false"), 0, NULL);
    assert_true(text_starts_with(with, "digraph"));
    expect_text(with, "bloom");
    assert_string_not_equal(with, without);
}

static void test_check_reports_on_every_file(void **state)
{
    sandbox *box = *state;
    write_box(box);
    write_paint_pipeline(box, "display", "no_such_colour");
    sandbox_write(box, "cut.xml", "<PropertyList>\n<path>");
    const outcome run = RUN_CHIARO(box, "check", "paint.eff", "box.obj", "cut.xml");
    assert_string_equal(expect_exit(run, 1, "paint.frag:3: error: "),
                        "paint.eff: failed\nbox.obj: ok\ncut.xml: failed\n");
    expect_text(run.errors, "cut.xml:2: error: ");
}

static void test_check_takes_the_pipeline_in_use(void **state)
{
    sandbox *box = *state;
    expect_exit(RUN_CHIARO(box, "check"), 0, NULL);
    write_paint_pipeline(box, "display", "no_such_colour");
    expect_exit(RUN_CHIARO(box, "check", "--pipeline", "paint.xml"), 1, "paint.frag:3: error: ");
}

static void test_the_copy_from_init_is_what_runs(void **state)
{
    sandbox *box = *state;
    write_box(box);
    expect_text(expect_exit(RUN_CHIARO(box, "init", "my/look"), 0, NULL),
                "chiaro --pipeline my/look/pipelines/default.xml");
    const char *pipeline = "--pipeline=my/look/pipelines/default.xml";
    expect_exit(RUN_CHIARO(box, "render", BOX_VIEW, pipeline, "-o", "a.png"), 0, NULL);
    sandbox_write(box, "my/look/shaders/sky.frag", "#version 450\nnot GLSL\n");
    expect_exit(RUN_CHIARO(box, "render", BOX_VIEW, pipeline, "-o", "a.png"), 1,
                "my/look/shaders/sky.frag:2: error: ");
}

static void test_init_overwrites_nothing(void **state)
{
    sandbox *box = *state;
    const char *mine = sandbox_write(box, "look/presets/low.xml", "mine");
    expect_text(expect_exit(RUN_CHIARO(box, "init", "look/"), 0, NULL), "kept 1 ");
    assert_string_equal(text_in_file(box, mine), "mine");
    assert_string_equal(text_in_file(box, sandbox_path(box, "look/presets/high.xml")),
                        text_in_file(box, "presets/high.xml"));
    expect_exit(RUN_CHIARO(box, "init", mine), 1, "cannot make the folder");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(test_settings_apply_from_left_to_right),
        SANDBOX_TEST(test_a_property_takes_one_line),
        SANDBOX_TEST(test_graph_follows_the_properties),
        SANDBOX_TEST(test_check_reports_on_every_file),
        SANDBOX_TEST(test_check_takes_the_pipeline_in_use),
        SANDBOX_TEST(test_the_copy_from_init_is_what_runs),
        SANDBOX_TEST(test_init_overwrites_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
