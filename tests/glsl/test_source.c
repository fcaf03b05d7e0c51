#include "glsl/rig.h"

#define OUTPUT "out vec4 result;"
#define LIBRARY                                                  \
    "uniform float gain = 2.0, unused;\n"                        \
    "const float BIAS = 1.0;\n"                                  \
    "float start = gain * 0.0;\n"                                \
    "float boost(float x) { return gain * x + BIAS + start; }\n" \
    "vec2 boost(vec2 x) { return vec2(boost(x.x), boost(x.y)); }\n"

static const color boosted = { 7, 7, 7, 7 }; /* 2 x 3 + 1 */

static program_desc fragment(sandbox *box, const char *text)
{
    return pair_of(box, MODERN_VERTEX, text);
}

/* Draws `expression` after `preamble`. */
static float evaluate(sandbox *box, const char *preamble, const char *expression)
{
    const char *text =
        arena_printf(box->memory, MODERN "%s\n" OUTPUT "void main() { result = vec4(%s); }",
                     preamble, expression);
    return draw_files(box, fragment(box, text)).r;
}

static void test_a_file_is_included_once_and_found_beside_its_includer(void **state)
{
    sandbox *box = *state;
    sandbox_write(box, "lib/boost.glsl", LIBRARY);
    sandbox_write(box, "lib/more.glsl", "#include \"boost.glsl\"");
    assert_near(evaluate(box,
                         "#include \"lib/more.glsl\"\n#include \"LIB\\Boost.glsl\"\n#include "
                         "<lib/../lib/boost.glsl>",
                         "boost(3.0)"),
                7, 0);
}

static void test_a_library_may_be_linked_included_or_both_from_either_dialect(void **state)
{
    sandbox *box = *state;
    const char *const libraries[] = { MODERN LIBRARY, OLD LIBRARY, LIBRARY };
    const char *const users[] = { MODERN "%s\n" OUTPUT "void main() { result = vec4(boost(3.0)); }",
                                  OLD "%s\nvoid main() { gl_FragColor = vec4(boost(3.0)); }" };
    for (size_t i = 0; i < COUNT_OF(libraries) * COUNT_OF(users); i++) {
        const char *user = users[i % 2], *gap = strstr(user, "%s");
        for (int way = 1; way <= 3; way++) {
            const bool links = way & 1, includes = way & 2;
            sandbox_write(box, "boost.frag", "%s", libraries[i / 2]);
            program_desc desc = fragment(
                box, arena_printf(
                         box->memory, "%.*suniform float unused;\n%s%s", (int)(gap - user), user,
                         includes ? "#include \"boost.frag\"" : "float boost(float x);", gap + 2));
            if (links)
                add_file(box, &desc, "boost.frag", NULL);
            assert_color(draw_files(box, desc), boosted);
        }
    }
}

static void test_two_linked_files_may_include_one_library(void **state)
{
    sandbox *box = *state;
    sandbox_write(box, "boost.glsl", LIBRARY "float level() { return LEVEL; }");
    program_desc desc =
        fragment(box, MODERN "#define LEVEL 1.0\n#include \"boost.glsl\"\n" OUTPUT
                             "float other(); void main() { result = vec4(boost(other())); }");
    add_file(box, &desc, "other.frag",
             "#define LEVEL 1.0\n#include \"boost.glsl\"\nfloat other() { return boost(1.0); }");
    assert_color(draw_files(box, desc), boosted);

    sandbox_write(box, "other.frag", "#define LEVEL 2.0\n#include \"boost.glsl\"");
    expect_failure(box, desc, "boost.glsl", 6, "'level' differs");
}

static void test_a_substitute_stands_in_whether_linked_or_included(void **state)
{
    sandbox *box = *state;
    const shader_substitute better = { "BOOST.frag", sandbox_write(box, "better.frag", LIBRARY) };
    const char *const preambles[] = { "float boost(float x);", "#include \"boost.frag\"" };
    for (size_t i = 0; i < COUNT_OF(preambles); i++) {
        program_desc desc = fragment(
            box, arena_printf(box->memory, "%s\nvoid main() { gl_FragColor = vec4(boost(3.0)); }",
                              preambles[i]));
        add_file(box, &desc, "boost.frag", "float boost(float x) { return x; }");
        ARRAY_PUSH(box->memory, &desc.substitutes, better);
        assert_color(draw_files(box, desc), boosted);
    }
}

