/* Makes a program that was written for standard depth fill a buffer of another mode. */
#pragma once

#include "gpu/glsl/unit.h"

/* True if it changed the program, which then rasterises reversed depth in a clip volume from 0 to
 * 1. Logarithmic depth is worked out from that for each fragment. */
bool adapt_depth(draft_program *program, const program_desc *desc);
