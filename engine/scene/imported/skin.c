/* Bends meshes on the CPU, so that every effect and every shadow sees the same triangles. */
#include "scene/imported/rig.h"

#include <string.h>

typedef struct skinned_mesh {
    generator base;
    fixed_shape shape; /* unbent */
    fixed_part part;
    const uint32_t *reversed; /* the indices, for a mirrored pose */
    rig *rig;
    skin skin;
} skinned_mesh;

typedef struct bone_matrix {
    float columns[4][4];
} bone_matrix;

typedef struct skin_state {
    const skinned_mesh *source;
    dmat4 *poses; /* of each bone's node, when it was last bent */
    bone_matrix *matrices;
    vertex *vertices;
} skin_state;

static void *start(const generator *self, arena *memory, uint64_t seed)
{
    (void)seed;
    const skinned_mesh *source = (const skinned_mesh *)self;
    const geometry_data *data = &source->shape.data;
    skin_state *state = ARENA_NEW(memory, skin_state);
    *state =
        (skin_state){ source, ARENA_ARRAY(memory, dmat4, source->skin.bone_count),
                      ARENA_ARRAY(memory, bone_matrix, source->skin.bone_count),
                      arena_copy(memory, data->vertices, data->vertex_count * sizeof(vertex)) };
    return state;
}

/* False if no bone has moved. */
static bool pose_bones(skin_state *state, double time)
{
    const skin *binding = &state->source->skin;
    const dmat4 *pose = rig_pose(state->source->rig, time);
    bool has_moved = false;
    for (size_t i = 0; i < binding->bone_count; i++) {
        if (!dmat4_replace(&state->poses[i], &pose[binding->bones[i].node]))
            continue;
        const dmat4 whole = dmat4_mul(&state->poses[i], &binding->bones[i].from_mesh);
        float stored[16];
        dmat4_store(&whole, stored);
        memcpy(state->matrices[i].columns, stored, sizeof stored);
        has_moved = true;
    }
    return has_moved;
}

static void bend(const bone_matrix *matrices, const influences *pulls, const vertex *from,
                 vertex *to)
{
    float sum[4][4] = { 0 };
    for (int i = 0; i < INFLUENCE_COUNT && pulls->weights[i] > 0; i++)
        for (int column = 0; column < 4; column++)
            for (int row = 0; row < 4; row++)
                sum[column][row] +=
                    pulls->weights[i] * matrices[pulls->bones[i]].columns[column][row];
    const float *point = from->position, *normal = from->normal;
    for (int row = 0; row < 3; row++) {
        to->position[row] =
            sum[0][row] * point[0] + sum[1][row] * point[1] + sum[2][row] * point[2] + sum[3][row];
        to->normal[row] =
            sum[0][row] * normal[0] + sum[1][row] * normal[1] + sum[2][row] * normal[2];
    }
    dvec3_store(dvec3_unit(dvec3_from(to->normal)), to->normal);
}

static bool update(void *user, const dmat4 *world, const scene_moment *moment, generated *out)
{
    (void)world;
    skin_state *state = user;
    if (!pose_bones(state, moment->time))
        return false;
    const skinned_mesh *source = state->source;
    *out = (generated){ .data = source->shape.data, .bounds = DBOX_EMPTY };
    for (size_t i = 0; i < out->data.vertex_count; i++) {
        bend(state->matrices, &source->skin.vertices[i], &out->data.vertices[i],
             &state->vertices[i]);
        dbox_add(&out->bounds, dvec3_from(state->vertices[i].position));
    }
    out->data.vertices = state->vertices;
    const size_t leader = source->skin.vertices->bones[0];
    if (dmat4_determinant(&state->poses[leader]) *
            dmat4_determinant(&source->skin.bones[leader].from_mesh) <
        0)
        out->data.indices = source->reversed;
    return true;
}

static void *keep(arena *memory, const void *items, size_t count, size_t size)
{
    return items ? arena_copy(memory, items, count * size) : NULL;
}

const generator *skin_generator(arena *memory, rig *bones, const imported_part *part,
                                const mesh *source, material *look)
{
    const size_t count = source->vertex_count;
    const skin *binding = part->skin;
    skinned_mesh *made = ARENA_NEW(memory, skinned_mesh);
    *made = (skinned_mesh){
        .base = { .material = look,
                  .surface.colors = source->surface->colors,
                  .fixed = &made->shape,
                  .start = start,
                  .update = update },
        .shape = { .data = { .vertices = keep(memory, source->vertices, count, sizeof(vertex)),
                             .colors = keep(memory, source->colors, count, sizeof *source->colors),
                             .second_uvs = keep(memory, source->second_uvs, count,
                                                sizeof *source->second_uvs),
                             .indices = keep(memory, source->indices, source->index_count,
                                             sizeof(uint32_t)),
                             .vertex_count = count,
                             .index_count = source->index_count,
                             .is_lines = source->is_lines },
                   .parts = &made->part,
                   .part_count = 1 },
        .part = { { 0, (uint32_t)source->index_count },
                  dbox_transformed(&source->bounds, &part->model->nodes.items[part->node].world) },
        .rig = bones,
        .skin = { keep(memory, binding->bones, binding->bone_count, sizeof(bone)),
                  binding->bone_count, keep(memory, binding->vertices, count, sizeof(influences)) },
    };
    uint32_t *reversed = ARENA_ARRAY(memory, uint32_t, source->index_count);
    for (size_t i = 0; i < source->index_count; i++)
        reversed[i] = source->indices[source->index_count - 1 - i];
    made->reversed = reversed;
    return &made->base;
}
