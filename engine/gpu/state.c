#include "gpu/state.h"

#include <string.h>

/* Steps of a float that make a unit of polygon offset about 1e-5 of the distance. */
#define STEPS_PER_OFFSET_UNIT 128

render_state render_state_default(void)
{
    return (render_state){
        .blend = { false, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_SRC_ALPHA,
                   GL_ONE_MINUS_SRC_ALPHA },
        .depth = { .enabled = true, .writes = true, .function = GL_LESS, .far = 1 },
        .stencil = { false, ~0U, 0, GL_ALWAYS, GL_KEEP, GL_KEEP, GL_KEEP },
        .raster = { .front_face = GL_CCW, .polygon_mode = GL_FILL, .point_size = 1 },
        .color_mask = { true, true, true, true },
    };
}

static GLenum mirrored(GLenum comparison)
{
    switch (comparison) {
    case GL_LESS:
        return GL_GREATER;
    case GL_LEQUAL:
        return GL_GEQUAL;
    case GL_GREATER:
        return GL_LESS;
    case GL_GEQUAL:
        return GL_LEQUAL;
    default:
        return comparison;
    }
}

void render_state_adapt(render_state *state, const depth_encoding *scale, bool is_adapted)
{
    struct depth_state *depth = &state->depth;
    if (scale->mode == DEPTH_REVERSED)
        depth->function = mirrored(depth->function);
    const float near = depth->near, far = depth->far;
    depth->near = is_adapted ? 1 - far : (float)depth_from_standard(scale, near);
    depth->far = is_adapted ? 1 - near : (float)depth_from_standard(scale, far);
    depth->clips_from_zero = is_adapted;
    if (is_adapted || scale->mode == DEPTH_REVERSED) {
        state->raster.offset_factor *= -1;
        state->raster.offset_units *= -STEPS_PER_OFFSET_UNIT;
    }
}

static bool same_bytes(const void *a, const void *b, size_t size)
{
    return memcmp(a, b, size) == 0;
}

bool render_state_equal(const render_state *a, const render_state *b)
{
    return same_bytes(a, b, sizeof *a);
}

static void enable(GLenum capability, bool on)
{
    (on ? glEnable : glDisable)(capability);
}

static void apply_blend(const struct blend_state *blend)
{
    enable(GL_BLEND, blend->enabled);
    glBlendFuncSeparate(blend->source_rgb, blend->destination_rgb, blend->source_alpha,
                        blend->destination_alpha);
}

static void apply_depth(const struct depth_state *depth)
{
    enable(GL_DEPTH_TEST, depth->enabled);
    glDepthMask(depth->writes);
    glDepthFunc(depth->function);
    glDepthRangef(depth->near, depth->far);
    glClipControl(GL_LOWER_LEFT, depth->clips_from_zero ? GL_ZERO_TO_ONE : GL_NEGATIVE_ONE_TO_ONE);
}

static void apply_stencil(const struct stencil_state *stencil)
{
    enable(GL_STENCIL_TEST, stencil->enabled);
    glStencilFunc(stencil->function, stencil->reference, stencil->mask);
    glStencilOp(stencil->on_fail, stencil->on_depth_fail, stencil->on_pass);
}

static void apply_raster(const struct raster_state *raster)
{
    enable(GL_CULL_FACE, raster->cull != GL_NONE);
    if (raster->cull != GL_NONE)
        glCullFace(raster->cull);
    glFrontFace(raster->front_face);
    glPolygonMode(GL_FRONT_AND_BACK, raster->polygon_mode);
    enable(GL_POLYGON_OFFSET_FILL, raster->offset_factor != 0 || raster->offset_units != 0);
    glPolygonOffset(raster->offset_factor, raster->offset_units);
    glPointSize(raster->point_size);
    enable(GL_PROGRAM_POINT_SIZE, raster->program_point_size);
    enable(GL_SAMPLE_ALPHA_TO_COVERAGE, raster->alpha_to_coverage);
}

void render_state_apply(const render_state *wanted, const render_state *current)
{
#define DIFFERS(part) (!current || !same_bytes(&wanted->part, &current->part, sizeof wanted->part))
    if (DIFFERS(blend))
        apply_blend(&wanted->blend);
    if (DIFFERS(depth))
        apply_depth(&wanted->depth);
    if (DIFFERS(stencil))
        apply_stencil(&wanted->stencil);
    if (DIFFERS(raster))
        apply_raster(&wanted->raster);
    if (DIFFERS(color_mask))
        glColorMask(wanted->color_mask[0], wanted->color_mask[1], wanted->color_mask[2],
                    wanted->color_mask[3]);
#undef DIFFERS
}
