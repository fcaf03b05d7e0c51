#include "props/xml.h"
#include "support/sandbox.h"

static prop *read_bytes(sandbox *box, const char *bytes, size_t size)
{
    return prop_read_text(&box->load, sandbox_path(box, "main.xml"), bytes, size);
}

static prop *read_document(sandbox *box, const char *text)
{
    return read_bytes(box, text, strlen(text));
}

static void expect_text(const prop *root, const char *path, const char *text)
{
    assert_string_equal(prop_get_string(root, path, "(absent)"), text);
}

static void expect_refusal(sandbox *box, const char *elements, int line, const char *words)
{
    sandbox_forget_messages(box);
    assert_null(prop_read_file(&box->load, sandbox_write_xml(box, "main.xml", "%s", elements),
                               (src_loc){ 0 }));
    expect_message(box, DIAG_ERROR, "main.xml", line, words);
}

static const char *repeated(const sandbox *box, const char *text, int count)
{
    text_builder all = { .memory = box->memory };
    while (count--)
        text_append(&all, text);
    return text_of(&all);
}

static void elements_become_typed_numbered_nodes(void **state)
{
    sandbox *box = *state;
    const prop *root = sandbox_read_xml(
        box, "<a> one </a><a n ='5'>six</a><a>seven</a><a n='0'>first</a>"
             "<b type='bool' description='On?' userarchive='y'> True </b>"
             "<c type='double'>0.5f</c><d>&lt;<![CDATA[&]]>&#233;</d><e>stray<f/>text</e>");
    expect_quiet(box);
    expect_text(root, "a", "first");
    expect_text(root, "a[6]", "seven");
    expect_text(root, "b", "true");
    assert_string_equal(prop_find(root, "b")->description, "On?");
    expect_text(root, "c", "0.5");
    expect_text(root, "d", "<&\xc3\xa9");
    assert_int_equal(prop_type_of(prop_find(root, "e")), PROP_NONE);
}

static void nodes_keep_their_lines_however_far_down(void **state)
{
    sandbox *box = *state;
    const prop *root = sandbox_read_xml(
        box,
        "\n<tall\n n='0'\n><x/></tall>\r\n<code>\n<!-- \n --><![CDATA[\n  x\n y]]></code>%s<far/>",
        repeated(box, "\n", 70000));
    assert_int_equal(prop_find(root, "tall")->at.line, 2);
    assert_int_equal(prop_find(root, "code")->at.line, 8);
    assert_int_equal(prop_find(root, "far")->at.line, 70009);
}

static void a_file_merges_over_its_include_or_follows_an_omitted_one(void **state)
{
    sandbox *box = *state;
    sandbox_write_xml(box, "parts/base.xml", "\n<s><a type='int'>1</a><b>2</b></s>");
    const prop *root = sandbox_read_xml(
        box, "<over include='Parts\\base.xml'><s><a>3.5</a></s></over>"
             "<after><s/><x include='parts/base.xml' omit-node='y'/><s>last</s></after>");
    expect_text(root, "over/s/a", "3");
    expect_text(root, "over/s/b", "2");
    assert_true(text_ends_with_nocase(prop_find(root, "over/s/b")->at.file, "base.xml"));
    assert_int_equal(prop_find(root, "over/s/b")->at.line, 2);
    expect_text(root, "after/s[1]/b", "2");
    expect_text(root, "after/s[2]", "last");
    assert_null(prop_find(root, "after/x"));
}

static void an_alias_starts_at_itself_and_may_come_first(void **state)
{
    const prop *root = sandbox_read_xml(
        *state, "<axis><x alias='../../params/k'>ignored</x></axis><params><k>4</k></params>");
    expect_text(root, "axis/x", "4");
}

static void any_encoding_reads_alike(void **state)
{
    sandbox *box = *state;
    static const char *const documents[] = {
        "\xef\xbb\xbf<PropertyList><a>\xc2\xb0</a></PropertyList>",
        "<PropertyList><a>\xb0</a></PropertyList>",
        "\r\n<?xml version='1.0' encoding='UTF-16'?><PropertyList><a>\xc2\xb0</a></PropertyList>",
        "<?xml version='1.0' encoding='KOI8-R'?><PropertyList><a>\x9c</a></PropertyList>",
        ("<!DOCTYPE PropertyList SYSTEM 'absent.dtd' [<!ENTITY deg '&#176;'>]>"
         "<PropertyList xmlns='urn:x' xmlns:xsi='urn:y'><a xsi:type='z'>&deg;</a></PropertyList>"),
    };
    for (size_t i = 0; i < COUNT_OF(documents); i++)
        expect_text(read_document(box, documents[i]), "a", "\xc2\xb0");

    const size_t length = strlen(documents[1]);
    char *wide = arena_alloc(box->memory, length, 2);
    for (size_t i = 0; i < length; i++)
        wide[2 * i] = documents[1][i];
    expect_text(read_bytes(box, wide, 2 * length), "a", "\xc2\xb0");
    expect_quiet(box);
}

