/* The elements of a pass that set state. */
#include "effect/reader.h"

#include "base/text.h"

enum { TRANSPARENT_BIN = 10 };

static const keyword blend_factors[] = {
    { "zero", GL_ZERO },
    { "one", GL_ONE },
    { "src-color", GL_SRC_COLOR },
    { "src-alpha", GL_SRC_ALPHA },
    { "dst-color", GL_DST_COLOR },
    { "dst-alpha", GL_DST_ALPHA },
    { "constant-color", GL_CONSTANT_COLOR },
    { "constant-alpha", GL_CONSTANT_ALPHA },
    { "one-minus-src-color", GL_ONE_MINUS_SRC_COLOR },
    { "one-minus-src-alpha", GL_ONE_MINUS_SRC_ALPHA },
    { "one-minus-dst-color", GL_ONE_MINUS_DST_COLOR },
    { "one-minus-dst-alpha", GL_ONE_MINUS_DST_ALPHA },
    { "one-minus-constant-color", GL_ONE_MINUS_CONSTANT_COLOR },
    { "one-minus-constant-alpha", GL_ONE_MINUS_CONSTANT_ALPHA },
    { "src-alpha-saturate", GL_SRC_ALPHA_SATURATE },
    { NULL, 0 },
};

static const keyword comparisons[] = {
    { "never", GL_NEVER },          { "less", GL_LESS },
    { "equal", GL_EQUAL },          { "lequal", GL_LEQUAL },
    { "greater", GL_GREATER },      { "notequal", GL_NOTEQUAL },
    { "gequal", GL_GEQUAL },        { "always", GL_ALWAYS },
    { "less-or-equal", GL_LEQUAL }, { "greater-or-equal", GL_GEQUAL },
    { "not-equal", GL_NOTEQUAL },   { NULL, 0 },
};

/* For an element that may be a plain flag, or have a <mode> among its children. */
static bool is_switched_on(pass_reader *reader, const prop *node, bool *has_details)
{
    const prop *value = parameter_value_of(reader, node);
    *has_details = value && value->children.count;
    if (*has_details)
        return parameter_flag(reader, value, "mode", true);
    return *prop_string(value) && field_flag(reader->diags, value, false);
}

static void read_blend(pass_reader *reader, const prop *node, pass *out)
{
    struct blend_state *blend = &out->state.blend;
    bool has_details = false;
    blend->enabled = is_switched_on(reader, node, &has_details);
    if (!has_details)
        return;
    const GLenum source = parameter_keyword(reader, node, "source", blend_factors, GL_SRC_ALPHA);
    const GLenum destination =
        parameter_keyword(reader, node, "destination", blend_factors, GL_ONE_MINUS_SRC_ALPHA);
    blend->source_rgb = parameter_keyword(reader, node, "source-rgb", blend_factors, source);
    blend->source_alpha = parameter_keyword(reader, node, "source-alpha", blend_factors, source);
    blend->destination_rgb =
        parameter_keyword(reader, node, "destination-rgb", blend_factors, destination);
    blend->destination_alpha =
        parameter_keyword(reader, node, "destination-alpha", blend_factors, destination);
}

static void read_alpha_test(pass_reader *reader, const prop *node, pass *out)
{
    static const keyword operators[] = { { "<", GL_LESS },      { "==", GL_EQUAL },
                                         { "<=", GL_LEQUAL },   { ">", GL_GREATER },
                                         { "!=", GL_NOTEQUAL }, { ">=", GL_GEQUAL },
                                         { "<", GL_NEVER },     { NULL, 0 } };
    bool has_details = false;
    reader->wants.alpha_test = NULL;
    if (!is_switched_on(reader, node, &has_details) || !has_details)
        return;
    const GLenum comparison = parameter_keyword(reader, node, "comparison", comparisons, GL_ALWAYS);
    const double reference = parameter_number(reader, node, "reference", 1);
    reader->wants.alpha_test = keyword_word(operators, comparison);
    out->alpha_reference = (float)reference;
    if (comparison == GL_NEVER)
        out->alpha_reference = -1;
    else if (comparison == GL_GREATER && reference == 1)
        out->alpha_reference = 0.01F; /* what FlightGear makes of a test that nothing could pass */
}

static void read_depth(pass_reader *reader, const prop *node, pass *out)
{
    out->state.depth = (struct depth_state){
        .enabled = parameter_flag(reader, node, "enabled", true),
        .writes = parameter_flag(reader, node, "write-mask", true),
        .function = parameter_keyword(reader, node, "function", comparisons, GL_LESS),
        .near = (float)parameter_number(reader, node, "near", 0),
        .far = (float)parameter_number(reader, node, "far", 1),
    };
    out->tests_depth_on_quad = prop_child(node, "function", 0) != NULL;
}

