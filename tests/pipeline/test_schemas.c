/* The XML schemas accept what ships and what the engine knows, and reject slips. */
#include "stages/stages.h"
#include "support/sandbox.h"

#include <glob.h>
#include <libxml/xmlschemas.h>

#define PIPELINE "schemas/pipeline.xsd"
#define EFFECT "schemas/effect.xsd"

static void free_schema(void *schema)
{
    xmlSchemaFree(schema);
}

static xmlSchema *read_schema(sandbox *box, const char *path)
{
    xmlSchemaParserCtxt *parser = xmlSchemaNewParserCtxt(path);
    xmlSchema *schema = xmlSchemaParse(parser);
    xmlSchemaFreeParserCtxt(parser);
    assert_non_null(schema);
    arena_defer(box->memory, free_schema, schema);
    return schema;
}

PRINTF_LIKE(2, 3) static void ignore(void *user, const char *format, ...)
{
    (void)user, (void)format;
}

static void expect_validity(xmlSchema *schema, const char *path, bool is_valid)
{
    xmlSchemaValidCtxt *validator = xmlSchemaNewValidCtxt(schema);
    if (!is_valid)
        xmlSchemaSetValidErrors(validator, ignore, ignore, NULL);
    xmlDoc *document = xmlReadFile(path, NULL, XML_PARSE_NONET);
    assert_non_null(document);
    const int result = xmlSchemaValidateDoc(validator, document);
    xmlFreeDoc(document);
    xmlSchemaFreeValidCtxt(validator);
    if ((result == 0) != is_valid)
        fail_msg("%s is %s", path, is_valid ? "invalid" : "valid");
}

static void expect_all_valid(xmlSchema *schema, const char *pattern)
{
    glob_t found;
    assert_int_equal(glob(pattern, 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++)
        expect_validity(schema, found.gl_pathv[i], true);
    globfree(&found);
}

static void the_shipped_files_are_valid(void **state)
{
    expect_all_valid(read_schema(*state, PIPELINE), "pipelines/*.xml");
    expect_all_valid(read_schema(*state, EFFECT), "effects/*.eff");
}

static void every_type_and_format_of_the_engine_is_valid(void **state)
{
    sandbox *box = *state;
    text_builder xml = { .memory = box->memory };
    for (const step_type *const *type = step_types; *type; type++) {
        if ((*type)->roles & AS_STAGE)
            text_appendf(&xml, "<stage><type>%s</type></stage>\n", (*type)->name);
        if ((*type)->roles & AS_PASS)
            text_appendf(&xml, "<stage><pass><type>%s</type></pass></stage>\n", (*type)->name);
    }
    for (const pixel_format *format = pixel_formats; format->name; format++)
        text_appendf(&xml, "<buffer><internal-format>%s</internal-format></buffer>\n",
                     format->name);
    for (const keyword *mode = wrap_modes; mode->word; mode++)
        text_appendf(&xml, "<buffer><wrap-mode>%s</wrap-mode></buffer>\n", mode->word);
    text_append(&xml, "<buffer><internal-format>0x8058</internal-format></buffer>");
    expect_validity(read_schema(box, PIPELINE),
                    sandbox_write_xml(box, "all.xml", "%s", text_of(&xml)), true);
}

static void slips_in_a_pipeline_are_invalid(void **state)
{
    static const char *const slips[] = {
        "<bufer/>",
        "<buffer><internal-format>rgba9</internal-format></buffer>",
        "<buffer><name>a</name><name>b</name></buffer>",
        "<buffer><keep>perhaps</keep></buffer>",
        "<buffer><scale-factor>0</scale-factor></buffer>",
        "<stage><type>fulscreen</type></stage>",
        "<stage><order-num>first</order-num></stage>",
        "<stage><pass><type>geometry</type></pass></stage>",
        "<stage><attachment><component>colour0</component></attachment></stage>",
        "<stage><condition><propety>/a</propety></condition></stage>",
        "<stage><effect><tecnique/></effect></stage>",
    };
    xmlSchema *schema = read_schema(*state, PIPELINE);
    for (size_t i = 0; i < COUNT_OF(slips); i++)
        expect_validity(schema, sandbox_write_xml(*state, "slip.xml", "%s", slips[i]), false);
}

static void slips_in_an_effect_are_invalid(void **state)
{
    static const char *const slips[] = {
        "<blnd/>",
        "<blend><sorce>one</sorce></blend>",
        "<program><pixel-shader>a.frag</pixel-shader></program>",
        "<uniform><type>vec3</type></uniform>",
        "<uniform n='first'/>",
        "<texture-unit><image><uses>a</uses></image></texture-unit>",
    };
    xmlSchema *schema = read_schema(*state, EFFECT);
    for (size_t i = 0; i < COUNT_OF(slips); i++)
        expect_validity(schema,
                        sandbox_write_xml(*state, "slip.eff",
                                          "<technique><pass>%s</pass></technique>", slips[i]),
                        false);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(the_shipped_files_are_valid),
        SANDBOX_TEST(every_type_and_format_of_the_engine_is_valid),
        SANDBOX_TEST(slips_in_a_pipeline_are_invalid),
        SANDBOX_TEST(slips_in_an_effect_are_invalid),
    };
    return cmocka_run_group_tests_name("schemas", tests, NULL, NULL);
}
