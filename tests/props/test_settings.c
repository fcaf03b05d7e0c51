#include "props/fields.h"
#include "props/settings.h"
#include "support/sandbox.h"

static prop *defaults(sandbox *box)
{
    return sandbox_read_xml(box, "<sim><rendering><shadows><map-size type='int'>2048</map-size>"
                                 "<enabled type='bool'>true</enabled></shadows></rendering></sim>"
                                 "<camera><fov-deg type='double'>55</fov-deg></camera>");
}

static void a_short_path_is_under_rendering_if_it_starts_there(void **state)
{
    sandbox *box = *state;
    const prop *root = defaults(box);
    assert_string_equal(settings_path(box->memory, root, "shadows/x"), "/sim/rendering/shadows/x");
    assert_string_equal(settings_path(box->memory, root, "camera/x"), "/camera/x");
    assert_string_equal(settings_path(box->memory, root, "/shadows"), "/shadows");
}

static void assignments_keep_or_give_a_type(void **state)
{
    sandbox *box = *state;
    static const struct {
        const char *assignment, *value;
        prop_type type;
    } cases[] = {
        { "shadows/map-size=512", "512", PROP_INT },
        { "double:shadows/map-size=1e3", "1000", PROP_INT },
        { "shadows/enabled=0", "false", PROP_BOOL },
        { "f:/a=0.25", "0.25", PROP_FLOAT },
        { "/b=x:y=z", "x:y=z", PROP_UNTYPED },
        { "/c=True", "true", PROP_BOOL },
        { "string:/d=", "", PROP_STRING },
        { "vec3d:/e=1,2,3", "1 2 3", PROP_VEC3 },
    };
    prop *root = defaults(box);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const prop *node = settings_assign(root, cases[i].assignment, box->load.diags);
        expect_quiet(box);
        assert_string_equal(prop_string(node), cases[i].value);
        assert_int_equal(prop_type_of(node), cases[i].type);
    }
}

static void a_bad_assignment_is_an_error_and_changes_nothing(void **state)
{
    sandbox *box = *state;
    static const char *const cases[][2] = {
        { "shadows/map-size", "PATH=VALUE" },
        { "=1", "PATH=VALUE" },
        { "shadows/map-size=", "no value" },
        { "shadows/map-size=big", "a whole number" },
        { "shadows/map-size=true", "a whole number" },
        { "shadows/map-size=1.5", "a whole number" },
        { "shadows/map-size=1e10", "a smaller number" },
        { "shadows/enabled=yes", "true or false" },
        { "camera/fov-deg=1,5", "a number" },
        { "camera/fov-deg=nan", "a number" },
        { "int:/new=x", "a whole number" },
        { "word:/new=x", "unknown type" },
        { "/a b=1", "not a property path" },
    };
    prop *root = defaults(box);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        sandbox_forget_messages(box);
        assert_null(settings_assign(root, cases[i][0], box->load.diags));
        expect_message(box, DIAG_ERROR, NULL, 0, cases[i][1]);
    }
    assert_near(prop_get_double(root, "sim/rendering/shadows/map-size", 0), 2048, 0);
}

static void a_new_version_of_a_config_writes_only_what_differs(void **state)
{
    sandbox *box = *state;
    prop *root = defaults(box);
    const prop *before = sandbox_read_xml(box, "<a>1</a><b>1</b><c alias='/a'/><d alias='/a'/>");
    const prop *after = sandbox_read_xml(box, "<a>1</a><b>2</b><c alias='/a'/><d>1</d>");
    settings_apply(root, before, NULL, box->load.diags);
    prop_set_double(prop_find(root, "a"), 7);
    settings_apply(root, after, before, box->load.diags);
    expect_quiet(box);
    assert_near(prop_get_double(root, "b", 0), 2, 0);
    assert_near(prop_get_double(root, "c", 0), 7, 0);
    assert_near(prop_get_double(root, "d", 0), 1, 0);
}

static void a_config_value_of_the_wrong_type_is_an_error_at_its_line(void **state)
{
    sandbox *box = *state;
    prop *root = defaults(box);
    settings_apply(root, sandbox_read_xml(box, "<camera>\n<fov-deg>wide</fov-deg></camera>"), NULL,
                   box->load.diags);
    expect_message(box, DIAG_ERROR, ".xml", 2, "/camera/fov-deg takes a number, not 'wide'");
    assert_near(prop_get_double(root, "camera/fov-deg", 0), 55, 0);
}

static void a_misspelt_or_misplaced_property_gets_a_hint(void **state)
{
    sandbox *box = *state;
    static const char *const paths[] = { "/sim/rendering/shadows/mapsize", "/shadow/map-size",
                                         "/sim/rendering/map-size" };
    prop *root = defaults(box);
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        assert_string_equal(settings_hint(box->memory, root, prop_make(root, paths[i])),
                            "; did you mean '/sim/rendering/shadows/map-size'?");
    assert_string_equal(settings_hint(box->memory, root, prop_make(root, "/gear/position")), "");
}

static void fields_say_what_is_wrong_with_them(void **state)
{
    sandbox *box = *state;
    diag_sink *diags = box->load.diags;
    static const keyword modes[] = { { "repeat", 1 }, { "clamp", 2 }, { NULL, 0 } };
    const prop *buffer = prop_find(
        sandbox_read_xml(
            box, "<buffer>\n<wrap>clamp</wrap>\n<wrap>clmap</wrap>\n<widt>9m</widt></buffer>"),
        "buffer");
    const prop *width = prop_find(buffer, "widt");
    assert_int_equal(field_keyword(diags, prop_find(buffer, "wrap"), modes, 0), 2);
    assert_string_equal(keyword_word(modes, 2), "clamp");
    assert_near(field_number(diags, NULL, 3), 3, 0);
    expect_quiet(box);

    assert_int_equal(field_keyword(diags, prop_find(buffer, "wrap[1]"), modes, 7), 7);
    expect_message(box, DIAG_ERROR, ".xml", 3, "did you mean 'clamp'");
    fields_check(diags, DIAG_WARNING, buffer, "wrap width");
    expect_message(box, DIAG_WARNING, ".xml", 4, "did you mean 'width'");
    assert_near(field_number(diags, width, 3), 3, 0);
    expect_message(box, DIAG_ERROR, ".xml", 4, "must be a number");
    assert_false(field_flag(diags, width, false));
    expect_message(box, DIAG_ERROR, ".xml", 4, "true or false");
    assert_near(field_loose_number(diags, width, 3), 9, 0);
    expect_message(box, DIAG_WARNING, ".xml", 4, "reading it as 9");
    assert_null(field_required(diags, buffer, "name"));
    expect_message(box, DIAG_ERROR, ".xml", 1, "needs a <name>");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(a_short_path_is_under_rendering_if_it_starts_there),
        SANDBOX_TEST(assignments_keep_or_give_a_type),
        SANDBOX_TEST(a_bad_assignment_is_an_error_and_changes_nothing),
        SANDBOX_TEST(a_new_version_of_a_config_writes_only_what_differs),
        SANDBOX_TEST(a_config_value_of_the_wrong_type_is_an_error_at_its_line),
        SANDBOX_TEST(a_misspelt_or_misplaced_property_gets_a_hint),
        SANDBOX_TEST(fields_say_what_is_wrong_with_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
