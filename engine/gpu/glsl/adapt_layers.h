/* Has a program draw into several layers of its target at once, with one instance for each. */
#pragma once

#include "gpu/glsl/unit.h"

/* Each built-in uniform that depends on the view becomes an array with an element for each layer.
 * False, with the program unchanged, if it cannot be drawn so. */
bool adapt_layers(draft_program *program);
