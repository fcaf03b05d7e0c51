/* Shows /hud over the picture: where the visitor stands, and a message. It is no stage, so that it
 * is there with every pipeline and stays flat in every projection. */
#include "engine.h"

#include "pipeline/run.h"

/* One with no value is left out. */
static const struct {
    const char *before, *path;
    int decimals; /* below 0: it is text */
} fields[] = {
    { "", "/scenery/name", -1 },
    { "\n", "/position/grid/name", -1 },
    { "\nE ", "/position/grid/east-m", 2 },
    { "  N ", "/position/grid/north-m", 2 },
    { "  H ", "/position/grid/height-m", 2 },
    { "\nView: azimuth ", "/camera/heading-deg", 1 },
    { ", altitude ", "/camera/pitch-deg", 1 },
    { ", eye ", "/walk/eye-height-m", 2 },
    { "\nSun:  azimuth ", "/rendering/sun/azimuth-deg", 1 },
    { ", altitude ", "/rendering/sun/elevation-deg", 1 },
    { "\n", "/rendering/sun/date", -1 },
};

typedef struct readout {
    const prop *shows_coordinates, *message, *values[COUNT_OF(fields)];
    text_builder text;
    text_panel *panel;
    bool has_tried_panel;
} readout;

readout *readout_create(chiaro *engine)
{
    readout *self = ARENA_NEW(engine->memory, readout);
    self->shows_coordinates =
        prop_bind(engine->properties, "/hud/coordinates", NOWHERE, &engine->diags);
    self->message = prop_bind(engine->properties, "/hud/message", NOWHERE, &engine->diags);
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        self->values[i] = prop_make(engine->properties, fields[i].path);
    self->text.memory = engine->memory;
    return self;
}

static void write_fields(readout *self)
{
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        const char *value = prop_string(self->values[i]);
        if (*value && fields[i].decimals < 0)
            text_appendf(&self->text, "%s%.200s", fields[i].before, value);
        else if (*value)
            text_appendf(&self->text, "%s%.*f", fields[i].before, fields[i].decimals,
                         prop_double(self->values[i]));
    }
    text_append(&self->text, "\n");
}

void engine_draw_readout(chiaro *engine, GLuint framebuffer)
{
    readout *self = engine->readout;
    text_clear(&self->text);
    if (prop_bool(self->shows_coordinates))
        write_fields(self);
    text_append(&self->text, prop_string(self->message));
    if (!self->text.length)
        return;
    if (!self->has_tried_panel)
        self->panel = engine_create_panel(engine);
    self->has_tried_panel = true;
    if (!self->panel)
        return;
    frame *now = engine->frame;
    const char *text = text_of(&self->text);
    frame_draw_into(now, framebuffer, now->width, now->height);
    text_panel_draw(self->panel, now, text + (*text == '\n'),
                    &(panel_style){ .color = { 1, 1, 1, 1 } });
}
