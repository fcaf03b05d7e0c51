#include "scene/generators/spheres.h"

#include "base/sort.h"
#include "scene/bounds_tree.h"

#include <string.h>

enum { CORNER_COUNT = 4, INDEX_COUNT = 6, SPHERES_PER_PART = 512 };

typedef struct sphere_order {
    const fixed_shape *shape;
    size_t count;
    uint32_t *indices;
    sort_key *keys, *scratch;
    dvec3 eye;
    bool has_eye;
} sphere_order;

static void set_indices(uint32_t *indices, uint32_t quad_number)
{
    static const uint32_t two_triangles[INDEX_COUNT] = { 0, 1, 2, 2, 1, 3 };
    for (int i = 0; i < INDEX_COUNT; i++)
        indices[i] = CORNER_COUNT * quad_number + two_triangles[i];
}

static void *start_sorting(const generator *self, arena *memory, uint64_t seed)
{
    (void)seed;
    const size_t count = self->fixed->data.vertex_count / CORNER_COUNT;
    sphere_order *order = ARENA_NEW(memory, sphere_order);
    *order = (sphere_order){ .shape = self->fixed,
                             .count = count,
                             .indices = ARENA_ARRAY(memory, uint32_t, count * INDEX_COUNT),
                             .keys = ARENA_ARRAY(memory, sort_key, count),
                             .scratch = ARENA_ARRAY(memory, sort_key, count) };
    return order;
}

/* By the length of the tangent from the eye, which orders spheres of any sizes that lie apart. */
static bool sort_for_eye(void *state, const dmat4 *world, const scene_moment *moment,
                         generated *out)
{
    sphere_order *order = state;
    const dmat4 from_world = dmat4_inverse(world);
    const dvec3 eye = dmat4_point(&from_world, moment->eye);
    if (order->has_eye && dvec3_length(dvec3_sub(eye, order->eye)) == 0)
        return false;
    order->eye = eye;
    order->has_eye = true;
    for (uint32_t i = 0; i < order->count; i++) {
        const vertex *corner = &order->shape->data.vertices[(size_t)i * CORNER_COUNT];
        const dvec3 way = dvec3_sub(dvec3_from(corner->position), eye);
        const double radius = corner->normal[0];
        order->keys[i] = (sort_key){ 0, (float)(radius * radius - dvec3_dot(way, way)), i };
    }
    sort_keys(order->keys, order->scratch, order->count);
    for (size_t i = 0; i < order->count; i++)
        set_indices(order->indices + i * INDEX_COUNT, order->keys[i].index);
    *out = (generated){ order->shape->data, order->shape->parts->bounds, true };
    out->data.indices = order->indices;
    return true;
}

/* The position is the centre, the normal's x the radius, and the uv says which corner it is. */
static void set_corners(const sphere *ball, dvec3 origin, vertex *corners, float (*colors)[4])
{
    for (unsigned i = 0; i < CORNER_COUNT; i++) {
        corners[i] =
            (vertex){ .normal = { ball->radius }, .uv = { i & 1U ? 1 : -1, i & 2U ? 1 : -1 } };
        dvec3_store(dvec3_sub(ball->centre, origin), corners[i].position);
        memcpy(colors[i], ball->color, sizeof ball->color);
    }
}

static dbox box_around(dvec3 centre, double radius)
{
    const dvec3 reach = { radius, radius, radius };
    return (dbox){ dvec3_sub(centre, reach), dvec3_add(centre, reach) };
}

/* Neighbours share a part, so that a shadow cascade or a close view draws only some. */
static fixed_shape *make_shape(arena *memory, const sphere *spheres, size_t count, size_t per_part)
{
    arena *scratch = arena_create();
    dbox *boxes = ARENA_ARRAY(scratch, dbox, count), whole = DBOX_EMPTY;
    for (size_t i = 0; i < count; i++) {
        boxes[i] = box_around(spheres[i].centre, spheres[i].radius);
        dbox_merge(&whole, &boxes[i]);
    }
    const uint32_t *order = spatial_order(scratch, boxes, count);

    fixed_shape *shape = ARENA_NEW(memory, fixed_shape);
    vertex *vertices = ARENA_ARRAY(memory, vertex, count * CORNER_COUNT);
    float(*colors)[4] = arena_alloc(memory, count * CORNER_COUNT, sizeof *colors);
    uint32_t *indices = ARENA_ARRAY(memory, uint32_t, count * INDEX_COUNT);
    shape->origin = dbox_centre(&whole);
    shape->part_count = (count + per_part - 1) / per_part;
    shape->parts = ARENA_ARRAY(memory, fixed_part, shape->part_count);
    for (size_t i = 0; i < count; i++) {
        const sphere *ball = &spheres[order[i]];
        set_corners(ball, shape->origin, vertices + i * CORNER_COUNT, colors + i * CORNER_COUNT);
        set_indices(indices + i * INDEX_COUNT, (uint32_t)i);
        fixed_part *group = &shape->parts[i / per_part];
        if (i % per_part == 0)
            *group = (fixed_part){ { (uint32_t)i * INDEX_COUNT, 0 }, DBOX_EMPTY };
        const dbox box = box_around(dvec3_sub(ball->centre, shape->origin), ball->radius);
        dbox_merge(&group->bounds, &box);
        group->range.count += INDEX_COUNT;
    }
    shape->data = (geometry_data){ .vertices = vertices,
                                   .colors = (const void *)colors,
                                   .indices = indices,
                                   .vertex_count = count * CORNER_COUNT,
                                   .index_count = count * INDEX_COUNT };
    shape->geometry = geometry_create(memory, &shape->data);
    arena_destroy(&scratch);
    return shape;
}

generator *spheres_create(arena *memory, const sphere *spheres, size_t count, sphere_use use)
{
    generator *made = ARENA_NEW(memory, generator);
    fixed_shape *shape = make_shape(memory, spheres, count,
                                    use == SPHERES_UNORDERED ? SPHERES_PER_PART : SPHERE_LIMIT);
    shape->follows_camera = use == SPHERES_FOLLOWING;
    *made = (generator){ .surface = GENERATED_SURFACE, .fixed = shape };
    made->surface.blended = false;
    if (use == SPHERES_SORTED) {
        made->start = start_sorting;
        made->update = sort_for_eye;
    }
    return made;
}
