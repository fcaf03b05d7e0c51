#include "command/content.h"

#include <math.h>

static void test_size_and_camera_reach_the_picture(void **state)
{
    sandbox *box = *state;
    write_box(box);
    expect_exit(RUN_CHIARO(box, "render", "box.obj", "--size", "200x100", "--eye", "0,-10,0",
                           "--look-at", "0,0,0", "--fov", "90", "-o", "box.png", "--buffer",
                           "eye-depth=depth.pfm"),
                0, NULL);
    const image picture = picture_in_file(box, "box.png");
    assert_int_equal(picture.width, 200);
    assert_int_equal(picture.height, 100);

    /* The near face is 9 m off, where at 90 degrees half the picture's height spans 9 m. */
    const int top_edge = 50 + (int)lround(50 * 2.0 / 9);
    assert_near(value_in_file(box, "depth.pfm", 100, top_edge - 1), 9, 0.01);
    assert_near(value_in_file(box, "depth.pfm", 100, top_edge), 0, 0);
}

static void test_the_same_command_gives_the_same_demo(void **state)
{
    sandbox *box = *state;
    for (const char **name = WORDS("a.png", "b.png"); *name; name++)
        expect_exit(RUN_CHIARO(box, "render", "--size=64x48", "--time=2.5", "-o", *name), 0, NULL);
    assert_memory_equal(picture_in_file(box, "a.png").pixels, picture_in_file(box, "b.png").pixels,
                        (size_t)64 * 48 * 4);
}

static void test_a_script_gets_the_time(void **state)
{
    sandbox *box = *state;
    write_box(box);
    sandbox_write(box, "back.lua", "function update(time) chiaro.set('/camera/y-m', -time) end");
    expect_exit(RUN_CHIARO(box, "render", BOX_VIEW, "--script=back.lua", "--time=21",
                           "--buffer=eye-depth=depth.pfm"),
                0, NULL);
    assert_near(value_in_file(box, "depth.pfm", 32, 24), 20, 0.02);
}

static void test_stats_describe_the_frame(void **state)
{
    sandbox *box = *state;
    write_box(box);
    expect_exit(
        RUN_CHIARO(box, "render", BOX_VIEW, "--prop:shadows/map-size=128", "--stats=s.json"), 0,
        NULL);
    assert_near(number_in_json(box, "s.json", ".triangles"), 12, 0);
    for (const char **claim =
             WORDS(".objects == 1 and .lights == 0", ".bounds == [[-3, -1, -2], [3, 1, 2]]",
                   ".load_ms >= 0 and .draw_calls > 0 and .gpu_memory_bytes > 128 * 128",
                   "any(.buffers[]; .name == \"shadow\" and .width == 128 and .height == 128)",
                   "any(.buffers[]; .width == 64 and .height == 48 and .format == \"rgba8\")",
                   "any(.passes[]; .name == \"geometry\") and all(.passes[]; .ms >= 0)");
         *claim; claim++)
        if (number_in_json(box, "s.json", *claim) != 1)
            fail_msg("not so: %s", *claim);
}

static void test_stats_escape_names(void **state)
{
    sandbox *box = *state;
    write_box(box);
    write_paint_pipeline(box, "a\"b\\c\td", "1, 0, 0");
    expect_exit(RUN_CHIARO(box, "render", BOX_VIEW, "--pipeline=paint.xml", "--stats=s.json"), 0,
                "");
    assert_true(number_in_json(box, "s.json", "[.passes[].name] == [\"a\\\"b\\\\c\\td\"]"));
}