static void read_stencil(pass_reader *reader, const prop *node, pass *out)
{
    static const keyword actions[] = { { "keep", GL_KEEP },
                                       { "zero", GL_ZERO },
                                       { "replace", GL_REPLACE },
                                       { "invert", GL_INVERT },
                                       { "increase", GL_INCR },
                                       { "increase-wrap", GL_INCR_WRAP },
                                       { "decrease", GL_DECR },
                                       { "decrease-wrap", GL_DECR_WRAP },
                                       { NULL, 0 } };
    out->state.stencil = (struct stencil_state){
        .enabled = parameter_flag(reader, node, "mode", true),
        .mask = (GLuint)(int64_t)dclamp(parameter_number(reader, node, "mask", -1), -1, UINT32_MAX),
        .reference = (GLint)dclamp(parameter_number(reader, node, "value", 0), 0, UINT8_MAX),
        .function = parameter_keyword(reader, node, "function", comparisons, GL_ALWAYS),
        .on_fail = parameter_keyword(reader, node, "stencil-fail", actions, GL_KEEP),
        .on_depth_fail = parameter_keyword(reader, node, "z-fail", actions, GL_KEEP),
        .on_pass = parameter_keyword(reader, node, "pass", actions, GL_KEEP),
    };
}

static void read_material(pass_reader *reader, const prop *node, pass *out)
{
    static const keyword modes[] = { { "off", 0 },
                                     { "ambient", TRACKS_AMBIENT },
                                     { "diffuse", TRACKS_DIFFUSE },
                                     { "ambient-and-diffuse", TRACKS_AMBIENT | TRACKS_DIFFUSE },
                                     { "specular", TRACKS_SPECULAR },
                                     { "emissive", TRACKS_EMISSION },
                                     { NULL, 0 } };
    surface_colors *colors = &out->colors;
    *colors = (surface_colors){
        { 0.2F, 0.2F, 0.2F, 1 }, { 0.8F, 0.8F, 0.8F, 1 }, { 0, 0, 0, 1 }, { 0, 0, 0, 1 }, 0
    };
    const struct {
        const char *name, *front;
        float *color;
    } parts[] = { { "ambient", "ambient-front", colors->ambient },
                  { "diffuse", "diffuse-front", colors->diffuse },
                  { "specular", "specular-front", colors->specular },
                  { "emissive", "emissive-front", colors->emission } };
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        parameter_color(reader, node, parts[i].name, parts[i].color);
        parameter_color(reader, node, parts[i].front, parts[i].color);
    }
    const double shininess = parameter_number(reader, node, "shininess", 0);
    colors->shininess =
        (float)dclamp(parameter_number(reader, node, "shininess-front", shininess), 0, 128);
    reader->wants.color_mode = parameter_keyword(reader, node, "color-mode", modes, 0);
}

static void read_render_bin(pass_reader *reader, const prop *node, pass *out)
{
    static const keyword kinds[] = { { "RenderBin", 0 }, { "DepthSortedBin", 1 }, { NULL, 0 } };
    if (!parameter_value(reader, node, "bin-number"))
        return;
    out->bin = (int)dclamp(parameter_number(reader, node, "bin-number", 0), -1e6, 1e6);
    out->is_sorted = parameter_keyword(reader, node, "bin-name", kinds, 0);
}

static unsigned word_of(pass_reader *reader, const prop *node, const keyword *table)
{
    const prop *value = parameter_value_of(reader, node);
    return field_keyword(reader->diags, *prop_string(value) ? value : NULL, table, table->value);
}

static bool flag_of(pass_reader *reader, const prop *node, bool fallback)
{
    const prop *value = parameter_value_of(reader, node);
    return field_flag(reader->diags, *prop_string(value) ? value : NULL, fallback);
}

static void read_rendering_hint(pass_reader *reader, const prop *node, pass *out)
{
    static const keyword hints[] = {
        { "default", 0 }, { "opaque", 0 }, { "transparent", 1 }, { NULL, 0 }
    };
    out->is_sorted = word_of(reader, node, hints);
    out->bin = out->is_sorted ? TRANSPARENT_BIN : 0;
}

static void read_cull_face(pass_reader *reader, const prop *node, pass *out)
{
    static const keyword faces[] = { { "off", GL_NONE },
                                     { "front", GL_FRONT },
                                     { "back", GL_BACK },
                                     { "front-back", GL_FRONT_AND_BACK },
                                     { NULL, 0 } };
    out->state.raster.cull = word_of(reader, node, faces);
}

