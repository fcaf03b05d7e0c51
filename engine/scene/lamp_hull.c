#include "scene/lamp_hull.h"

#include "base/map.h"

enum { TRIANGLE_LIMIT = 4096, FACE_LIMIT = 1024 };

/* As shares of the volume's size. Files round their vertices, so a flat face is never quite flat.
 */
#define WELD_TOLERANCE 1e-5
#define CONVEX_TOLERANCE 2e-3

typedef struct open_edge {
    uint32_t face;
    int balance; /* each way along it counts against the other */
} open_edge;

typedef struct hull_builder {
    arena *memory, *scratch;
    const geometry_data *volume;
    lamp_hull *hull;
    double size;
    map corners, edges, face_pairs;
    size_t unmatched_edges;
} hull_builder;

static dvec3 position_of(const hull_builder *builder, uint32_t index)
{
    return dvec3_from(builder->volume->vertices[index].position);
}

/* The same for all vertices at one place, whatever their normals. */
static const void *corner_of(hull_builder *builder, uint32_t index)
{
    const dvec3 cell =
        dvec3_scale(dvec3_sub(position_of(builder, index), builder->hull->bounds.min),
                    1 / (builder->size * WELD_TOLERANCE));
    const long key[] = { lround(cell.x), lround(cell.y), lround(cell.z) };
    void **slot = map_slot_bytes(builder->scratch, &builder->corners, key, sizeof key);
    if (!*slot)
        *slot = ARENA_NEW(builder->scratch, char);
    return *slot;
}

/* False if the plane cuts through the volume. */
static bool find_face(hull_builder *builder, dvec3 normal, dvec3 point, uint32_t *face)
{
    lamp_hull *hull = builder->hull;
    for (*face = 0; *face < hull->faces.count; ++*face)
        if (dvec3_dot(hull->faces.items[*face].normal, normal) > 1 - 1e-6)
            return true;
    const dplane plane = { normal, -dvec3_dot(normal, point) };
    for (size_t i = 0; i < builder->volume->index_count; i++)
        if (dplane_distance(plane, position_of(builder, builder->volume->indices[i])) <
            -builder->size * CONVEX_TOLERANCE)
            return false;
    ARRAY_PUSH(builder->memory, &hull->faces, plane);
    return hull->faces.count <= FACE_LIMIT;
}

static void add_edge(hull_builder *builder, const void *from, const void *to, uint32_t face)
{
    const bool rises = (uintptr_t)from < (uintptr_t)to;
    const void *const key[] = { rises ? from : to, rises ? to : from };
    void **slot = map_slot_bytes(builder->scratch, &builder->edges, key, sizeof key);
    if (!*slot)
        *slot = arena_copy(builder->scratch, &(open_edge){ face, 0 }, sizeof(open_edge));
    open_edge *edge = *slot;
    builder->unmatched_edges -= edge->balance != 0;
    edge->balance += rises ? 1 : -1;
    builder->unmatched_edges += edge->balance != 0;
    if (edge->face == face)
        return;

    const hull_edge between = { { edge->face < face ? edge->face : face,
                                  edge->face < face ? face : edge->face } };
    void **known = map_slot_bytes(builder->scratch, &builder->face_pairs, &between, sizeof between);
    if (!*known)
        ARRAY_PUSH(builder->memory, &builder->hull->edges, between);
    *known = edge;
}

static bool add_triangle(hull_builder *builder, const uint32_t indices[3])
{
    const void *const corners[] = { corner_of(builder, indices[0]), corner_of(builder, indices[1]),
                                    corner_of(builder, indices[2]) };
    if (corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0])
        return true;
    const dvec3 first = position_of(builder, indices[0]);
    const dvec3 inward =
        dvec3_unit(dvec3_cross(dvec3_sub(position_of(builder, indices[2]), first),
                               dvec3_sub(position_of(builder, indices[1]), first)));
    uint32_t face = 0;
    if (dvec3_length(inward) == 0 || !find_face(builder, inward, first, &face))
        return false;
    for (int i = 0; i < 3; i++)
        add_edge(builder, corners[i], corners[(i + 1) % 3], face);
    return true;
}

const lamp_hull *lamp_hull_build(arena *memory, const geometry_data *volume)
{
    if (volume->is_lines || volume->index_count / 3 > TRIANGLE_LIMIT)
        return NULL;
    hull_builder builder = { .memory = memory,
                             .volume = volume,
                             .hull = ARENA_NEW(memory, lamp_hull) };
    builder.hull->bounds = DBOX_EMPTY;
    for (size_t i = 0; i < volume->index_count; i++)
        dbox_add(&builder.hull->bounds, position_of(&builder, volume->indices[i]));
    builder.size = 2 * dvec3_length(dbox_half_size(&builder.hull->bounds));
    if (!(builder.size > 0 && isfinite(builder.size)))
        return NULL;

    builder.scratch = arena_create();
    bool is_convex = true;
    for (size_t i = 0; is_convex && i + 2 < volume->index_count; i += 3)
        is_convex = add_triangle(&builder, volume->indices + i);
    arena_destroy(&builder.scratch);
    return is_convex && !builder.unmatched_edges && builder.hull->faces.count >= 4 ? builder.hull
                                                                                   : NULL;
}
