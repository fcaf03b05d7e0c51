/* A model's <text>. */
#include "assets/font.h"
#include "base/find.h"
#include "props/fields.h"
#include "scene/generators/generator.h"
#include "scene/generators/text_format.h"

enum { FONT_PIXELS = 48, MOST_CHARACTERS = 4096 };

typedef enum text_kind { TEXT_LITERAL, TEXT_OF_PROPERTY, TEXT_OF_NUMBER } text_kind;
typedef enum text_layout { LEFT_TO_RIGHT, RIGHT_TO_LEFT, VERTICAL } text_layout;

/* An alignment is one of the first three plus one of the others. */
enum { LEFT, CENTER, RIGHT, ACROSS = 3, BASELINE = 0, TOP = 4, MIDDLE = 8, BOTTOM = 12 };

typedef struct typeface {
    const font *font; /* NULL if it failed */
    material *material;
} typeface;

typedef struct lettering {
    generator base;
    const font *font;
    text_format format;
    const prop *input; /* NULL for a literal */
    double scale, offset;
    bool truncates;
    text_layout layout;
    unsigned alignment;
    double width, height; /* of an em */
    bool faces_screen;
    dvec3 across, up;
} lettering;

typedef struct label {
    const lettering *style;
    bool is_made;
    unsigned revision;
    text_builder text;
    quad_list quads;
} label;

/* Laying out */

/* Where a glyph stands, in ems. Set `text` and step with next_glyph(). */
typedef struct pen {
    const char *text;
    size_t count;
    double x, y;
    const glyph *shape;
    double left, baseline;
} pen;

static bool next_glyph(const lettering *style, pen *at)
{
    for (; *at->text == '\n'; at->text++) {
        at->x = style->layout == VERTICAL ? at->x + 1 : 0;
        at->y = style->layout == VERTICAL ? 0 : at->y - 1;
    }
    if (!*at->text || ++at->count > MOST_CHARACTERS)
        return false;
    at->shape = font_next_glyph(style->font, &at->text);
    if (style->layout == RIGHT_TO_LEFT)
        at->x -= at->shape->advance;
    at->left = at->x;
    at->baseline = at->y;
    if (style->layout == LEFT_TO_RIGHT)
        at->x += at->shape->advance;
    if (style->layout == VERTICAL)
        at->y -= 1;
    return true;
}

/* The point of the text, in ems, that its alignment puts at the origin. */
static dvec3 aligned_point(const lettering *style, const char *text)
{
    dbox extent = DBOX_EMPTY;
    for (pen at = { .text = text }; next_glyph(style, &at);) {
        dbox_add(&extent, (dvec3){ at.left, at.baseline + at.shape->bottom, 0 });
        dbox_add(&extent, (dvec3){ at.left + at.shape->advance, at.baseline + at.shape->top, 0 });
    }
    const double xs[] = { extent.min.x, dbox_centre(&extent).x, extent.max.x };
    const double ys[] = { 0, extent.max.y, dbox_centre(&extent).y, extent.min.y };
    return (dvec3){ xs[style->alignment & ACROSS], ys[style->alignment / TOP], 0 };
}

static void lay_out(label *self, dvec3 across, dvec3 up)
{
    const lettering *style = self->style;
    const dmat4 from_ems =
        dmat4_from_axes(dvec3_scale(across, style->width), dvec3_scale(up, style->height),
                        (dvec3){ 0, 0, 0 }, (dvec3){ 0, 0, 0 });
    const dvec3 origin = aligned_point(style, text_of(&self->text));
    quads_clear(&self->quads);
    for (pen at = { .text = text_of(&self->text) }; next_glyph(style, &at);) {
        const glyph *g = at.shape;
        if (g->right <= g->left)
            continue;
        const dvec3 corner = { at.left + g->left - origin.x, at.baseline + g->bottom - origin.y,
                               0 };
        quads_add(&self->quads,
                  &(quad){ dmat4_direction(&from_ems, corner),
                           dmat4_direction(&from_ems, (dvec3){ g->right - g->left, 0, 0 }),
                           dmat4_direction(&from_ems, (dvec3){ 0, g->top - g->bottom, 0 }), g->u0,
                           g->v0, g->u1, g->v1, NULL });
    }
}

