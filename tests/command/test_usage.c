#include "chiaro.h"
#include "support/command.h"

#include <stdlib.h>

static void test_help_lists_verbs_options_and_keys(void **state)
{
    const char *help = expect_exit(RUN_CHIARO(*state, "--help"), 0, NULL);
    for (const char **word =
             WORDS("render", "bench", "check", "graph", "props", "init", "--pipeline",
                   "--prop:", "--watch", "orbit", "inspector", "quit");
         *word; word++)
        expect_text(help, *word);
    assert_string_equal(expect_exit(RUN_CHIARO(*state, "render", "-h"), 0, NULL), help);
}

static void test_version(void **state)
{
    assert_string_equal(expect_exit(RUN_CHIARO(*state, "--version"), 0, NULL),
                        "chiaro " CHIARO_VERSION "\n");
}

static void test_misspellings_get_a_hint(void **state)
{
    expect_exit(RUN_CHIARO(*state, "redner"), 2, "did you mean 'render'?");
    expect_exit(RUN_CHIARO(*state, "props", "--pipline=x"), 2, "did you mean '--pipeline'?");
    expect_exit(RUN_CHIARO(*state, "props", "-size", "4x4"), 2, "did you mean '--size'?");
    expect_exit(RUN_CHIARO(*state, "props", "--zzz"), 2, "'--zzz'; see 'chiaro --help'");
}

static void test_values_are_parsed_strictly(void **state)
{
    static const char *const refused[][2] = {
        { "--size", "64" },           { "--size", "64x" },        { "--size", "0x64" },
        { "--size", "64x-1" },        { "--size", "64x48px" },    { "--size", "16385x1" },
        { "--size", "4294967297x1" }, { "--eye", "1,2" },         { "--eye", "1,2,3,4" },
        { "--look-at", "1,,3" },      { "--look-at", "1,2,inf" }, { "--fov", "0" },
        { "--fov", "361" },           { "--time", "nan" },        { "--time", "1s" },
        { "--frames", "0" },          { "--frames", "2.5" },      { "--buffer", "depth" },
        { "--buffer", "=a.png" },     { "--buffer", "depth=a" },  { "-o", "a.gif" },
        { "--prop", "no-value" },     { "--pipeline", "" },
    };
    sandbox *box = *state;
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++)
        expect_exit(RUN_CHIARO(box, "bench", refused[i][0], refused[i][1]), 2,
                    arena_printf(box->memory, "%s needs ", refused[i][0]));
}

static void test_a_command_line_must_make_sense(void **state)
{
    expect_exit(RUN_CHIARO(*state, "render"), 2, "add -o");
    expect_exit(RUN_CHIARO(*state, "render", "-o"), 2, "-o needs");
    expect_exit(RUN_CHIARO(*state, "render", "--stats", "--watch"), 2, "--stats needs");
    expect_exit(RUN_CHIARO(*state, "bench", "--watch"), 2, "--watch does not apply to bench");
    expect_exit(RUN_CHIARO(*state, "bench", "--json=no"), 2, "takes no value");
    expect_exit(RUN_CHIARO(*state, "init"), 2, "one folder");
    expect_exit(RUN_CHIARO(*state, "init", "a", "b"), 2, "one folder");
    expect_exit(RUN_CHIARO(*state, "props", "--eye=1,2,3", "--look-at=1,2,3"), 2, "same point");
    expect_exit(RUN_CHIARO(*state, "graph", "--prop:colour:/a=1"), 2, "colour");
}

static void test_with_no_display_it_says_what_to_do(void **state)
{
    unsetenv("DISPLAY");
    unsetenv("WAYLAND_DISPLAY");
    unsetenv("SDL_VIDEODRIVER");
    expect_exit(RUN_CHIARO(*state, "--size=64x48"), 1, "chiaro render");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(test_help_lists_verbs_options_and_keys),
        SANDBOX_TEST(test_version),
        SANDBOX_TEST(test_misspellings_get_a_hint),
        SANDBOX_TEST(test_values_are_parsed_strictly),
        SANDBOX_TEST(test_a_command_line_must_make_sense),
        SANDBOX_TEST(test_with_no_display_it_says_what_to_do),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
