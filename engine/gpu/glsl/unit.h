/* A shader object while it is being worked on, and its way to and from text. */
#pragma once

#include "gpu/glsl/source.h"
#include "gpu/glsl/token.h"

#define TARGET_VERSION_LINE "#version 450 core"

/* Put before a name of old GLSL that 4.50 has taken, or that we define in its stead. A unit's
 * number and an underscore may follow. */
#define OLD_NAME_PREFIX "glsl120_"

typedef struct draft_unit {
    shader_stage stage;
    token origin;          /* the file and its dialect; the place of what the engine adds */
    token_list directives; /* whole lines for the driver: #version, #extension and #pragma */
    token_list code;       /* preprocessed */
} draft_unit;

typedef struct draft_program {
    arena *memory;
    ARRAY(draft_unit) units;
} draft_program;

/* Adds code before or after the unit's own. Spans of the unit become invalid. */
void unit_prepend(arena *memory, draft_unit *unit, const char *text);
void unit_append(arena *memory, draft_unit *unit, const char *text);

/* Renames the stage's main() to `name` and adds a new one to `host`, which runs `ending` after it.
 * Does nothing if the stage has no main(). */
void program_extend_main(draft_program *program, draft_unit *host, const char *name,
                         const char *ending);

/* The result shares nothing with the draft. */
program_source *program_write(arena *memory, draft_program *draft, src_loc at);

/* Adds the units of one stage to `draft`, with their author's places. */
void program_reopen(draft_program *draft, const program_source *source, shader_stage stage);

/* Where line `line`, from 1, of the unit's text came from. */
src_loc unit_place(const shader_unit *unit, long line);
