/* The fixed state of a draw, as one value. */
#pragma once

#include "gpu/depth.h"

#include <glad/gl.h>
#include <stdbool.h>

/* Every field is four bytes, so that states can be compared as memory. */
typedef struct render_state {
    struct blend_state {
        GLuint enabled;
        GLenum source_rgb, destination_rgb, source_alpha, destination_alpha;
    } blend;
    struct depth_state {
        GLuint enabled, writes;
        GLenum function;
        float near, far;
        GLuint clips_from_zero; /* z in clip space runs from 0 to w, not from -w */
    } depth;
    struct stencil_state {
        GLuint enabled, mask;
        GLint reference;
        GLenum function, on_fail, on_depth_fail, on_pass;
    } stencil;
    struct raster_state {
        GLenum cull; /* GL_NONE: off */
        GLenum front_face, polygon_mode;
        float offset_factor, offset_units;
        float point_size;
        GLuint program_point_size, alpha_to_coverage;
    } raster;
    GLuint color_mask[4];
} render_state;

/* Depth LESS with writes; no blending, stencil or culling. */
render_state render_state_default(void);

/* Turns a state that was written for standard depth into one that does the same in the scale's
 * mode. `is_adapted` is as in program_source. */
void render_state_adapt(render_state *state, const depth_encoding *scale, bool is_adapted);

bool render_state_equal(const render_state *a, const render_state *b);

/* Makes the calls that lead from `current` to `wanted`; all of them if `current` is NULL. */
void render_state_apply(const render_state *wanted, const render_state *current);
