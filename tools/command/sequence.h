/* render --frames A..B: an animation, as numbered files. */
#pragma once

#include "command/app.h"

/* Whether the name holds one %d or such as %04d, and no other % but %%. */
bool is_numbered_name(const char *pattern);

/* The file of that frame, to free(). The pattern must be a numbered name. */
char *name_for_frame(const char *pattern, int frame);

bool draw_sequence(app *self);
