#include "base/dmath.h"
#include "props/expression.h"
#include "support/sandbox.h"

#define VALUE(text) "<value>" #text "</value>"
#define PROPERTY(path) "<property>" #path "</property>"
#define ELEMENT(name, contents) "<" name ">" contents "</" name ">"

static expression_scope scope_of(sandbox *box, bool is_predicate)
{
    prop *live = sandbox_read_xml(box, "<ten>10</ten><two type='int'>2</two><word>abc</word>"
                                       "<on type='bool'>1</on><tenth type='float'>0.1</tenth>");
    return (expression_scope){ box->memory, box->load.diags, live, is_predicate };
}

static expression *condition_of(sandbox *box, const expression_scope *scope, const char *xml)
{
    return condition_read(scope, prop_find(sandbox_read_xml(box, "<c>%s</c>", xml), "c"));
}

static expression *formula_of(sandbox *box, const expression_scope *scope, const char *xml)
{
    return expression_read(scope, prop_find(sandbox_read_xml(box, "<e>%s</e>", xml), "e"));
}

static void conditions_mean_the_same_in_models_and_pipelines(void **state)
{
    sandbox *box = *state;
    static const struct {
        bool holds;
        const char *xml;
    } cases[] = {
        { true, "" },
        { false, "<or/>" },
        { false, PROPERTY(on) PROPERTY(missing) },
        { true, ELEMENT("or", "<false/>" ELEMENT("not", PROPERTY(missing))) },
        { true, ELEMENT("greater-than", PROPERTY(ten) VALUE(9)) },
        { true, ELEMENT("equal", PROPERTY(ten) VALUE(10.0)) },
        { true, ELEMENT("less", PROPERTY(two) VALUE(2.5)) },
        { true, ELEMENT("less-equal", PROPERTY(two) VALUE(2)) },
        { false, ELEMENT("greater-than-equals", PROPERTY(two) PROPERTY(ten)) },
        { true, ELEMENT("equals", PROPERTY(tenth) VALUE(0.1)) },
        { true, ELEMENT("equals", PROPERTY(on) VALUE(1)) },
        { true, ELEMENT("equals", VALUE(True) PROPERTY(two)) },
        { true, ELEMENT("equals", VALUE(false) ELEMENT("not", PROPERTY(on))) },
        { true, ELEMENT("not-equals", PROPERTY(word) VALUE(abd)) },
        { true, ELEMENT("less-than", PROPERTY(word) VALUE(abd)) },
        { true, ELEMENT("equals", PROPERTY(word) VALUE(abd) ELEMENT("precision-value", "2")) },
        { true, ELEMENT("equals", PROPERTY(ten) VALUE(11) ELEMENT("precision-property", "two")) },
        { false, ELEMENT("equals", PROPERTY(ten) VALUE(12) ELEMENT("precision-value", "2")) },
        { true, ELEMENT("equals", ELEMENT("expression", ELEMENT("sqr", PROPERTY(two))) VALUE(4)) },
        { true, ELEMENT("less-equal", VALUE(2.0) "<glversion/>") },
        { true, ELEMENT("equal", VALUE(4.5) "<shader-language/>") },
        { true, ELEMENT("extension-supported", "GL_EXT_geometry_shader4") },
        { false, ELEMENT("extension-supported", "GL_NV_mesh_shader") },
    };
    for (int is_predicate = 0; is_predicate < 2; is_predicate++) {
        const expression_scope scope = scope_of(box, is_predicate);
        for (size_t i = 0; i < COUNT_OF(cases); i++)
            if (condition_holds(condition_of(box, &scope, cases[i].xml)) != cases[i].holds)
                fail_msg("wrong result for %s", cases[i].xml);
    }
    expect_quiet(box);
}

static void a_missing_property_is_empty_in_a_model_and_zero_in_a_pipeline(void **state)
{
    sandbox *box = *state;
    const expression_scope model = scope_of(box, false), pipeline = scope_of(box, true);
    const char *is_zero = ELEMENT("equals", PROPERTY(missing) VALUE(0));
    const char *is_negative = ELEMENT("less-than", PROPERTY(missing) VALUE(-5));
    assert_false(condition_holds(condition_of(box, &model, is_zero)));
    assert_true(condition_holds(condition_of(box, &model, is_negative)));
    assert_true(condition_holds(condition_of(box, &pipeline, is_zero)));
    assert_false(condition_holds(condition_of(box, &pipeline, is_negative)));
}

static void an_unknown_element_is_skipped_in_a_model_and_fails_a_pipeline(void **state)
{
    sandbox *box = *state;
    const expression_scope model = scope_of(box, false), pipeline = scope_of(box, true);
    const char *xml = ELEMENT("not", "\n<propety/>") VALUE(0);
    const expression *skipping = condition_of(box, &model, xml);
    assert_non_null(skipping);
    assert_true(condition_holds(skipping));
    expect_message(box, DIAG_WARNING, ".xml", 2, "did you mean 'property'");
    assert_null(condition_of(box, &pipeline, xml));
    expect_message(box, DIAG_ERROR, ".xml", 2, "did you mean 'property'");
}

