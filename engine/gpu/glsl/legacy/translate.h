/* Rewrites old GLSL as 4.50 core. Only tokens marked `legacy` are translated, so one unit can mix
 * dialects. */
#pragma once

#include "gpu/glsl/unit.h"

/* The first step, which an outline depends on: `attribute`, `varying` and reserved words. */
void legacy_translate_words(arena *memory, draft_unit *unit);

/* The rest. False after an error. */
bool legacy_translate(draft_program *program, const program_desc *desc, diag_sink *diags);