static void test_macros_expand_as_in_c(void **state)
{
    static const struct {
        const char *preamble, *expression;
        float value;
    } cases[] = {
        { "#define A (1 + B)\n#define B 2", "A * 2", 6 },
        { "#define F(a, b) a * b", "F(1 + 1, max(3, 4))", 5 },
        { "#define F(a) (a + 1)", "F(F(\n1))", 3 },
        { "#define F(a) (a + 1)\n#define G F", "G(1)", 2 },
        { "#define F() 4", "F()", 4 },
        { "#define F(a) 4\nconst int F = 5;", "F", 5 },
        { "const int x = 1;\n#define x (x + 1)\n#define F(a) a", "F(x)", 2 },
        { "#define JOIN(a, b, c) a ## b ## c", "JOIN(1, 2, 3) + JOIN(, 4, )", 127 },
        { "#define MINUS -", "1 MINUS-1", 2 },
        { "#define A 1\n#define A 1\n#undef A\n#define A \\\n 2", "A", 2 },
        { "#line 50", "__LINE__ + __VERSION__", 453 },
        { "#if 0\n#bad ' @\n#if 1\n#else\n#error\n#endif\n#elif 1\n#define A 1\n#else\n#define A "
          "2\n#endif",
          "A", 1 },
        { "#ifndef A\n#define A 3\n#endif\n#ifdef B\n#include \"absent\"\n#endif", "A", 3 },
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_near(evaluate(*state, cases[i].preamble, cases[i].expression), cases[i].value, 0);
}

static void test_conditions_follow_the_precedence_of_c(void **state)
{
    sandbox *box = *state;
    static const char *const truths[] = {
        "1 + 2 * 3 == 7",
        "8 - 4 - 2 == 2",
        "(1 << 4 | 1) == 0x11",
        "-7 / 2 == -3 && 7 % 4 == 3",
        "2 <= 2 && !(2 < 2) && 3 >= 2 && 1 != 2",
        "(~0 & 6 ^ 3) == 5",
        "16 >> 2 == 4u",
        "defined N && defined(N) && !defined M",
        "N > 2 && !M",
        "1 || 1 / 0",
    };
    for (size_t i = 0; i < COUNT_OF(truths); i++) {
        program_desc desc = fragment(
            box, arena_printf(box->memory, "#if !(%s)\n#error case %zu\n#endif", truths[i], i));
        desc.defines = "#define N 3\n";
        assert_non_null(program_source_read(&box->load, &desc));
    }
}

static void test_faults_of_the_text_name_their_line(void **state)
{
    sandbox *box = *state;
    static const struct {
        const char *text;
        int line;
        const char *words;
    } cases[] = {
        { "\n#include \"boots.glsl\"", 2, "did you mean 'boost.glsl'" },
        { "#include boost.glsl", 1, "double quotes" },
        { "#include \"main.frag\"", 1, "cycle: main.frag -> main.frag" },
        { "#inclde \"a\"", 1, "did you mean 'include'" },
        { "\n#if 1\n\n", 2, "no #endif" },
        { "#endif", 1, "no #if" },
        { "#if 1\n#else\n#elif 1\n#endif", 3, "after #else" },
        { "#if 1 / 0\n#endif", 1, "divides by zero" },
        { "#if 1.5 > 1\n#endif", 1, "whole numbers" },
        { "#if (1\n#endif", 1, "')' is missing" },
        { "#if defined(\n#endif", 1, "'defined' needs" },
        { "#error too few lamps", 1, "too few lamps" },
        { "#define F(a,\n", 1, "needs parameters" },
        { "#define F(a) a\nF(1, 2)", 2, "takes 1 argument, not 2" },
        { "#define F(a) a\nF(1", 2, "no ')'" },
        { "#define A 1\n#define A 2", 2, "already defined" },
        { "#define J(a, b) a ## b\nJ(+, x)", 2, "not one token" },
        { "#version 125", 1, "GLSL version" },
        { "float x;\n#version 120", 2, "before" },
        { "#extension GL_X", 1, "colon" },
        { "\n#extension GL_NO_such_thing : require", 2, "GL_NO_such_thing" },
        { "\n/* open\n\n", 2, "no */" },
        { "\nfloat caf\xc3\xa9;", 2, "'\xc3\xa9' cannot appear" },
    };
    sandbox_write(box, "boost.glsl", LIBRARY);
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_failure(box, fragment(box, cases[i].text), "main.frag", cases[i].line,
                       cases[i].words);
    sandbox_write_bytes(box, "main.frag", "float x;\n\0float y;", 18);
    expect_failure(box, fragment(box, NULL), "main.frag", 2, "zero byte");
}

static const char *repeated(sandbox *box, const char *start, const char *part, int count,
                            const char *end)
{
    text_builder text = { .memory = box->memory };
    text_append(&text, start);
    for (int i = 0; i < count; i++)
        text_append(&text, part);
    text_append(&text, end);
    return text_of(&text);
}

static void test_runaway_nesting_is_bounded(void **state)
{
    sandbox *box = *state;
    expect_failure(box, fragment(box, repeated(box, "#if ", "(", 10000, "")), "main.frag", 1,
                   "nests too deeply");
    const char *opened = repeated(box, "#define F(a) a\n", "F(", 100, "1");
    expect_failure(box, fragment(box, repeated(box, opened, ")", 100, "")), "main.frag", 2,
                   "nest deeper");
    opened = repeated(box, "#define F(a) a a a a\n", "F(", 30, "1");
    expect_failure(box, fragment(box, repeated(box, opened, ")", 30, "")), "main.frag", 2,
                   "expand to more than");
    for (int i = 0; i < 100; i++)
        sandbox_write(box, arena_printf(box->memory, "%d.glsl", i), "#include \"%d.glsl\"", i + 1);
    expect_failure(box, fragment(box, "#include \"0.glsl\""), NULL, 0, "includes nest deeper");
}

static void test_the_drivers_messages_name_the_authors_line(void **state)
{
    sandbox *box = *state;
    sandbox_write(box, "lib.glsl",
                  "/* one\n two */\n#define A \\\n 1\nfloat f() { return wrong; }");
    program_desc desc = fragment(box, "// old\n#include \"lib.glsl\"\n#define BAD missing\n"
                                      "uniform sampler2D texture;\nvoid main() {\n gl_FragColor = "
                                      "gl_Fog.color * BAD;\n texture2D(texture); }");
    desc.defines = "#define X 1\n#define Y 2\n";
    desc.alpha_test = ">";
    assert_false(try_to_link(box, program_source_read(&box->load, &desc)));
    expect_message(box, DIAG_ERROR, "lib.glsl", 5, "'wrong'");
    expect_message(box, DIAG_ERROR, "main.frag", 6, "'missing'");
    expect_message(box, DIAG_ERROR, "main.frag", 7, "'texture2D(");
}

static void test_link_errors_point_at_their_cause(void **state)
{
    sandbox *box = *state;
    expect_failure(
        box,
        fragment(box, MODERN OUTPUT "float absent();\nvoid main() {\nresult = vec4(absent()); }"),
        "main.frag", 4, "absent");
    expect_failure(box,
                   fragment(box, MODERN OUTPUT "\nin vec3 uv;\nvoid main() { result = uv.xyzz; }"),
                   "main.frag", 3, "uv");
    expect_failure(box, fragment(box, MODERN OUTPUT), "main.frag", 1, "main");
}

static void test_the_logs_of_other_drivers_are_understood(void **state)
{
    sandbox *box = *state;
    const program_desc desc = fragment(box, MODERN "\n\nfloat a;\n\nfloat b;");
    const program_source *source = program_source_read(&box->load, &desc);
    const shader_unit *unit = &source->units.items[1];
    program_source_report(source, unit, "0(2) : error C1008: first\r\nWARNING: 0:3: second\n", true,
                          box->load.diags);
    expect_message(box, DIAG_ERROR, "main.frag", 4, "first");
    expect_message(box, DIAG_WARNING, "main.frag", 6, "second");
    program_source_report(source, NULL, "", true, box->load.diags);
    expect_message(box, DIAG_ERROR, "test.eff", 7, "cannot link");
}

static void test_a_uniform_is_traced_to_its_declaration(void **state)
{
    sandbox *box = *state;
    const program_desc desc =
        fragment(box, MODERN "uniform float a = 1.0,\nb[2];\nstruct S { int x; };\nuniform S s;");
    const program_source *source = program_source_read(&box->load, &desc);
    bool initialized;
    assert_int_equal(program_source_uniform(source, "a", &initialized).line, 2);
    assert_true(initialized);
    assert_int_equal(program_source_uniform(source, "b[0]", &initialized).line, 3);
    assert_false(initialized);
    assert_int_equal(program_source_uniform(source, "s.x", NULL).line, 5);
    assert_string_equal(program_source_uniform(source, "x", NULL).file, "test.eff");
}

static void test_the_alpha_test_sees_the_final_alpha(void **state)
{
    sandbox *box = *state;
    program_desc descs[3] = { 0 };
    add_file(box, &descs[0], "old.frag", "void main() { gl_FragColor = vec4(0.5); return; }");
    add_file(box, &descs[1], "two.frag",
             MODERN "layout(location = 1) out vec4 b; layout(location = 0) out vec4 a;"
                    "void main() { a = vec4(0.5); b = vec4(0.0); }");
    add_file(box, &descs[2], "caller.frag", "void put(); void main() { put(); }");
    add_file(box, &descs[2], "put.frag", MODERN OUTPUT "void put() { result = vec4(0.5); }");
    for (size_t i = 0; i < COUNT_OF(descs); i++) {
        add_file(box, &descs[i], "main.vert", MODERN_VERTEX);
        descs[i].alpha_test = ">";
        use_files(box, descs[i]);
        glUniform1f(uniform("chiaro_AlphaReference"), 0.25f);
        assert_color(draw(), (color){ 0.5f, 0.5f, 0.5f, 0.5f });
        glUniform1f(uniform("chiaro_AlphaReference"), 0.5f);
        assert_color(draw(), BACKGROUND);
    }
}

static void test_a_file_works_however_it_was_saved(void **state)
{
    sandbox *box = *state;
    static const char text[] =
        "// caf\xe9\r\n#version 120\r\n#define V \\\r\n 7.0\r\n#define W \\ \r\n V\r"
        "void main() { gl_Frag\\\nColor = vec4(W); } // end";
    assert_color(draw_files(box, fragment(box, text)), boosted);
    assert_color(
        draw_files(box, fragment(box, "\xef\xbb\xbf" OLD
                                      "void\xc2\xa0main() { gl_FragColor = vec4(7); }\x1a")),
        boosted);
    char wide[2 * sizeof text] = "\xff\xfe";
    for (size_t i = 0; text[i]; i++)
        wide[2 + 2 * i] = text[i];
    sandbox_write_bytes(box, "main.frag", wide, sizeof wide);
    assert_color(draw_files(box, fragment(box, NULL)), boosted);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(test_a_file_is_included_once_and_found_beside_its_includer),
        RIG_TEST(test_a_library_may_be_linked_included_or_both_from_either_dialect),
        RIG_TEST(test_two_linked_files_may_include_one_library),
        RIG_TEST(test_a_substitute_stands_in_whether_linked_or_included),
        RIG_TEST(test_macros_expand_as_in_c),
        RIG_TEST(test_conditions_follow_the_precedence_of_c),
        RIG_TEST(test_faults_of_the_text_name_their_line),
        RIG_TEST(test_runaway_nesting_is_bounded),
        RIG_TEST(test_the_drivers_messages_name_the_authors_line),
        RIG_TEST(test_link_errors_point_at_their_cause),
        RIG_TEST(test_the_logs_of_other_drivers_are_understood),
        RIG_TEST(test_a_uniform_is_traced_to_its_declaration),
        RIG_TEST(test_the_alpha_test_sees_the_final_alpha),
        RIG_TEST(test_a_file_works_however_it_was_saved),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