static void *start_label(const generator *self, arena *memory, uint64_t seed)
{
    (void)seed;
    label *made = ARENA_NEW(memory, label);
    *made =
        (label){ .style = (const lettering *)self, .text.memory = memory, .quads.memory = memory };
    return made;
}

static bool update_label(void *state, const dmat4 *world, const scene_moment *moment,
                         generated *out)
{
    label *self = state;
    const lettering *style = self->style;
    const unsigned revision = style->input ? prop_revision(style->input) : 0;
    if (self->is_made && revision == self->revision && !style->faces_screen)
        return false;
    self->is_made = true;
    self->revision = revision;

    const double number = prop_double(style->input) * style->scale + style->offset;
    text_clear(&self->text);
    text_format_print(&style->format, style->truncates ? trunc(number) : number,
                      prop_string(style->input), &self->text);
    if (style->faces_screen) {
        const dmat4 from_world = dmat4_inverse(world);
        const dvec3 place = dmat4_column(world, 3);
        lay_out(self, dmat4_direction(&from_world, view_axis(moment, place, 0)),
                dmat4_direction(&from_world, view_axis(moment, place, 1)));
    } else {
        lay_out(self, style->across, style->up);
    }
    *out = quads_result(&self->quads);
    return true;
}

/* Reading */

/* NULL for the default font, which also stands in for FlightGear's bitmap fonts. */
static const char *find_font(const model_reader *reader, const prop *field, const model_file *file)
{
    const loader *load = &reader->scratch;
    const char *name = prop_string(field);
    if (!text_ends_with_nocase(name, ".ttf"))
        return NULL;
    const char *path = find_file(load, name, file->path, 0);
    if (!path)
        path = find_file(load, arena_printf(load->memory, "Fonts/%s", name), file->path, 0);
    if (!path)
        diag_warning(load->diags, field->at, "cannot find the font '%s'%s", name,
                     find_hint(load, name, file->path));
    return path;
}

static const typeface *read_typeface(model_reader *reader, const prop *block,
                                     const model_file *file)
{
    const char *path = find_font(reader, prop_child(block, "font", 0), file);
    void **slot = map_slot(reader->scratch.memory, &reader->typefaces, path ? path : "");
    if (*slot)
        return *slot;
    typeface *face = *slot = ARENA_NEW(reader->scratch.memory, typeface);
    effect *shading =
        reader_effect(reader, (effect_desc){ .name = "Effects/text", .named_at = block->at });
    reader->forgiving++;
    face->font = shading ? font_read(&reader->load, path, block->at, FONT_PIXELS) : NULL;
    reader->forgiving--;
    if (face->font)
        face->material = material_create(
            &reader->load, &(material_desc){ .effect = shading,
                                             .surface = &GENERATED_SURFACE,
                                             .picture = texture_from_image(
                                                 reader->load.memory, font_picture(face->font)) });
    return face;
}

static void read_content(lettering *style, const model_reader *reader, const prop *block)
{
    static const keyword kinds[] = { { "literal", TEXT_LITERAL },
                                     { "text-value", TEXT_OF_PROPERTY },
                                     { "number-value", TEXT_OF_NUMBER },
                                     { 0 } };
    arena *memory = reader->load.memory;
    const prop *type = prop_child(block, "type", 0), *format = prop_child(block, "format", 0);
    const text_kind kind =
        field_keyword(reader->lint, type, kinds, type ? TEXT_OF_PROPERTY : TEXT_LITERAL);
    if (kind == TEXT_LITERAL) {
        style->format =
            (text_format){ arena_string(memory, prop_get_string(block, "text", "")), .after = "" };
        return;
    }
    style->input = read_property(reader, block, "property", NULL);
    style->scale = read_number(reader, block, "scale", read_number(reader, block, "factor", 1));
    style->offset = read_number(reader, block, "offset", 0);
    style->truncates = prop_get_bool(block, "truncate", false);
    const bool has_format = prop_string(format)[0];
    if (has_format && text_format_parse(memory, prop_string(format), &style->format))
        return;
    if (has_format)
        diag_warning(reader->load.diags, format->at,
                     "the format '%s' must have one conversion: %%d, %%f, %%e, %%g or %%s",
                     prop_string(format));
    const char *plain = kind != TEXT_OF_NUMBER ? "%s" : style->truncates ? "%d" : "%f";
    text_format_parse(memory, plain, &style->format);
}

