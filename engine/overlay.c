/* Shows over the picture the errors that it is drawn in spite of. */
#include "engine.h"

#include "base/path.h"
#include "pipeline/run.h"

enum { LINE_LIMIT = 4, LINE_LENGTH = 240, LETTER_SIZE = 13 };

void engine_receive_problem(void *engine, const diagnostic *message)
{
    chiaro *self = engine;
    if (message->severity != DIAG_ERROR || self->problem_lines == LINE_LIMIT)
        return;
    arena *scratch = arena_create();
    diagnostic brief = *message;
    brief.at.file = brief.at.file ? path_name(brief.at.file) : NULL;
    const char *line = arena_printf(scratch, "%.*s\n", LINE_LENGTH, diag_format(scratch, &brief));
    if (!strstr(text_of(&self->problem_text), line)) {
        text_append(&self->problem_text, line);
        self->problem_lines++;
    }
    arena_destroy(&scratch);
}

text_panel *engine_create_panel(chiaro *engine)
{
    effect *letters =
        effect_acquire(&engine->load, &(effect_desc){ .name = TEXT_PANEL_EFFECT,
                                                      .properties = engine->properties });
    if (!letters)
        return NULL;
    return text_panel_create(&engine->load,
                             material_create(&engine->load, &(material_desc){ .effect = letters }),
                             LETTER_SIZE, NOWHERE);
}

void engine_draw_problems(chiaro *engine, GLuint framebuffer)
{
    resource_cache_errors(engine->load.resources, &engine->problems);
    scripts_errors(engine->scripts, &engine->problems);
    if (engine->problem_lines && !engine->has_tried_panel) {
        engine->has_tried_panel = true;
        engine->problem_panel = engine_create_panel(engine);
    }
    if (engine->problem_lines && engine->problem_panel) {
        frame *now = engine->frame;
        /* Drawing the panel must not add to the text that is being drawn. */
        engine->problem_lines = LINE_LIMIT;
        frame_draw_into(now, framebuffer, now->width, now->height);
        text_panel_draw(engine->problem_panel, now, text_of(&engine->problem_text),
                        &(panel_style){ .at_bottom = true, .color = { 1, 0.55F, 0.5F, 1 } });
    }
    text_clear(&engine->problem_text);
    engine->problem_lines = 0;
}