static void faults_are_named_at_their_lines(void **state)
{
    sandbox *box = *state;
    expect_refusal(box, "<a>\n</b>", 2, "malformed XML");
    expect_refusal(box, "\n<a>&nbsp;</a>", 2, "nbsp");
    expect_refusal(box, "\n<a type='flaot'>1</a>", 2, "did you mean 'float'");
    expect_refusal(box, "<a n='-1'/>", 1, "whole number");
    expect_refusal(box, "<a n='4294967296'/>", 1, "whole number");
    expect_refusal(box, "<a alias='../b'/>\n<b alias='../a'/>", 2, "back to itself");
    expect_refusal(box, "<a alias='../../b'/>", 1, "above the root");
    expect_refusal(box, "<a omit-node='yes'/>", 1, "y or n");
    expect_refusal(box, "\n\n<a include='mian.xml'/>", 3, "did you mean 'main.xml'");
    expect_refusal(box, "<a include='main.xml'/>", 1, "cycle");
    expect_refusal(box, repeated(box, "<a>", 1000), 1, "nested more than");
    assert_null(read_document(box, "\n<html/>"));
    expect_message(box, DIAG_ERROR, "main.xml", 2, "not <PropertyList>");
    assert_null(read_document(box, " \n"));
    expect_message(box, DIAG_ERROR, "main.xml", 1, "empty");
}

static void slips_are_warnings(void **state)
{
    sandbox *box = *state;
    const prop *root = sandbox_read_xml(box, "<a typ='int'>1</a>\n<b type='double'>1,5</b>");
    expect_message(box, DIAG_WARNING, ".xml", 1, "did you mean 'type'");
    expect_message(box, DIAG_WARNING, ".xml", 2, "'1,5'");
    assert_false(prop_is_number(prop_find(root, "b")));
}

static void includes_cannot_multiply_without_end(void **state)
{
    sandbox *box = *state;
    enum { LEVELS = 25 };
    const char *path = sandbox_write_xml(box, "0.xml", "<a/>");
    for (int i = 0; i < LEVELS; i++)
        path = sandbox_write_xml(box, arena_printf(box->memory, "%d.xml", i + 1),
                                 "<a include='%d.xml'/><b include='%d.xml'/>", i, i);
    assert_null(prop_read_file(&box->load, path, (src_loc){ 0 }));
    expect_message(box, DIAG_ERROR, NULL, 0, "too many includes");
}

static void entities_neither_explode_nor_read_files(void **state)
{
    sandbox *box = *state;
    text_builder nest = { .memory = box->memory };
    for (int i = 1; i <= 30; i++)
        text_appendf(&nest, "<!ENTITY e%d '&e%d;&e%d;'>", i, i - 1, i - 1);
    const char *const declarations[] = {
        arena_printf(box->memory, "<!ENTITY e0 'ha'>%s", nest.text),
        arena_printf(box->memory, "<!ENTITY e0 ''>%s", nest.text),
        arena_printf(box->memory, "<!ENTITY e30 '%s'>", repeated(box, "wide", 10000)),
        arena_printf(box->memory, "<!ENTITY e30 SYSTEM '%s'>", sandbox_write(box, "other", "x")),
    };
    for (size_t i = 0; i < COUNT_OF(declarations); i++) {
        sandbox_forget_messages(box);
        assert_null(read_document(
            box, arena_printf(box->memory, "<!DOCTYPE a [%s]><PropertyList>%s</PropertyList>",
                              declarations[i], repeated(box, "<a>&e30;</a>", 200))));
        expect_message(box, DIAG_ERROR, "main.xml", 1, "entit");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(elements_become_typed_numbered_nodes),
        SANDBOX_TEST(nodes_keep_their_lines_however_far_down),
        SANDBOX_TEST(a_file_merges_over_its_include_or_follows_an_omitted_one),
        SANDBOX_TEST(an_alias_starts_at_itself_and_may_come_first),
        SANDBOX_TEST(any_encoding_reads_alike),
        SANDBOX_TEST(faults_are_named_at_their_lines),
        SANDBOX_TEST(slips_are_warnings),
        SANDBOX_TEST(includes_cannot_multiply_without_end),
        SANDBOX_TEST(entities_neither_explode_nor_read_files),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
