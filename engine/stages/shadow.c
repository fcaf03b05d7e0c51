/* The shadow stage draws the sun's casters into one tile of its buffer for each cascade. A tile is
 * kept for as long as the sun and the casters hold still and it covers its part of the view. */
#include "stages/cascade.h"
#include "stages/casters.h"

#include <string.h>

#define SETTINGS "/sim/rendering/shadows/"
#define LOWEST_SUN (-0.17)

typedef struct shadow_details {
    const prop *enabled, *caches, *count, *distances[CASCADE_LIMIT];
    caster_materials materials;
} shadow_details;

/* What the tiles show, apart from where each looks. */
typedef struct shadow_subject {
    dvec3 sun;
    unsigned casters, content;
    int count;
} shadow_subject;

typedef struct shadow_state {
    shadow_subject subject;
    bool has_started;
    cascade cascades[CASCADE_LIMIT];
    bool is_fitted[CASCADE_LIMIT], is_drawn[CASCADE_LIMIT];
    draw_list casters;
} shadow_state;

static void read_details(const step_reader *reader, step_decl *decl)
{
    const loader *load = reader->load;
    const src_loc engine = { 0 };
    shadow_details *details = ARENA_NEW(load->memory, shadow_details);
    details->enabled = prop_bind(reader->properties, SETTINGS "enabled", engine, load->diags);
    details->caches = prop_bind(reader->properties, SETTINGS "cache", engine, load->diags);
    details->count = prop_bind(reader->properties, SETTINGS "num-cascades", engine, load->diags);
    for (int i = 0; i < CASCADE_LIMIT; i++)
        details->distances[i] = prop_bind(
            reader->properties, arena_printf(load->memory, SETTINGS "cascade-far-m[%d]", i), engine,
            load->diags);
    details->materials = caster_materials_create(load, decl);
    decl->details = details;
}

static shadow_tile tile_of(const target *atlas, int index, int count)
{
    const int width = atlas->width / 2, height = atlas->height / 2;
    if (count == 1 || !width || !height)
        return (shadow_tile){ 0, 0, atlas->width, atlas->height };
    return (shadow_tile){ index / 2 * width, index % 2 * height, width, height };
}

static void draw_tile(frame *now, const step *work, const cascade *fitted, shadow_tile area)
{
    const shadow_details *details = work->decl->details;
    shadow_state *state = work->state;
    const caster_view sun = { cascade_view(fitted), cascade_projection(fitted),
                              cascade_frustum(fitted) };
    shadow_tile_start(now, area);
    casters_draw(now, &details->materials, &sun, &state->casters);
}

static bool has_receivers(const frame *now, double near, double far)
{
    const frustum slice = view_frustum(&now->view, near, far);
    ARRAY_EACH(bounds, &now->visible.range_bounds)
        if (frustum_touches_box(&slice, bounds))
            return true;
    return false;
}

static void set_uniforms(const frame *now, const target *atlas, const cascade *fitted,
                         shadow_tile area, int index)
{
    builtin_values *values = &now->painter->values;
    const dmat4 to_light = cascade_view(fitted), projection = cascade_projection(fitted);
    const dmat4 bias = dmat4_from_axes((dvec3){ 0.5, 0, 0 }, (dvec3){ 0, 0.5, 0 },
                                       (dvec3){ 0, 0, 0.5 }, (dvec3){ 0.5, 0.5, 0.5 });
    const dmat4 from_eye = dmat4_mul(&to_light, &now->view.to_world);
    const dmat4 to_clip = dmat4_mul(&projection, &from_eye);
    const dmat4 to_tile = dmat4_mul(&bias, &to_clip);
    dmat4_store(&to_tile, values->cascade_matrices[index]);

    /* The same in two parts, of which the matrix serves every cascade. */
    const dmat4 depth_scale = dmat4_scaling((dvec3){ 1, 1, -1 / (CASCADE_DEPTH - 1) });
    dmat4 shared = dmat4_mul(&depth_scale, &from_eye);
    shared.m[3][0] = shared.m[3][1] = shared.m[3][2] = 0;
    dmat4_store(&shared, values->shadow_space);
    const dvec3 eye = dmat4_column(&to_tile, 3);
    dvec3_store((dvec3){ (area.x + eye.x * area.width) / atlas->width,
                         (area.y + eye.y * area.height) / atlas->height, eye.z },
                values->shadow_tiles[index]);
    values->shadow_tiles[index][3] = (float)(area.width / (2 * fitted->radius * atlas->width));
}

