/* render --frames */
#include "command/content.h"

/* Everything here has state: the script counts, the spin speeds up, the lamp comes and goes, the
 * particles age, the camera drifts under the cached shadows, and the pipeline blurs with motion. */
static void write_show(sandbox *box)
{
    write_box(box);
    sandbox_write(box, "floor.obj",
                  "v -30 -2 30\nv 30 -2 30\nv 30 -2 -30\nv -30 -2 -30\nf 1 2 3 4\n");
    sandbox_write_xml(
        box, "show.xml",
        "<path>floor.obj</path>"
        "<model><name>box</name><path>box.obj</path></model>"
        "<animation><type>spin</type><object-name>box</object-name><property>/rpm</property>"
        "<axis><z>1</z></axis></animation>"
        "<animation><type>light</type><name>lamp</name><position><y>-5</y><z>3</z></position>"
        "<diffuse><r>1</r></diffuse><far-m>20</far-m><cast-shadows>true</cast-shadows></animation>"
        "<particlesystem><offsets><z-m>3</z-m></offsets><counter><particles-per-sec><value>30</"
        "value>"
        "</particles-per-sec></counter></particlesystem>");
    sandbox_write(box, "show.lua",
                  "local calls = 0\n"
                  "function update(time)\n"
                  "    calls = calls + 1\n"
                  "    chiaro.set('/rpm', calls * 3 + math.random())\n"
                  "    chiaro.set('/camera/x-m', calls * 0.013)\n"
                  "    chiaro.light('lamp').intensity = time < 0.25 and 1 or 0\n"
                  "end\n");
}

#define SHOW                                                                                       \
    "render", "show.xml", "--script=show.lua", "--size=64x48", "--eye=0,-12,5", "--look-at=0,0,0", \
        "--prop:shadows/map-size=256", "--prop:motion-blur/enabled=true", "--fps=10"

static bool same_pictures(sandbox *box, const char *a, const char *b)
{
    return memcmp(picture_in_file(box, a).pixels, picture_in_file(box, b).pixels,
                  (size_t)64 * 48 * 4) == 0;
}

static void test_a_frame_is_the_same_in_any_range(void **state)
{
    static const char *const settings[] = { "anti-aliasing/temporal=true",
                                            "shadows/automatic-splits=true",
                                            "/camera/projection=fisheye" };
    sandbox *box = *state;
    write_show(box);
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        expect_exit(
            RUN_CHIARO(box, SHOW, "--prop", settings[i], "--frames=0..5", "-o", "all%d.png"), 0,
            NULL);
        expect_exit(
            RUN_CHIARO(box, SHOW, "--prop", settings[i], "--frames=4..5", "-o", "end%03d.png"), 0,
            NULL);
        assert_false(same_pictures(box, "all4.png", "all5.png"));
        assert_true(same_pictures(box, "all4.png", "end004.png"));
        assert_true(same_pictures(box, "all5.png", "end005.png"));
        assert_string_equal(text_in_file(box, "end003.png"), "");
    }
}

static void test_a_frames_time_follows_from_its_number(void **state)
{
    sandbox *box = *state;
    write_box(box);
    sandbox_write(box, "back.lua", "function update(time) chiaro.set('/camera/y-m', -time) end");
    expect_exit(RUN_CHIARO(box, "render", BOX_VIEW, "--script=back.lua", "--time=10", "--fps=0.5",
                           "--frames", "2..3", "--buffer=eye-depth=100%%-%02d.pfm"),
                0, NULL);
    assert_near(value_in_file(box, "100%-02.pfm", 32, 24), 10 + 2 / 0.5 - 1, 0.02);
    assert_near(value_in_file(box, "100%-03.pfm", 32, 24), 10 + 3 / 0.5 - 1, 0.02);
}

static void test_a_terminal_shows_progress(void **state)
{
    sandbox *box = *state;
    write_box(box);
    const char *command =
        arena_printf(box->memory, "'%s' render box.obj --size 16x16 --frames 1..2 -o f%%d.png",
                     chiaro_program(box));
    const char *shown = expect_exit(
        process_finish(process_start(box, WORDS("script", "-qec", command, "/dev/null"))), 0, NULL);
    expect_text(shown, "[###############...............] 1 of 2 frames");
    expect_text(shown, "2 of 2 frames in ");
}

static void test_bad_usage(void **state)
{
    static const char *const cases[][3] = {
        { "--frames=3..2", "-o=f%d.png", "FIRST..LAST" },
        { "--frames=5", "-o=f%d.png", "FIRST..LAST" },
        { "--frames=1..2", "-o=f.png", "%04d" },
        { "--frames=1..2", "-o=f%s.png", "%04d" },
        { "--frames=1..2", "-o=%d%d.png", "%04d" },
        { "--frames=1..2", "--stats=s%", "%04d" },
        { "--fps=0", "-o=f.png", "--fps needs" },
        { "--fps=24", "-o=f.png", "--frames" },
    };
    sandbox *box = *state;
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_exit(RUN_CHIARO(box, "render", cases[i][0], cases[i][1]), 2, cases[i][2]);
    expect_exit(RUN_CHIARO(box, "bench", "--frames=1..2"), 2, "bench");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(test_a_frame_is_the_same_in_any_range),
        SANDBOX_TEST(test_a_frames_time_follows_from_its_number),
        SANDBOX_TEST(test_a_terminal_shows_progress),
        SANDBOX_TEST(test_bad_usage),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
