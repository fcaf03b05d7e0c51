/* What passes between stages: the built-in varyings become ordinary ones. */
#include "gpu/glsl/legacy/steps.h"

enum { TEXTURE_UNITS = 8, COLOR_OUTPUTS = 8, NEWEST_LAX_VERSION = 140 };

#define TEXTURE_COORDINATE(unit)                            \
    {                                                       \
        "vec4", "TexCoord" #unit, "vec4(0, 0, 0, 1)", false \
    }

/* gl_NAME becomes chiaro_NAME, and chiaro_NAMEIn on its way into an old geometry shader. */
static const struct {
    const char *type, *name;
    const char *unwritten; /* what is read if the stage before does not write it */
    bool is_color;
} varyings[] = {
    /* clang-format off */
    TEXTURE_COORDINATE(0), TEXTURE_COORDINATE(1), TEXTURE_COORDINATE(2), TEXTURE_COORDINATE(3),
    TEXTURE_COORDINATE(4), TEXTURE_COORDINATE(5), TEXTURE_COORDINATE(6), TEXTURE_COORDINATE(7),
    /* clang-format on */
    { "vec4", "FrontColor", "vec4(1)", true },
    { "vec4", "BackColor", "vec4(1)", true },
    { "vec4", "FrontSecondaryColor", "vec4(0, 0, 0, 1)", true },
    { "vec4", "BackSecondaryColor", "vec4(0, 0, 0, 1)", true },
    { "float", "FogFragCoord", "0.0", false },
};

/* Bit i stands for varyings[i], or for colour output i. */
typedef unsigned slot_set;

typedef struct unit_use {
    slot_set read, written, colors;
} unit_use;

typedef struct stage_link {
    arena *memory;
    const program_desc *desc;
    diag_sink *diags;
    shader_stage stage;
    outline declared;
    map provided;              /* the outputs of the stage before */
    bool follows_legacy;       /* that stage has old code */
    bool is_last;              /* the rasteriser follows */
    const char *output_ending; /* "In" before an old geometry shader */
    bool indexes_outputs;      /* a subscript of gl_TexCoord or gl_FragData is computed */
    int vertices_in;
} stage_link;

static int find_varying(const char *name, const char *ending)
{
    for (size_t i = 0; i < COUNT_OF(varyings); i++)
        if (text_starts_with(name, varyings[i].name) &&
            text_equal(name + strlen(varyings[i].name), ending))
            return (int)i;
    return -1;
}

static const char *varying_name(const stage_link *link, int slot, const char *ending)
{
    return arena_printf(link->memory, "chiaro_%s%s", varyings[slot].name, ending);
}

static const char *read_varying(const stage_link *link, unit_use *use, int slot)
{
    use->read |= 1U << slot;
    return varying_name(link, slot, link->stage == SHADER_GEOMETRY ? "In" : "");
}

static const char *written_varying(const stage_link *link, unit_use *use, int slot)
{
    use->written |= 1U << slot;
    return varying_name(link, slot, link->output_ending);
}

static void replace_through(token *first, token *last, const char *text)
{
    tokens_erase((token_span){ first, last + 1 });
    token_edit(first, text);
}

/* The output at `location`: the one that 4.50 code of the program declares there, or ours. */
static const char *color_output(const stage_link *link, int location)
{
    ARRAY_EACH(each, &link->declared)
        if (each->kind == DECLARES_VARIABLE && each->storage == STORAGE_OUT &&
            token_is(each->type, "vec4") && !declaration_is_array(each) &&
            declaration_layout(each, "location", -1) == location)
            return each->name->text;
    return arena_printf(link->memory, "chiaro_FragData%d", location);
}

static const char *face_color(const stage_link *link, unit_use *use, const char *kind)
{
    const int front = find_varying(arena_printf(link->memory, "Front%s", kind), ""),
              back = front + 1;
    if (!link->desc->two_sided_color || !map_get(&link->provided, varying_name(link, back, "")))
        return read_varying(link, use, front);
    return arena_printf(link->memory, "(gl_FrontFacing ? %s : %s)", read_varying(link, use, front),
                        read_varying(link, use, back));
}

static const char *all_texture_coordinates(const stage_link *link, unit_use *use)
{
    text_builder array = { .memory = link->memory };
    for (int i = 0; i < TEXTURE_UNITS; i++)
        text_appendf(&array, "%s%s", i ? ", " : "vec4[](", read_varying(link, use, i));
    text_append(&array, ")");
    return text_of(&array);
}