/* Forgets the tiles that no longer show the scene. */
static void take_subject(shadow_state *state, const shadow_subject *subject, bool caches)
{
    const shadow_subject *old = &state->subject;
    const bool has_turned = dvec3_length(dvec3_sub(old->sun, subject->sun)) > 0;
    if (has_turned || old->count != subject->count)
        memset(state->is_fitted, 0, sizeof state->is_fitted);
    if (has_turned || old->count != subject->count || old->casters != subject->casters ||
        old->content != subject->content || !caches)
        memset(state->is_drawn, 0, sizeof state->is_drawn);
    state->subject = *subject;
}

static void update_cascade(frame *now, const step *work, int index, double near, double far)
{
    shadow_state *state = work->state;
    cascade *fitted = &state->cascades[index];
    const shadow_tile area = tile_of(work->target, index, state->subject.count);
    if (!state->is_drawn[index] || !cascade_covers(fitted, &now->view, near, far, area.width)) {
        const dmat4 axes = cascade_axes(state->subject.sun);
        *fitted = cascade_fit(&now->view, near, far, &axes, state->is_fitted[index] ? fitted : NULL,
                              area.width);
        state->is_fitted[index] = true;
        state->is_drawn[index] = has_receivers(now, near, far);
        if (state->is_drawn[index])
            draw_tile(now, work, fitted, area);
    }
    set_uniforms(now, work->target, fitted, area, index);
}

static void run(frame *now, step *work)
{
    const shadow_details *details = work->decl->details;
    shadow_state *state = work->state;
    builtin_values *values = &now->painter->values;
    const dvec3 sun = now->daylight->sun_direction;
    const bool casts = now->scene && prop_bool(details->enabled) && sun.z >= LOWEST_SUN;
    const shadow_subject subject = {
        sun, casts ? scene_caster_revision(now->scene) : 0, now->content_generation,
        casts ? (int)dclamp(prop_double(details->count), 1, CASCADE_LIMIT) : 0
    };
    const bool starts_afresh = !state->has_started || subject.count != state->subject.count;
    take_subject(state, &subject, prop_bool(details->caches) && prop_bool(now->facts.optimize));
    if (starts_afresh)
        shadow_tile_start(now, tile_of(work->target, 0, 1));
    state->has_started = true;

    values->cascade_count = (float)subject.count;
    double near = now->view.near;
    for (int i = 0; i < CASCADE_LIMIT; i++) {
        const double far = prop_double(details->distances[i]);
        values->cascade_distances[i] = (float)far;
        if (i >= subject.count || !(far > near && isfinite(far)))
            continue;
        update_cascade(now, work, i, near, far);
        near = far;
    }
}

static void plan_steps(plan_builder *builder, const step_decl *decl)
{
    step *work = plan_add_step(builder, decl, run);
    shadow_state *state = work->state = ARENA_NEW(builder->load->memory, shadow_state);
    state->casters.memory = builder->load->memory;
    work->writes_depth = work->clears_by_itself = true;
    if (work->target && work->target->depth) {
        work->target->depth->is_persistent = true;
    } else if (work->target) {
        diag_error(builder->load->diags, decl->at, "a shadow stage needs a depth attachment");
        work->dropped = "it has no depth attachment";
    }
}

const step_type shadow_stage = {
    .name = "shadow",
    .roles = AS_STAGE,
    .has_fixed_order = true,
    .fixed_order = 1,
    .takes_effect = true,
    .default_effect = "Effects/shadow-caster",
    .clears = CLEARS_DEPTH,
    .read = read_details,
    .plan = plan_steps,
};
