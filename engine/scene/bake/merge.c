#include "scene/bake/merge.h"

#include <stdlib.h>
#include <string.h>

/* Vertices are stored relative to the centre of a cell, so a float keeps 0.03 mm anywhere. */
static const double cell_size = 1024;

/* Copies of a piece save a draw call each, which is worth about this many vertices. */
enum { LARGE_PIECE = 1024 };

/* How many vertices copies may add: of one large piece, of one small piece, and in all. */
enum { LARGE_COPIES = 1 << 17, SMALL_COPIES = 1 << 23, ALL_COPIES = 1 << 24 };

/* What the parts of a batch have in common. Compared as bytes. */
typedef struct batch_key {
    pool *pool;
    const moving_space *space;
    const joint *dresser;
    const dmat4 *placement; /* of vertices that stay as they are; NULL if they are baked */
    dvec3 origin;           /* of baked vertices */
} batch_key;

typedef struct draft {
    batch_key key;
    ARRAY(const placed_piece *) members;
    batch *result;
} draft;

typedef struct merger {
    arena *memory, *scratch;
    map drafts_by_key;
    ARRAY(draft *) drafts;
    map shared_ranges; /* by piece and pool */
    size_t copied_vertices;
} merger;

typedef struct bounded_part {
    part part;
    dbox bounds;
} bounded_part;

/* Sorting pieces into batches */

static bool is_worth_copying(merger *job, const piece *shape)
{
    if (shape->uses == 1)
        return true;
    const size_t size = shape->data.vertex_count;
    if (size * (shape->uses - 1) > (size >= LARGE_PIECE ? LARGE_COPIES : SMALL_COPIES) ||
        job->copied_vertices > ALL_COPIES)
        return false;
    job->copied_vertices += size;
    return true;
}

static double cell_centre(double coordinate)
{
    return floor(coordinate / cell_size + 0.5) * cell_size;
}

static void add_to_draft(merger *job, const placed_piece *placed)
{
    batch_key key = {
        placed->pool, placed->joint->space, placed->joint->dresser, NULL, { 0, 0, 0 }
    };
    /* A mirrored piece needs its own indices, to keep its front faces. */
    if ((placed->keeps_space && dmat4_determinant(placed->placement) > 0) ||
        !is_worth_copying(job, placed->piece)) {
        key.placement = placed->placement;
    } else {
        const dvec3 centre = dmat4_point(placed->placement, dbox_centre(&placed->piece->bounds));
        key.origin = (dvec3){ cell_centre(centre.x), cell_centre(centre.y), cell_centre(centre.z) };
    }
    void **slot = map_slot_bytes(job->scratch, &job->drafts_by_key, &key, sizeof key);
    if (!*slot) {
        *slot = arena_copy(job->scratch, &(draft){ .key = key }, sizeof(draft));
        ARRAY_PUSH(job->scratch, &job->drafts, *slot);
    }
    draft *sketch = *slot;
    ARRAY_PUSH(job->scratch, &sketch->members, placed);
}

/* Filling the pools */

#define APPEND_FLOATS(memory, array, source, floats)                               \
    do {                                                                           \
        ARRAY_RESERVE(memory, array, (array)->count + (floats));                   \
        memcpy((array)->items + (array)->count, source, (floats) * sizeof(float)); \
        (array)->count += (floats);                                                \
    } while (0)

/* The piece's vertices are the pool's last afterwards. */
static index_range append(arena *memory, pool *store, const geometry_data *data, bool reversed)
{
    const index_range range = { (uint32_t)store->indices.count, (uint32_t)data->index_count };
    ARRAY_RESERVE(memory, &store->vertices, store->vertices.count + data->vertex_count);
    ARRAY_RESERVE(memory, &store->indices, store->indices.count + data->index_count);
    memcpy(store->vertices.items + store->vertices.count, data->vertices,
           data->vertex_count * sizeof(vertex));
    if (data->colors)
        APPEND_FLOATS(memory, &store->vertex_colors, data->colors, 4 * data->vertex_count);
    if (data->second_uvs)
        APPEND_FLOATS(memory, &store->second_uvs, data->second_uvs, 2 * data->vertex_count);
    uint32_t *indices = store->indices.items + range.first;
    for (size_t i = 0; i < data->index_count; i++)
        indices[i] = (uint32_t)store->vertices.count + data->indices[i];
    for (size_t i = 0; reversed && !data->is_lines && i + 2 < data->index_count; i += 3) {
        const uint32_t first = indices[i];
        indices[i] = indices[i + 1];
        indices[i + 1] = first;
    }
    store->vertices.count += data->vertex_count;
    store->indices.count += data->index_count;
    return range;
}