static void read_placing(lettering *style, const model_reader *reader, const prop *block)
{
    enum { XY, XZ, YZ, REVERSED = 4, SCREEN = 8 };
    static const keyword planes[] = { { "xy-plane", XY },   { "reversed-xy-plane", REVERSED + XY },
                                      { "xz-plane", XZ },   { "reversed-xz-plane", REVERSED + XZ },
                                      { "yz-plane", YZ },   { "reversed-yz-plane", REVERSED + YZ },
                                      { "screen", SCREEN }, { 0 } };
    static const keyword layouts[] = { { "left-to-right", LEFT_TO_RIGHT },
                                       { "right-to-left", RIGHT_TO_LEFT },
                                       { "vertical", VERTICAL },
                                       { 0 } };
    static const keyword alignments[] = {
        { "left-top", LEFT + TOP },           { "left-center", LEFT + MIDDLE },
        { "left-bottom", LEFT + BOTTOM },     { "left-baseline", LEFT + BASELINE },
        { "center-top", CENTER + TOP },       { "center-center", CENTER + MIDDLE },
        { "center-bottom", CENTER + BOTTOM }, { "center-baseline", CENTER + BASELINE },
        { "right-top", RIGHT + TOP },         { "right-center", RIGHT + MIDDLE },
        { "right-bottom", RIGHT + BOTTOM },   { "right-baseline", RIGHT + BASELINE },
        { "baseline", LEFT + BASELINE },      { 0 }
    };
    diag_sink *lint = reader->lint;
    style->layout = field_keyword(lint, prop_child(block, "layout", 0), layouts, LEFT_TO_RIGHT);
    style->alignment = field_keyword(lint, prop_child(block, "alignment", 0), alignments, LEFT);

    const unsigned plane = field_keyword(lint, prop_child(block, "axis-alignment", 0), planes, XY);
    const double sense = plane & REVERSED ? -1 : 1;
    style->faces_screen = plane == SCREEN;
    style->across = plane % REVERSED == YZ ? (dvec3){ 0, sense, 0 } : (dvec3){ sense, 0, 0 };
    style->up = plane % REVERSED == XY ? (dvec3){ 0, 1, 0 } : (dvec3){ 0, 0, 1 };
    style->height = read_number(reader, block, "character-size", 1);
    style->width =
        style->height / dmax(read_number(reader, block, "character-aspect-ratio", 1), 1e-3);
}

const generator *lettering_read(model_reader *reader, const prop *block, const model_file *file)
{
    reader_check(reader, block,
                 "name offsets type text property format scale factor offset truncate font "
                 "character-size character-aspect-ratio axis-alignment alignment layout draw-text "
                 "font-resolution kerning max-width max-height draw-alignment draw-boundingbox");
    if (!prop_get_bool(block, "draw-text", true))
        return NULL;
    const typeface *face = read_typeface(reader, block, file);
    if (!face->font)
        return NULL;
    lettering *style = ARENA_NEW(reader->load.memory, lettering);
    style->base = (generator){ .material = face->material,
                               .surface = GENERATED_SURFACE,
                               .start = start_label,
                               .update = update_label };
    style->font = face->font;
    read_content(style, reader, block);
    read_placing(style, reader, block);
    return &style->base;
}