static void translate_in_fragment(const stage_link *link, token_span code, token *at, unit_use *use)
{
    token *close = legacy_subscript_end(code, at);
    const int subscript = legacy_constant_subscript(close, TEXTURE_UNITS);
    if (token_is(at, "gl_TexCoord") && subscript >= 0) {
        replace_through(at, close, read_varying(link, use, subscript));
    } else if (token_is(at, "gl_TexCoord")) {
        token_edit(at, all_texture_coordinates(link, use));
    } else if (token_is(at, "gl_Color") || token_is(at, "gl_SecondaryColor")) {
        token_edit(at, face_color(link, use, at->text + strlen("gl_")));
    } else if (token_is(at, "gl_FogFragCoord")) {
        token_edit(at, read_varying(link, use, find_varying("FogFragCoord", "")));
    } else if (token_is(at, "gl_FragColor")) {
        use->colors |= 1;
        token_edit(at, link->indexes_outputs ? "chiaro_FragData[0]" : color_output(link, 0));
    } else if (token_is(at, "gl_FragData") && link->indexes_outputs) {
        use->colors |= 1;
        token_edit(at, "chiaro_FragData");
    } else if (token_is(at, "gl_FragData") && subscript >= 0) {
        use->colors |= 1U << subscript;
        replace_through(at, close, color_output(link, subscript));
    }
}

static void translate_output(const stage_link *link, token_span code, token *at, unit_use *use)
{
    token *close = legacy_subscript_end(code, at);
    const int subscript = legacy_constant_subscript(close, TEXTURE_UNITS);
    const int slot = find_varying(at->text + strlen("gl_"), "");
    if (token_is(at, "gl_TexCoord") && link->indexes_outputs) {
        use->written |= (1U << TEXTURE_UNITS) - 1;
        token_edit(at, "chiaro_TexCoords");
    } else if (token_is(at, "gl_TexCoord") && subscript >= 0) {
        replace_through(at, close, written_varying(link, use, subscript));
    } else if (slot >= TEXTURE_UNITS) {
        token_edit(at, written_varying(link, use, slot));
    }
}

/* The inputs of EXT_geometry_shader4. */
static void translate_geometry_input(const stage_link *link, token_span code, token *at,
                                     unit_use *use)
{
    token *vertex_end = legacy_subscript_end(code, at);
    const int slot = find_varying(at->text + strlen("gl_"), "In");
    if (token_is(at, "gl_VerticesIn")) {
        token_edit(at, arena_printf(link->memory, "%d", link->vertices_in));
    } else if (word_is_among(at->text, "gl_PositionIn gl_PointSizeIn")) {
        if (vertex_end)
            token_edit(vertex_end,
                       token_is(at, "gl_PositionIn") ? "].gl_Position" : "].gl_PointSize");
        token_edit(at, "gl_in");
    } else if (slot >= TEXTURE_UNITS) {
        token_edit(at, read_varying(link, use, slot));
    } else if (token_is(at, "gl_TexCoordIn")) {
        token *close = vertex_end ? legacy_subscript_end(code, vertex_end) : NULL;
        const int subscript = legacy_constant_subscript(close, TEXTURE_UNITS);
        if (subscript < 0) {
            diag_error(link->diags, at->at,
                       "the second subscript of gl_TexCoordIn must be a number from 0 to 7");
            return;
        }
        token_edit(at, read_varying(link, use, subscript));
        tokens_erase((token_span){ vertex_end + 1, close + 1 });
    }
}

static unit_use translate_unit(const stage_link *link, draft_unit *unit)
{
    unit_use use = { 0 };
    const token_span code = tokens_all(&unit->code);
    for (token *at = code.begin; at < code.end; at++) {
        if (at->kind != TOKEN_WORD)
            continue;
        const int own = *link->output_ending && text_starts_with(at->text, "chiaro_")
                            ? find_varying(at->text + strlen("chiaro_"), "")
                            : -1;
        if (own >= 0)
            at->text = varying_name(link, own, link->output_ending);
        if (!at->legacy || !text_starts_with(at->text, "gl_"))
            continue;
        if (link->stage == SHADER_FRAGMENT)
            translate_in_fragment(link, code, at, &use);
        else
            translate_output(link, code, at, &use);
        if (link->stage == SHADER_GEOMETRY && at->kind == TOKEN_WORD)
            translate_geometry_input(link, code, at, &use);
    }
    return use;
}

