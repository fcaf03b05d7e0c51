/* Joins the fragment shaders of passes that draw the same quad into one, which blends in its own
 * variables what the passes would have blended in the framebuffer. */
#pragma once

#include "gpu/glsl/source.h"

typedef enum fuse_blend {
    FUSE_REPLACE, /* no blending */
    FUSE_ADD,     /* one, one */
    FUSE_ALPHA,   /* src-alpha, one-minus-src-alpha */
} fuse_blend;

typedef struct fuse_shared_uniform {
    const char *name;        /* in this pass's source */
    const char *shared_name; /* in the fused program, where other passes may use it too */
} fuse_shared_uniform;

typedef struct fuse_pass {
    const program_source *source;
    fuse_blend blend;
    /* Samplers of the same buffer share a name, so that the compiler fetches each texel once. */
    ARRAY(fuse_shared_uniform) shared;
} fuse_pass;

/* Whether one vertex stage can serve both: they are the same code, or one only goes on to write
 * further varyings. False if either has a geometry shader, or if a vertex shader uses a uniform
 * that may differ between passes. So the fused vertex stage keeps its names, and needs only the
 * fg_, osg_ and chiaro_ uniforms. */
bool fuse_same_vertices(const program_source *a, const program_source *b);

/* Whether its fragment shaders write one colour and nothing else: no depth, no image and no buffer
 * block that is not `readonly`. They may discard anywhere, but must not use the alpha test or the
 * material, which are a pass's own, nor overload a built-in function. */
bool fuse_is_possible(const program_source *source);

/* Pass i's uniform `x`, as GL lists it, becomes `FUSE_PREFIX(i) x`, unless it is shared or starts
 * with fg_, osg_ or chiaro_. Blocks keep their names and bindings. `clamps` says that the target is
 * fixed-point, so colours saturate before and after each blend.
 *
 * The result has two outputs, for the blend function (one, src1-alpha): the colour, and in index 1
 * how much of the old colour is left. It discards where every pass did. If the first pass is
 * FUSE_REPLACE and `first_covers` is set, it has one output and needs no blending: where the first
 * pass discards and another does not, `chiaro_ClearColor` (vec4) stands for the old colour.
 * The old colour is otherwise unknown to the shader, so where some of it is left, its sum with the
 * passes saturates only once, at the end.
 *
 * NULL if the passes must be drawn apart: one of the two tests above fails, no vertex stage serves
 * them all, or they declare a name that they share in different ways. */
#define FUSE_PREFIX "pass%zu_"
program_source *fuse_passes(arena *memory, const fuse_pass *passes, size_t count, bool clamps,
                            bool first_covers);
