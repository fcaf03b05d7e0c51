/* The steps of legacy_translate(). Each leaves the code settled. */
#pragma once

#include "gpu/glsl/outline.h"

/* gl_TexCoord, gl_Color, gl_FragData and the other built-ins that pass between stages. False after
 * an error. */
bool legacy_connect_stages(draft_program *program, const program_desc *desc, diag_sink *diags);

/* Attributes, matrices, lights, materials and fog. */
void legacy_replace_state(arena *memory, draft_unit *unit);

/* texture2D() and its kin, and the author's functions whose names are now built in. Each unit has
 * its own `number`. */
void legacy_replace_functions(arena *memory, draft_unit *unit, size_t number);

/* Starts the unit with `text`, which declares variables. Where the author declares one of them
 * too, the author's declaration goes. */
void legacy_declare(arena *memory, draft_unit *unit, const char *text);

/* The ] of the subscript that follows `array`, or NULL if none does. */
token *legacy_subscript_end(token_span code, token *array);

/* The subscript that ends at `close` if it is a plain number below `limit`, else -1. */
int legacy_constant_subscript(const token *close, int limit);