static void formulas_compute(void **state)
{
    sandbox *box = *state;
    const struct {
        double value;
        const char *xml;
    } cases[] = {
        { 10 + 2 + 0, ELEMENT("sum", PROPERTY(ten) PROPERTY(two) PROPERTY(missing)) },
        { 10 - 2 - 1, ELEMENT("dif", PROPERTY(ten) PROPERTY(two) VALUE(1)) },
        { 10.0 / 4 * 2, ELEMENT("product", ELEMENT("div", VALUE(10) VALUE(4)) VALUE(2)) },
        { -1, ELEMENT("mod", VALUE(-7) VALUE(3)) },
        { 1024, ELEMENT("pow", PROPERTY(two) PROPERTY(ten)) },
        { 2, ELEMENT("min", VALUE(3) ELEMENT("max", VALUE(1) VALUE(2))) },
        { 0.5, ELEMENT("sin", ELEMENT("deg2rad", VALUE(30))) },
        { 90, ELEMENT("rad2deg", ELEMENT("atan2", VALUE(1) VALUE(0))) },
        { 0, ELEMENT("acos", VALUE(1.5)) },
        { 3, ELEMENT("clip", "<clipMin>1</clipMin><clipMax>3</clipMax>" PROPERTY(ten)) },
        { 15, ELEMENT("table", "<entry><ind>8</ind><dep>30</dep></entry>" PROPERTY(
                                   two) "<entry><dep>10</dep></entry>") },
    };
    const expression_scope scope = scope_of(box, false);
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_near(expression_value(formula_of(box, &scope, cases[i].xml)), cases[i].value, 1e-12);
    expect_quiet(box);
}

static void a_faulty_formula_is_refused_with_its_cause(void **state)
{
    sandbox *box = *state;
    static const char *const cases[][2] = {
        { "", "takes one operand" },
        { "<sum/>", "at least one" },
        { ELEMENT("div", VALUE(1)), "two operands, not 1" },
        { ELEMENT("equals", VALUE(1)), "two operands, not 1" },
        { ELEMENT("sin", VALUE(pi)), "must be a number" },
        { ELEMENT("sqroot", VALUE(1)), "did you mean 'sqrt'" },
        { ELEMENT("clip", VALUE(1)), "needs a <clipMin>" },
        { PROPERTY(a b), "not a property path" },
    };
    const expression_scope scope = scope_of(box, false);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        sandbox_forget_messages(box);
        assert_null(formula_of(box, &scope, cases[i][0]));
        expect_message(box, DIAG_ERROR, ".xml", 1, cases[i][1]);
    }
}

static void note_change(void *user, prop *changed)
{
    *(prop **)user = changed;
}

static void a_condition_is_live(void **state)
{
    sandbox *box = *state;
    const expression_scope scope = scope_of(box, true);
    const expression *condition = condition_of(box, &scope, ELEMENT("less", VALUE(1) PROPERTY(x)));
    prop *changed = NULL, *x = prop_find(scope.base, "x");
    expression_listen(box->memory, condition, note_change, &changed);
    assert_false(condition_holds(condition));
    prop_set_double(x, 2);
    assert_ptr_equal(changed, x);
    assert_true(condition_holds(condition));
}

static void a_table_is_sorted_and_level_beyond_its_ends(void **state)
{
    sandbox *box = *state;
    text_builder xml = { .memory = box->memory };
    text_append(&xml, "<entry><ind>3</ind><dep>-1</dep></entry>"); /* the later 3 wins */
    for (int x = 5; x >= 0; x--)
        text_appendf(&xml, "<entry><ind>%d</ind><dep>%d</dep></entry>", x, x * x);
    const interpolation *table =
        interpolation_read(box->memory, sandbox_read_xml(box, "%s", xml.text), box->load.diags);
    for (int x = 0; x < 5; x++)
        assert_near(interpolation_value(table, x + 0.25), x * x + 0.25 * (2 * x + 1), 1e-12);
    assert_near(interpolation_value(table, -1), 0, 0);
    assert_near(interpolation_value(table, 9), 25, 0);
    assert_near(interpolation_value(table, NAN), 0, 0);
    assert_near(interpolation_value(interpolation_read(box->memory, NULL, NULL), 1), 0, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(conditions_mean_the_same_in_models_and_pipelines),
        SANDBOX_TEST(a_missing_property_is_empty_in_a_model_and_zero_in_a_pipeline),
        SANDBOX_TEST(an_unknown_element_is_skipped_in_a_model_and_fails_a_pipeline),
        SANDBOX_TEST(formulas_compute),
        SANDBOX_TEST(a_faulty_formula_is_refused_with_its_cause),
        SANDBOX_TEST(a_condition_is_live),
        SANDBOX_TEST(a_table_is_sorted_and_level_beyond_its_ends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
