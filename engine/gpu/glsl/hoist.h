/* Hands a fragment shader its uniforms as flat varyings. llvmpipe checks the bounds of every
 * uniform that it loads, for every eight pixels, while a flat varying costs it nothing. */
#pragma once

#include "gpu/glsl/source.h"

/* A program with the same uniforms and the same results, or NULL if there is nothing to gain. It
 * may need more varyings than the driver has, so keep the original to fall back on. */
program_source *hoist_uniforms(arena *memory, const program_source *source);