static void declare_input(const stage_link *link, const draft_unit *unit, int slot,
                          text_builder *out)
{
    const bool per_vertex = link->stage == SHADER_GEOMETRY;
    const char *type = varyings[slot].type, *unwritten = varyings[slot].unwritten;
    const char *name = varying_name(link, slot, per_vertex ? "In" : "");
    if (map_get(&link->provided, name)) {
        const bool flat = varyings[slot].is_color && link->desc->flat_color && !per_vertex;
        text_appendf(out, "%s in %s %s%s;", flat ? "flat" : "", type, name, per_vertex ? "[]" : "");
        return;
    }
    if (!link->follows_legacy)
        diag_warning(link->diags, unit->origin.at,
                     "this shader reads an old built-in varying, but no vertex shader declares "
                     "'out %s %s'",
                     type, varying_name(link, slot, ""));
    text_appendf(out, "const %s %s%s", type, name, per_vertex ? "[] = {" : " = ");
    for (int i = 0; i < (per_vertex ? link->vertices_in : 1); i++)
        text_appendf(out, "%s%s", i ? ", " : "", unwritten);
    text_append(out, per_vertex ? "};" : ";");
}

static const char *declarations_for(const stage_link *link, const draft_unit *unit, unit_use use)
{
    text_builder out = { .memory = link->memory };
    for (int slot = 0; slot < (int)COUNT_OF(varyings); slot++) {
        if (use.read >> slot & 1)
            declare_input(link, unit, slot, &out);
        if (use.written >> slot & 1)
            text_appendf(&out, "out %s %s;", varyings[slot].type,
                         varying_name(link, slot, link->output_ending));
    }
    if (link->indexes_outputs && use.written)
        text_appendf(&out, "vec4 chiaro_TexCoords[%d];", TEXTURE_UNITS);
    if (link->indexes_outputs && use.colors)
        text_appendf(&out, "layout(location = 0) out vec4 chiaro_FragData[%d];", COLOR_OUTPUTS);
    for (int i = 0; !link->indexes_outputs && i < COLOR_OUTPUTS; i++)
        if (use.colors >> i & 1)
            text_appendf(&out, "layout(location = %d) out vec4 %s;", i, color_output(link, i));
    return text_of(&out);
}

/* What GL did to a vertex after the shader. */
static const char *vertex_ending(const stage_link *link, slot_set written)
{
    text_builder out = { .memory = link->memory };
    for (int slot = 0; slot < (int)COUNT_OF(varyings); slot++) {
        const char *name = varying_name(link, slot, link->output_ending);
        if ((written >> slot & 1) && varyings[slot].is_color && link->is_last)
            text_appendf(&out, "%s = clamp(%s, 0.0, 1.0);", name, name);
        if ((written >> slot & 1) && slot < TEXTURE_UNITS && link->indexes_outputs)
            text_appendf(&out, "%s = chiaro_TexCoords[%d];", name, slot);
    }
    return text_of(&out);
}

static void end_before_emitting(draft_unit *unit, arena *memory, const char *ending)
{
    ARRAY_EACH(each, &unit->code)
        if (token_is(each, "EmitVertex"))
            each->text = OLD_NAME_PREFIX "EmitVertex";
    unit_prepend(memory, unit, "void " OLD_NAME_PREFIX "EmitVertex();");
    if (ending)
        unit_append(memory, unit,
                    arena_printf(memory,
                                 "void " OLD_NAME_PREFIX "EmitVertex() { %s EmitVertex(); }",
                                 ending));
}

static void make_private(const stage_link *link, const declaration *input, token *name)
{
    const map used = outline_words_in_use(link->memory, &link->declared);
    if (map_get(&used, name->text))
        diag_warning(link->diags, name->at,
                     "varying '%s' reads as zero: the stage before does not declare it",
                     program_source_written_name(name->text));
    tokens_erase((token_span){ input->all.begin, input->type });
    if (!declaration_is_array(input))
        token_edit(name, arena_printf(link->memory, "%s = %s(0)", name->text, input->type->text));
    else if (token_precedes(input->all, name + 1, "]"))
        token_edit(name + 1, arena_printf(link->memory, "[%d", link->vertices_in));
}

/* Old GLSL may read a varying that nothing writes, and may redeclare a built-in one. */
static void relax_declarations(const stage_link *link)
{
    ARRAY_EACH(each, &link->declared) {
        token *name = each->name ? each->name : each->type;
        if (!name || !name->legacy)
            continue;
        if (text_starts_with(name->text, "gl_") &&
            (word_is_among(name->text, "gl_TexCoord gl_Color gl_SecondaryColor") ||
             find_varying(name->text + strlen("gl_"), "") >= 0)) {
            tokens_erase(each->all);
        } else if (each->kind == DECLARES_VARIABLE && each->storage == STORAGE_IN &&
                   link->stage != SHADER_VERTEX && link->follows_legacy &&
                   name->version <= NEWEST_LAX_VERSION && !text_starts_with(name->text, "gl_") &&
                   !map_get(&link->provided, name->text)) {
            make_private(link, each, name);
        }
    }
}