static void read_shade_model(pass_reader *reader, const prop *node, pass *out)
{
    static const keyword models[] = { { "smooth", 0 }, { "flat", 1 }, { NULL, 0 } };
    (void)out;
    reader->wants.is_flat = word_of(reader, node, models);
}

static void read_lighting(pass_reader *reader, const prop *node, pass *out)
{
    (void)out;
    reader->wants.is_unlit = !flag_of(reader, node, true);
}

static void read_two_side(pass_reader *reader, const prop *node, pass *out)
{
    (void)out;
    reader->wants.has_two_sided_color = flag_of(reader, node, false);
}

static void read_color_mask(pass_reader *reader, const prop *node, pass *out)
{
    float mask[4] = { 1, 1, 1, 1 };
    parameter_color(reader, node->parent, node->name, mask);
    for (int i = 0; i < 4; i++)
        out->state.color_mask[i] = mask[i] > 0;
}

/* Core GL has one mode for both sides: it is that of the side which is not culled. */
static void read_polygon_mode(pass_reader *reader, const prop *node, pass *out)
{
    static const keyword modes[] = {
        { "fill", GL_FILL }, { "line", GL_LINE }, { "point", GL_POINT }, { NULL, 0 }
    };
    const GLenum front = parameter_keyword(reader, node, "front", modes, GL_FILL);
    const GLenum back = parameter_keyword(reader, node, "back", modes, GL_FILL);
    out->state.raster.polygon_mode = out->state.raster.cull == GL_FRONT ? back : front;
}

static void read_polygon_offset(pass_reader *reader, const prop *node, pass *out)
{
    out->state.raster.offset_factor = (float)parameter_number(reader, node, "factor", 0);
    out->state.raster.offset_units = (float)parameter_number(reader, node, "units", 0);
}

static void read_point(pass_reader *reader, const prop *node, pass *out)
{
    out->state.raster.point_size =
        (float)dclamp(parameter_number(reader, node, "size", 1), 0.1, 1024);
}

static void read_program_point_size(pass_reader *reader, const prop *node, pass *out)
{
    out->state.raster.program_point_size = flag_of(reader, node, false);
}

static void read_alpha_to_coverage(pass_reader *reader, const prop *node, pass *out)
{
    out->state.raster.alpha_to_coverage = flag_of(reader, node, false);
}

static const struct state_element {
    const char *name;
    void (*read)(pass_reader *reader, const prop *node, pass *out);
    const char *children; /* NULL if it is a plain value */
} elements[] = {
    { "blend", read_blend,
      "use active mode source destination source-rgb destination-rgb source-alpha "
      "destination-alpha condition" },
    { "alpha-test", read_alpha_test, "use active mode comparison reference condition" },
    { "depth", read_depth, "use active enabled function write-mask near far" },
    { "stencil", read_stencil, "use active mode function value mask stencil-fail z-fail pass" },
    { "material", read_material,
      "use active ambient diffuse specular emissive shininess color-mode color-mode-uniform "
      "ambient-front diffuse-front specular-front emissive-front shininess-front ambient-back "
      "diffuse-back specular-back emissive-back shininess-back" },
    { "render-bin", read_render_bin, "use active bin-number bin-name" },
    { "polygon-mode", read_polygon_mode, "use active front back" },
    { "polygon-offset", read_polygon_offset, "use active factor units" },
    { "point", read_point, "use active size min-size max-size attenuation" },
    { "rendering-hint", read_rendering_hint, NULL },
    { "cull-face", read_cull_face, NULL },
    { "shade-model", read_shade_model, NULL },
    { "lighting", read_lighting, NULL },
    { "color-mask", read_color_mask, NULL },
    { "vertex-program-two-side", read_two_side, NULL },
    { "vertex-program-point-size", read_program_point_size, NULL },
    { "alpha-to-coverage", read_alpha_to_coverage, NULL },
};

void list_state_elements(text_builder *names)
{
    for (size_t i = 0; i < COUNT_OF(elements); i++)
        text_appendf(names, " %s", elements[i].name);
}

void read_state(pass_reader *reader, const prop *node, pass *out)
{
    for (size_t i = 0; i < COUNT_OF(elements); i++) {
        const struct state_element *element = &elements[i];
        if (!text_equal(element->name, node->name))
            continue;
        const prop *group = element->children ? parameter_follow(reader, node) : node;
        if (element->children)
            check_elements(reader, node, element->children);
        if (group && parameter_flag(reader, group, "active", true))
            element->read(reader, group, out);
    }
}
