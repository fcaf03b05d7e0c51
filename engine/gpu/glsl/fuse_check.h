/* What fuse.c shares with the checks of fuse.h. */
#pragma once

#include "gpu/glsl/outline.h"

/* Whether the engine gives a uniform of this name the same value in every pass. */
bool fuse_is_frame_uniform(const char *name);

/* Whether the vertex stage of `wide` can stand in for that of `narrow`. */
bool fuse_vertices_serve(const program_source *wide, const program_source *narrow);

/* NULL unless the stage has exactly one output, which is a colour for the first target. */
const declaration *fuse_only_output(const outline *fragment);