static void test_a_failure_keeps_the_old_picture(void **state)
{
    sandbox *box = *state;
    write_box(box);
    const char *picture = sandbox_write(box, "out.png", "the old picture");
    write_paint_pipeline(box, "display", "no_such_colour");
    sandbox_write(box, "bad.lua", "function update()\n  error('stop')\nend");

    expect_exit(RUN_CHIARO(box, "render", "missing.ac", "-o", "out.png"), 1, "missing.ac");
    static const char *const faults[][2] = {
        { "--pipeline=paint.xml", "paint.frag:3: error: " },
        { "--pipeline=nowhere", "nowhere" },
        { "--config=nothing.xml", "nothing.xml" },
        { "--script=bad.lua", "bad.lua:2: error: " },
        { "--buffer=nameless=b.png", "nameless" },
    };
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++)
        expect_exit(RUN_CHIARO(box, "render", BOX_VIEW, faults[i][0], "-o", "out.png"), 1,
                    faults[i][1]);
    assert_string_equal(text_in_file(box, picture), "the old picture");
}

static void test_a_file_that_cannot_be_written_is_an_error(void **state)
{
    sandbox *box = *state;
    write_box(box);
    expect_exit(RUN_CHIARO(box, "render", BOX_VIEW, "-o", "no/a.png"), 1, "no/a.png: error: ");
    expect_exit(RUN_CHIARO(box, "render", BOX_VIEW, "--stats=no/s"), 1, "no/s: error: ");
}

static void test_a_property_that_nothing_reads_gets_a_warning(void **state)
{
    sandbox *box = *state;
    write_box(box);
    expect_exit(RUN_CHIARO(box, "render", BOX_VIEW, "--prop:shadows/map-szie=8", "-o", "a.png"), 0,
                "map-szie");
}

static void test_every_preset_is_read_and_draws(void **state)
{
    sandbox *box = *state;
    write_box(box);
    double smaller_side = 0;
    for (const char **name = WORDS("low", "medium", "high"); *name; name++) {
        const char *preset =
            arena_printf(box->memory, "--config=%s/presets/%s.xml", box->roots.shipped, *name);
        expect_exit(RUN_CHIARO(box, "render", BOX_VIEW, preset, "--stats=s.json"), 0, NULL);
        const double side =
            number_in_json(box, "s.json", ".buffers[] | select(.name == \"shadow\").width");
        assert_true(side > smaller_side);
        smaller_side = side;
    }
}

static void test_bench_prints_json(void **state)
{
    sandbox *box = *state;
    write_box(box);
    sandbox_write(
        box, "b.json", "%s",
        expect_exit(RUN_CHIARO(box, "bench", BOX_VIEW, "--frames", "4", "--json"), 0, NULL));
    assert_true(number_in_json(box, "b.json",
                               ".frame_ms | 0 < .min and .min <= .median and .median <= .max"));
    assert_true(number_in_json(box, "b.json", ".triangles == 12 and ([.passes[].ms] | add) > 0"));
}

static void test_bench_never_draws_the_same_frame_twice(void **state)
{
    sandbox *box = *state;
    write_box(box);
    sandbox_write(box, "judge.lua",
                  "local last_time, last_heading = -1, nil\n"
                  "function update(time)\n"
                  "  local heading = chiaro.get('/camera/heading-deg')\n"
                  "  assert(time > last_time and heading ~= last_heading)\n"
                  "  last_time, last_heading = time, heading\n"
                  "end\n");
    const outcome run = RUN_CHIARO(box, "bench", BOX_VIEW, "--frames=7", "--script=judge.lua");
    expect_text(expect_exit(run, 0, NULL), "the median of 7");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(test_size_and_camera_reach_the_picture),
        SANDBOX_TEST(test_the_same_command_gives_the_same_demo),
        SANDBOX_TEST(test_a_script_gets_the_time),
        SANDBOX_TEST(test_stats_describe_the_frame),
        SANDBOX_TEST(test_stats_escape_names),
        SANDBOX_TEST(test_a_failure_keeps_the_old_picture),
        SANDBOX_TEST(test_a_file_that_cannot_be_written_is_an_error),
        SANDBOX_TEST(test_a_property_that_nothing_reads_gets_a_warning),
        SANDBOX_TEST(test_every_preset_is_read_and_draws),
        SANDBOX_TEST(test_bench_prints_json),
        SANDBOX_TEST(test_bench_never_draws_the_same_frame_twice),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
