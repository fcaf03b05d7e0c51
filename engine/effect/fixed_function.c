/* A pass with no program gets a shipped one, with old GL's state as its defines. */
#include "effect/reader.h"

enum { FIXED_UNIT_COUNT = 4, COMBINER_SOURCE_COUNT = 3 };

static const char *color_literal(pass_reader *reader, const prop *parent, const char *name)
{
    float color[4] = { 0 };
    parameter_color(reader, parent, name, color);
    text_builder literal = { .memory = reader->scratch.memory };
    char number[NUMBER_TEXT_SIZE];
    for (int i = 0; i < 4; i++)
        text_appendf(&literal, "%s%s", i ? ", " : "vec4(",
                     text_from_number(number, dclamp(color[i], 0, 1), 6));
    text_append(&literal, ")");
    return text_of(&literal);
}

/* One argument of a combiner, as GLSL. `side` is "rgb" or "alpha". */
static const char *combiner_argument(pass_reader *reader, const prop *node, const char *side,
                                     int argument, int unit)
{
    enum { OWN_TEXTURE = FIXED_UNIT_COUNT, PREVIOUS, CONSTANT, PRIMARY };
    static const keyword sources[] = { { "texture", OWN_TEXTURE },
                                       { "previous", PREVIOUS },
                                       { "constant", CONSTANT },
                                       { "primary-color", PRIMARY },
                                       { "primary_color", PRIMARY },
                                       { "texture0", 0 },
                                       { "texture1", 1 },
                                       { "texture2", 2 },
                                       { "texture3", 3 },
                                       { NULL, 0 } };
    static const keyword operands[] = { { "src-color", 0 },
                                        { "one-minus-src-color", 1 },
                                        { "src-alpha", 2 },
                                        { "one-minus-src-alpha", 3 },
                                        { NULL, 0 } };
    arena *memory = reader->scratch.memory;
    const unsigned source =
        parameter_keyword(reader, node, arena_printf(memory, "source%d-%s", argument, side),
                          sources, sources[argument].value);
    const unsigned operand =
        parameter_keyword(reader, node, arena_printf(memory, "operand%d-%s", argument, side),
                          operands, argument == 2 ? 2 : 0);
    const char *value =
        source == PREVIOUS  ? "color"
        : source == PRIMARY ? "primary"
        : source == CONSTANT
            ? color_literal(reader, node, "constant-color")
            : arena_printf(memory, "texel%d", source == OWN_TEXTURE ? unit : (int)source);
    return arena_printf(memory, "%s%s%s", operand & 1U ? "1.0 - " : "", value,
                        operand & 2U ? ".aaaa" : "");
}

static void append_combiner_side(pass_reader *reader, const prop *node, const char *side, int unit,
                                 text_builder *code)
{
    static const keyword modes[] = { { "modulate", 0 },   { "replace", 1 },   { "add", 2 },
                                     { "add-signed", 3 }, { "subtract", 4 },  { "interpolate", 5 },
                                     { "dot3-rgb", 6 },   { "dot3-rgba", 6 }, { NULL, 0 } };
    arena *memory = reader->scratch.memory;
    text_appendf(
        code, "combine(%u",
        parameter_keyword(reader, node, arena_printf(memory, "combine-%s", side), modes, 0));
    for (int argument = 0; argument < COMBINER_SOURCE_COUNT; argument++)
        text_appendf(code, ", %s", combiner_argument(reader, node, side, argument, unit));
    const double scale = parameter_number(reader, node, arena_printf(memory, "scale-%s", side), 1);
    text_appendf(code, ", %d)", (int)dclamp(scale, 1, 4));
}

static void define_unit(pass_reader *reader, const prop *node, int unit, text_builder *defines)
{
    static const keyword modes[] = { { "modulate", 0 }, { "replace", 1 }, { "add", 2 },
                                     { "blend", 3 },    { "decal", 4 },   { NULL, 0 } };
    static const keyword coordinates[] = { { "sphere-map", 1 }, { "reflection-map", 2 },
                                           { "normal-map", 3 }, { "object-linear", 4 },
                                           { "eye-linear", 5 }, { NULL, 0 } };
    const prop *environment = prop_child(node, "environment", 0);
    const prop *combiner = prop_child(node, "texenv-combine", 0);
    text_appendf(defines, "#define COORDINATES%d %u\n#define STAGE%d ", unit,
                 parameter_keyword(reader, prop_child(node, "texgen", 0), "mode", coordinates, 0),
                 unit);
    if (combiner && parameter_flag(reader, combiner, "active", true)) {
        text_append(defines, "vec4(");
        append_combiner_side(reader, combiner, "rgb", unit, defines);
        text_append(defines, ".rgb, ");
        append_combiner_side(reader, combiner, "alpha", unit, defines);
        text_append(defines, ".a)\n");
    } else {
        text_appendf(defines, "environment(%u, color, texel%d, %s)\n",
                     parameter_keyword(reader, environment, "mode", modes, 0), unit,
                     color_literal(reader, environment, "color"));
    }
}

void use_fixed_function(pass_reader *reader, const prop *pass_node, pass *out)
{
    const bool is_lit = !reader->wants.is_unlit && !reader->material->is_lines;
    text_builder defines = { .memory = reader->load->memory };
    text_appendf(&defines, "#define LIGHTING %d\n#define COLOR_MODE %u\n#define FOG %d\n", is_lit,
                 reader->wants.color_mode, !reader->use->on_quad);
    text_appendf(&defines, "#define SHADING %s\n", reader->wants.is_flat ? "flat" : "smooth");

    const prop_list nodes = prop_children_named(reader->scratch.memory, pass_node, "texture-unit");
    for (int number = 0; number < FIXED_UNIT_COUNT; number++) {
        const texture_unit *unit = pass_unit(out, number);
        const prop *last = NULL;
        ARRAY_EACH(node, &nodes)
            if (texture_unit_number(reader, *node) == number)
                last = *node;
        /* Unit 0 stays even when it is empty, since an animation may give it a picture. */
        if (unit && last && unit->target == GL_TEXTURE_2D && (number == 0 || !reader->use->blended))
            define_unit(reader, last, number, &defines);
    }

    out->text = (program_desc){ .defines = text_of(&defines) };
    add_shader(reader, SHADER_VERTEX, "Shaders/fixed-function.vert", out->at, out);
    add_shader(reader, SHADER_FRAGMENT, "Shaders/fixed-function.frag", out->at, out);
}