static bool indexes_outputs(const stage_link *link)
{
    const char *array = link->stage == SHADER_FRAGMENT ? "gl_FragData" : "gl_TexCoord";
    ARRAY_EACH(each, &link->declared)
        for (token *at = each->all.begin; at < each->all.end; at++)
            if (at->legacy && token_is(at, array) &&
                legacy_constant_subscript(legacy_subscript_end(each->all, at), TEXTURE_UNITS) < 0)
                return true;
    return false;
}

static void connect_stage(draft_program *program, stage_link *link)
{
    link->declared = outline_stage(program, link->stage);
    relax_declarations(link);
    link->indexes_outputs = indexes_outputs(link);
    const char **declarations = ARENA_ARRAY(link->memory, const char *, program->units.count);
    slot_set written = 0;
    draft_unit *host = NULL; /* the last unit ends each vertex, so it declares every output */
    for (size_t i = 0; i < program->units.count; i++) {
        if (program->units.items[i].stage != link->stage)
            continue;
        host = &program->units.items[i];
        unit_use use = translate_unit(link, host);
        use.written = written |= use.written;
        declarations[i] = declarations_for(link, host, use);
    }
    const char *ending = vertex_ending(link, written);
    for (size_t i = 0; i < program->units.count; i++) {
        draft_unit *unit = &program->units.items[i];
        if (unit->stage != link->stage)
            continue;
        tokens_settle(link->memory, &unit->code);
        legacy_declare(link->memory, unit, declarations[i]);
        if (*ending && link->stage == SHADER_GEOMETRY)
            end_before_emitting(unit, link->memory, unit == host ? ending : NULL);
    }
    if (*ending && link->stage == SHADER_VERTEX)
        program_extend_main(program, host, OLD_NAME_PREFIX "main", ending);
}

static map outputs_of(draft_program *program, shader_stage stage)
{
    map outputs = { 0 };
    const outline declared = outline_stage(program, stage);
    ARRAY_EACH(each, &declared)
        if (each->kind == DECLARES_VARIABLE && each->storage == STORAGE_OUT)
            *map_slot(program->memory, &outputs, each->name->text) = each;
    return outputs;
}

static draft_unit *find_unit(const draft_program *program, shader_stage stage, bool only_legacy)
{
    ARRAY_EACH(unit, &program->units)
        if (unit->stage == stage && (unit->origin.legacy || !only_legacy))
            return unit;
    return NULL;
}

static int vertices_of(const char *primitive)
{
    static const char *const by_count[] = { "points",          "lines", "triangles",
                                            "lines_adjacency", "",      "triangles_adjacency" };
    for (size_t i = 0; i < COUNT_OF(by_count); i++)
        if (text_equal(primitive, by_count[i]))
            return (int)i + 1;
    return 3;
}

/* An old geometry shader has its layout in the effect. */
static bool declares_layout(draft_program *program)
{
    const outline declared = outline_stage(program, SHADER_GEOMETRY);
    ARRAY_EACH(each, &declared)
        if (declaration_is_qualified(each, "max_vertices"))
            return true;
    return false;
}

bool legacy_connect_stages(draft_program *program, const program_desc *desc, diag_sink *diags)
{
    const size_t errors_before = diags->error_count;
    const char *primitive = desc->geometry_input ? desc->geometry_input : "triangles";
    const bool has_geometry = find_unit(program, SHADER_GEOMETRY, false) != NULL;
    const bool old_geometry =
        find_unit(program, SHADER_GEOMETRY, true) && !declares_layout(program);
    stage_link link = { program->memory, desc, diags, .vertices_in = vertices_of(primitive) };
    for (link.stage = SHADER_VERTEX; link.stage <= SHADER_FRAGMENT; link.stage++) {
        if (!find_unit(program, link.stage, false))
            continue;
        link.is_last = link.stage == SHADER_GEOMETRY || !has_geometry;
        link.output_ending = link.stage == SHADER_VERTEX && old_geometry ? "In" : "";
        connect_stage(program, &link);
        link.provided = outputs_of(program, link.stage);
        link.follows_legacy = find_unit(program, link.stage, true) != NULL;
    }
    ARRAY_EACH(unit, &program->units)
        if (old_geometry && unit->stage == SHADER_GEOMETRY)
            unit_prepend(
                program->memory, unit,
                arena_printf(program->memory, "layout(%s) in; layout(%s, max_vertices = %d) out;",
                             primitive,
                             desc->geometry_output ? desc->geometry_output : "triangle_strip",
                             desc->geometry_vertices_out > 0 ? desc->geometry_vertices_out
                                                             : link.vertices_in));
    return diags->error_count == errors_before;
}