static void bake(merger *job, const placed_piece *placed, dvec3 origin, bounded_part *out)
{
    const geometry_data *data = &placed->piece->data;
    const dmat4 *matrix = placed->placement;
    const dmat4 for_normals = dmat4_for_normals(matrix);
    pool *store = placed->pool;
    out->part.range = append(job->memory, store, data, dmat4_determinant(matrix) < 0);
    out->bounds = DBOX_EMPTY;
    vertex *end = store->vertices.items + store->vertices.count;
    for (vertex *corner = end - data->vertex_count; corner < end; corner++) {
        const dvec3 position = dmat4_point(matrix, dvec3_from(corner->position));
        dbox_add(&out->bounds, position);
        dvec3_store(dvec3_sub(position, origin), corner->position);
        dvec3_store(dvec3_unit(dmat4_direction(&for_normals, dvec3_from(corner->normal))),
                    corner->normal);
    }
}

static dbox placed_bounds(const placed_piece *placed)
{
    /* A turned box is loose, so look at the vertices unless that would take long. */
    const piece *shape = placed->piece;
    if (shape->uses > 1 && shape->data.vertex_count * shape->uses > SMALL_COPIES)
        return dbox_transformed(&shape->bounds, placed->placement);
    dbox bounds = DBOX_EMPTY;
    for (size_t i = 0; i < shape->data.vertex_count; i++)
        dbox_add(&bounds,
                 dmat4_point(placed->placement, dvec3_from(shape->data.vertices[i].position)));
    return bounds;
}

static void share(merger *job, const placed_piece *placed, bounded_part *out)
{
    const void *const key[] = { placed->piece, placed->pool };
    void **slot = map_slot_bytes(job->scratch, &job->shared_ranges, key, sizeof key);
    if (!*slot) {
        const index_range range = append(job->memory, placed->pool, &placed->piece->data, false);
        *slot = arena_copy(job->scratch, &range, sizeof range);
    }
    out->part.range = *(const index_range *)*slot;
    out->bounds = placed_bounds(placed);
}

static int compare_ranges(const void *left, const void *right)
{
    const uint32_t a = ((const bounded_part *)left)->part.range.first;
    const uint32_t b = ((const bounded_part *)right)->part.range.first;
    return (a > b) - (a < b);
}

static bounded_part *make_parts(merger *job, const draft *sketch)
{
    const size_t count = sketch->members.count;
    dbox *boxes = ARENA_ARRAY(job->scratch, dbox, count);
    for (size_t i = 0; i < count; i++) {
        const placed_piece *placed = sketch->members.items[i];
        boxes[i] = dbox_transformed(&placed->piece->bounds, placed->placement);
    }
    const uint32_t *order = spatial_order(job->scratch, boxes, count);
    bounded_part *parts = ARENA_ARRAY(job->scratch, bounded_part, count);
    for (size_t i = 0; i < count; i++) {
        const placed_piece *placed = sketch->members.items[order[i]];
        parts[i].part = (part){ .joint = placed->joint, .casts = placed->casts };
        if (sketch->key.placement)
            share(job, placed, &parts[i]);
        else
            bake(job, placed, sketch->key.origin, &parts[i]);
    }
    if (sketch->key.placement)
        qsort(parts, count, sizeof *parts, compare_ranges);
    return parts;
}

static batch *make_batch(merger *job, const draft *sketch)
{
    const batch_key *key = &sketch->key;
    const size_t count = sketch->members.count;
    const bounded_part *parts = make_parts(job, sketch);
    batch *made = ARENA_NEW(job->memory, batch);
    *made = (batch){ .material = key->pool->material,
                     .joint = parts[0].part.joint,
                     .placement = key->placement ? *key->placement : dmat4_translation(key->origin),
                     .outfit.original = key->pool->colors,
                     .parts = ARENA_ARRAY(job->memory, part, count),
                     .tree = bounds_tree_create(job->memory, count) };
    for (size_t i = 0; i < count; i++) {
        made->parts[i] = parts[i].part;
        made->tree.boxes[i] = parts[i].bounds;
        made->is_gated |= parts[i].part.joint->gated;
        made->has_casters |= parts[i].part.casts;
    }
    bounds_tree_fit(&made->tree);
    return made;
}

void merge_pieces(const placed_piece *placed, size_t count, pool_set *pools, batch_list *batches)
{
    merger job = { .memory = pools->reader->load.memory, .scratch = pools->reader->scratch.memory };
    for (size_t i = 0; i < count; i++)
        add_to_draft(&job, &placed[i]);
    ARRAY_EACH(sketch, &job.drafts)
        (*sketch)->result = make_batch(&job, *sketch);
    ARRAY_EACH(entry, &pools->all) {
        pool *store = *entry;
        store->geometry = geometry_create(
            job.memory, &(geometry_data){ .vertices = store->vertices.items,
                                          .colors = (const float(*)[4])store->vertex_colors.items,
                                          .second_uvs = (const float(*)[2])store->second_uvs.items,
                                          .indices = store->indices.items,
                                          .vertex_count = store->vertices.count,
                                          .index_count = store->indices.count,
                                          .is_lines = store->is_lines });
    }
    ARRAY_EACH(sketch, &job.drafts) {
        (*sketch)->result->geometry = (*sketch)->key.pool->geometry;
        ARRAY_PUSH(job.memory, batches, (*sketch)->result);
    }
}
