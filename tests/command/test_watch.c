#include "base/path.h"
#include "command/content.h"

#include <signal.h>
#include <stdio.h>

/* Every look decodes the whole file, so one that is half written fails the test. */
static int colour_now(sandbox *box)
{
    if (!path_is_file(sandbox_path(box, "out.png")))
        return -1;
    return corner_colour(picture_in_file(box, "out.png"));
}

static bool still_shows(sandbox *box, image earlier)
{
    const size_t size = (size_t)earlier.width * (size_t)earlier.height * 4;
    return memcmp(picture_in_file(box, "out.png").pixels, earlier.pixels, size) == 0;
}

static process *start_watching(sandbox *box, const char *colour)
{
    write_box(box);
    write_paint_pipeline(box, "display", colour);
    return START_CHIARO(box, "render", "box.obj", "--watch", "--pipeline=paint.xml",
                        "--size=320x240", "-o", "out.png");
}

static void stop_with(process *watcher, int signal_number)
{
    assert_true(process_is_running(watcher));
    kill(watcher->id, signal_number);
    expect_text(expect_exit(process_finish(watcher), 0, ""), "drawn in ");
}

static void test_saves_by_rename(void **state)
{
    sandbox *box = *state;
    process *watcher = start_watching(box, "1, 0, 0");
    WAIT_UNTIL(colour_now(box) == RED);
    for (int blue = 1; blue <= 5; blue++) {
        const char *colour = arena_printf(box->memory, "0, 0, %d.0 / 255", blue);
        const char *draft = sandbox_write(box, "draft", "%s", paint_shader(box, colour));
        assert_int_equal(rename(draft, sandbox_path(box, "paint.frag")), 0);
        WAIT_UNTIL(colour_now(box) == blue);
    }
    stop_with(watcher, SIGINT);
}

static void test_a_save_in_two_writes(void **state)
{
    sandbox *box = *state;
    process *watcher = start_watching(box, "1, 0, 0");
    WAIT_UNTIL(colour_now(box) == RED);

    const char *shader = paint_shader(box, "0, 1, 0");
    const size_t first_part = strlen(shader) - 10;
    FILE *file = fopen(sandbox_path(box, "paint.frag"), "w");
    assert_non_null(file);
    fwrite(shader, 1, first_part, file);
    fflush(file);
    WAIT_UNTIL(strstr(text_in_file(box, watcher->errors_path), "error: "));
    fputs(shader + first_part, file);
    fclose(file);

    WAIT_UNTIL(colour_now(box) == GREEN);
    stop_with(watcher, SIGTERM);
}

static void test_a_broken_save_keeps_the_picture_until_it_is_mended(void **state)
{
    sandbox *box = *state;
    process *watcher = start_watching(box, "1, 0, 0");
    WAIT_UNTIL(colour_now(box) == RED);
    const image good = picture_in_file(box, "out.png");

    sandbox_write(box, "paint.frag", "%s", paint_shader(box, "no_such_colour"));
    WAIT_UNTIL(strstr(text_in_file(box, watcher->errors_path), "paint.frag:3: error: "));
    /* The message is drawn over the last good picture. */
    WAIT_UNTIL(!still_shows(box, good));
    assert_int_equal(colour_now(box), RED);

    sandbox_write(box, "paint.frag", "%s", paint_shader(box, "1, 0, 0"));
    WAIT_UNTIL(still_shows(box, good));
    stop_with(watcher, SIGINT);
}

static void test_it_may_start_with_a_broken_shader(void **state)
{
    sandbox *box = *state;
    process *watcher = start_watching(box, "no_such_colour");
    WAIT_UNTIL(strstr(text_in_file(box, watcher->errors_path), "paint.frag:3: error: "));
    sandbox_write(box, "paint.frag", "%s", paint_shader(box, "0, 0, 1"));
    WAIT_UNTIL(colour_now(box) == BLUE);
    stop_with(watcher, SIGTERM);
}

static void test_it_waits_for_a_broken_scene_but_not_for_a_missing_one(void **state)
{
    sandbox *box = *state;
    expect_exit(RUN_CHIARO(box, "render", "--watch", "scene.xml", "-o", "out.png"), 1, "scene.xml");

    write_box(box);
    sandbox_write(box, "scene.xml", "<PropertyList><path>");
    const char *stats = sandbox_path(box, "s.json");
    process *watcher =
        START_CHIARO(box, "render", "--watch", "scene.xml", "--size=64x48", "--stats", stats);
    WAIT_UNTIL(strstr(text_in_file(box, watcher->errors_path), "scene.xml:1: error: "));
    sandbox_write_xml(box, "scene.xml", "<path>box.obj</path>");
    WAIT_UNTIL(strstr(text_in_file(box, stats), "\"triangles\": 12,"));
    stop_with(watcher, SIGTERM);
}

static void test_a_script_that_fails_is_shown_over_the_picture(void **state)
{
    sandbox *box = *state;
    write_box(box);
    write_paint_pipeline(box, "display", "1, 0, 0");
    sandbox_write(box, "s.lua", "function update() end");
    process *watcher = START_CHIARO(box, "render", BOX_VIEW, "--watch", "--pipeline=paint.xml",
                                    "--script=s.lua", "-o", "out.png");
    WAIT_UNTIL(colour_now(box) == RED);
    const image good = picture_in_file(box, "out.png");
    sandbox_write(box, "s.lua", "function update() error('stop') end");
    WAIT_UNTIL(!still_shows(box, good));
    sandbox_write(box, "s.lua", "function update() end");
    WAIT_UNTIL(still_shows(box, good));
    stop_with(watcher, SIGINT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(test_saves_by_rename),
        SANDBOX_TEST(test_a_save_in_two_writes),
        SANDBOX_TEST(test_a_broken_save_keeps_the_picture_until_it_is_mended),
        SANDBOX_TEST(test_it_may_start_with_a_broken_shader),
        SANDBOX_TEST(test_it_waits_for_a_broken_scene_but_not_for_a_missing_one),
        SANDBOX_TEST(test_a_script_that_fails_is_shown_over_the_picture),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
