#include "scene/ground.h"

typedef struct gathering {
    arena *scratch;
    triangle_list triangles;
    solid result;
} gathering;

static gathering start_gathering(const dbox *bounds)
{
    const dvec3 origin = dbox_is_empty(bounds) ? (dvec3){ 0, 0, 0 } : dbox_centre(bounds);
    /* Whole kilometres, so that an ordinary scene's numbers are not rounded a second time. */
    return (gathering){ arena_create(), .result = { .origin = { 1e3 * round(origin.x / 1e3),
                                                                1e3 * round(origin.y / 1e3), 0 },
                                                    .lowest = INFINITY } };
}

static void gather(gathering *job, const vertex *vertices, const uint32_t *indices, size_t count,
                   const dmat4 *world)
{
    ARRAY_RESERVE(job->scratch, &job->triangles, job->triangles.count + count / 3);
    for (size_t first = 0; first + 2 < count; first += 3) {
        triangle *added = &job->triangles.items[job->triangles.count++];
        for (size_t i = 0; i < 3; i++) {
            const dvec3 corner =
                dmat4_point(world, dvec3_from(vertices[indices[first + i]].position));
            job->result.lowest = dmin(corner.z, job->result.lowest);
            dvec3_store(dvec3_sub(corner, job->result.origin), added->corners[i]);
        }
    }
}

static solid finish_gathering(gathering *job, arena *memory)
{
    job->result.tree = triangle_tree_build(memory, job->triangles.items, job->triangles.count);
    job->result.lowest = job->triangles.count ? job->result.lowest : 0;
    arena_destroy(&job->scratch);
    return job->result;
}

static void gather_object(gathering *job, const mesh_object *object)
{
    ARRAY_EACH(faces, &object->meshes)
        if (!faces->is_lines)
            gather(job, faces->vertices, faces->indices, faces->index_count, &DMAT4_IDENTITY);
    ARRAY_EACH(child, &object->children)
        gather_object(job, *child);
}

void ground_use_mesh(ground *land, const mesh_object *root)
{
    gathering job = start_gathering(&DBOX_EMPTY);
    if (root)
        gather_object(&job, root);
    land->separate = finish_gathering(&job, land->memory);
}

static void gather_batch(gathering *job, const batch *source)
{
    const geometry_data *data = geometry_contents(source->geometry);
    if (source->generator || data->is_lines || !source->joint->space->is_world)
        return;
    for (const part *piece = source->parts; piece < source->parts + source->tree.leaf_count;
         piece++)
        if (piece->joint->shown)
            gather(job, data->vertices, data->indices + piece->range.first, piece->range.count,
                   &source->world);
}

static const solid *visible_solid(ground *land)
{
    if (!land->visible.tree) {
        const dbox bounds = bounds_tree_root(&land->batches->tree);
        gathering job = start_gathering(&bounds);
        ARRAY_EACH(source, &land->batches->all)
            gather_batch(&job, *source);
        land->visible = finish_gathering(&job, land->memory);
    }
    return &land->visible;
}

double ground_height(ground *land, double x, double y, double ceiling)
{
    const solid *floor = land->separate.tree ? &land->separate : visible_solid(land);
    x -= floor->origin.x;
    y -= floor->origin.y;
    double height = triangle_tree_height(floor->tree, x, y, ceiling);
    if (isinf(height) && isfinite(ceiling))
        height = triangle_tree_height(floor->tree, x, y, INFINITY);
    if (isinf(height))
        return isnan(land->outside_height) ? floor->lowest : land->outside_height;
    return height;
}

bool ground_nearest_wall(ground *land, dvec3 point, double radius, dvec3 *nearest)
{
    const solid *walls = visible_solid(land);
    const bool found =
        triangle_tree_nearest(walls->tree, dvec3_sub(point, walls->origin), radius, nearest);
    *nearest = dvec3_add(*nearest, walls->origin);
    return found;
}
