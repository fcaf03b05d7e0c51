#include "pipeline/read_buffer.h"

#include "base/hint.h"
#include "base/text.h"

#include <stdlib.h>

enum { SCALE_LIMIT = 16, OLD_GL_CLAMP = 0x2900 };

const expression *read_predicate(const loader *load, prop *properties, const prop *node,
                                 const char *name)
{
    const prop *condition = prop_child(node, name, 0);
    const expression_scope scope = { load->memory, load->diags, properties, true };
    return condition ? condition_read(&scope, condition) : NULL;
}

double read_scale(diag_sink *diags, const prop *node, double fallback)
{
    const prop *given = prop_child(node, "scale-factor", 0);
    const double scale = field_number(diags, given, 1);
    if (scale > 0 && scale <= SCALE_LIMIT)
        return given ? scale : fallback;
    diag_error(diags, given->at, "<scale-factor> is %g, but must be above 0 and at most %d", scale,
               SCALE_LIMIT);
    return fallback;
}

/* A GL enum written as a decimal or hexadecimal number; 0 for anything else. */
static unsigned long enum_number(const prop *node)
{
    const char *text = prop_string(node);
    char *end = NULL;
    const unsigned long number = strtoul(text, &end, text[0] && (text[1] | ' ') == 'x' ? 16 : 10);
    return text_is_digit(*text) && !*end ? number : 0;
}

static unsigned read_enum(diag_sink *diags, const prop *node, const keyword *table)
{
    const unsigned long number = enum_number(node);
    if (number == OLD_GL_CLAMP && table == wrap_modes)
        return GL_CLAMP_TO_EDGE;
    if (number <= UINT32_MAX && keyword_word(table, (unsigned)number))
        return (unsigned)number;
    return field_keyword(diags, node, table, table->value);
}

static const pixel_format *read_format(diag_sink *diags, const prop *node)
{
    name_hint hint = { .wanted = prop_string(node) };
    for (const pixel_format *format = pixel_formats; node && format->name; format++) {
        if (text_equal(format->name, hint.wanted) || format->declared == enum_number(node))
            return format;
        hint_offer(&hint, format->name);
    }
    if (node)
        diag_error(diags, node->at, "unknown <internal-format> '%s'%s", hint.wanted,
                   hint_text(&hint));
    return pixel_formats;
}

/* They describe an upload that never happens, so they are only checked. */
static void check_source(diag_sink *diags, const prop *node)
{
    static const keyword formats[] = { { "rgba", GL_RGBA },
                                       { "rgb", GL_RGB },
                                       { "rg", GL_RG },
                                       { "red", GL_RED },
                                       { "depth-component", GL_DEPTH_COMPONENT },
                                       { "depth-stencil", GL_DEPTH_STENCIL },
                                       { NULL, 0 } };
    static const keyword types[] = { { "unsigned-byte", GL_UNSIGNED_BYTE },
                                     { "unsigned-short", GL_UNSIGNED_SHORT },
                                     { "unsigned-int", GL_UNSIGNED_INT },
                                     { "unsigned-int-24-8", GL_UNSIGNED_INT_24_8 },
                                     { "half-float", GL_HALF_FLOAT },
                                     { "float", GL_FLOAT },
                                     { NULL, 0 } };
    read_enum(diags, prop_child(node, "source-format", 0), formats);
    read_enum(diags, prop_child(node, "source-type", 0), types);
}

static buffer_side read_side(const loader *load, prop *properties, const prop *node)
{
    if (!node)
        return (buffer_side){ 0 };
    buffer_side side = { .at = node->at };
    fields_check(load->diags, DIAG_ERROR, node, "property");
    const prop *path = prop_child(node, "property", 0);
    double pixels = 0;
    if (path)
        side.property = prop_bind(properties, prop_string(path), path->at, load->diags);
    else if (text_to_number(prop_string(node), &pixels) && pixels >= 1 &&
             pixels <= BUFFER_SIDE_LIMIT && pixels == floor(pixels))
        side.pixels = (int)pixels;
    else if (!node->children.count && !text_equal(prop_string(node), "screen"))
        diag_error(
            load->diags, node->at,
            "<%s> is '%s', but must be 'screen', a <property> or a whole number from 1 to %d",
            node->name, prop_string(node), BUFFER_SIDE_LIMIT);
    return side;
}

buffer_decl read_buffer(const loader *load, prop *properties, const prop *node)
{
    static const keyword filters[] = { { "linear", GL_LINEAR },
                                       { "nearest", GL_NEAREST },
                                       { NULL, 0 } };
    diag_sink *diags = load->diags;
    /* Rembrandt's own pipeline has the last two, and ignores them. */
    fields_check(diags, DIAG_ERROR, node,
                 "name condition internal-format source-format source-type wrap-mode width height "
                 "scale-factor shadow-comparison filter keep mipmaps shadow-texture-mode "
                 "border-color");
    check_source(diags, node);
    const prop *wrap = prop_child(node, "wrap-mode", 0);
    buffer_decl decl = {
        .name = field_required(diags, node, "name"),
        .at = node->at,
        .condition = read_predicate(load, properties, node, "condition"),
        .format = read_format(diags, prop_child(node, "internal-format", 0)),
        .width = read_side(load, properties, prop_child(node, "width", 0)),
        .height = read_side(load, properties, prop_child(node, "height", 0)),
        .scale = read_scale(diags, node, 1),
        .wrap = wrap ? read_enum(diags, wrap, wrap_modes) : GL_CLAMP_TO_BORDER,
        .filter = field_keyword(diags, prop_child(node, "filter", 0), filters, GL_LINEAR),
        .compares = field_flag(diags, prop_child(node, "shadow-comparison", 0), false),
        .keeps = field_flag(diags, prop_child(node, "keep", 0), false),
        .has_mipmaps = field_flag(diags, prop_child(node, "mipmaps", 0), false),
    };
    if (decl.compares && !format_has_depth(decl.format))
        diag_error(diags, prop_child(node, "shadow-comparison", 0)->at,
                   "<shadow-comparison> needs a depth format, not %s", decl.format->name);
    if (decl.has_mipmaps && format_has_depth(decl.format)) {
        diag_error(diags, prop_child(node, "mipmaps", 0)->at, "a depth buffer cannot have mipmaps");
        decl.has_mipmaps = false;
    }
    return decl;
}
