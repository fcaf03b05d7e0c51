#include "scene/lamp_set.h"

#include "scene/lamp_hull.h"
#include "scene/scene.h"

#include <limits.h>

/* Making lamps */

static void gather_triangles(arena *memory, const mesh_object *object, lamp_volume *volume)
{
    ARRAY(vertex) vertices = { 0 };
    ARRAY(uint32_t) indices = { 0 };
    ARRAY_EACH(source, &object->meshes) {
        if (source->is_lines || !source->index_count)
            continue;
        ARRAY_RESERVE(memory, &vertices, vertices.count + source->vertex_count);
        ARRAY_RESERVE(memory, &indices, indices.count + source->index_count);
        for (size_t i = 0; i < source->index_count; i++)
            indices.items[indices.count++] = (uint32_t)vertices.count + source->indices[i];
        for (size_t i = 0; i < source->vertex_count; i++)
            vertices.items[vertices.count++] = source->vertices[i];
        dbox_merge(&volume->bounds, &source->bounds);
    }
    volume->data = (geometry_data){ .vertices = vertices.items,
                                    .indices = indices.items,
                                    .vertex_count = vertices.count,
                                    .index_count = indices.count };
}

static lamp_volume *volume_of(lamp_set *set, const mesh_object *object)
{
    arena *memory = set->later->memory;
    void **slot = map_slot_bytes(memory, &set->volumes, &object, sizeof object);
    if (!*slot) {
        lamp_volume *volume = *slot = ARENA_NEW(memory, lamp_volume);
        volume->name = arena_string(memory, object->name);
        volume->bounds = DBOX_EMPTY;
        gather_triangles(memory, object, volume);
        if (volume->data.index_count)
            volume->hull = lamp_hull_build(memory, &volume->data);
    }
    return *slot;
}

static lamp *new_lamp(lamp_set *set)
{
    arena *memory = set->later->memory;
    lamp *light = ARENA_NEW(memory, lamp);
    light->state = ARENA_NEW(memory, lamp_state);
    light->state->set = set;
    light->state->name.memory = memory;
    light->world = &light->state->world;
    light->volume_world = &light->state->volume_world;
    return light;
}

static void keep_live(lamp *light)
{
    lamp_state *state = light->state;
    if (!state->is_live && state->design)
        ARRAY_PUSH(state->set->later->memory, &state->set->live, light);
    state->is_live = true;
}

lamp *lamps_add(lamp_set *set, const model_node *node, const anchor *place, int model)
{
    const lamp_design *design = node->lamp;
    lamp *light = new_lamp(set);
    lamp_state *state = light->state;
    state->design = design;
    state->place = *place;
    state->own_effect = node->named_by_effect && !design->effect ? node->effect : design->effect;
    state->volume = node->object ? volume_of(set, node->object) : NULL;
    light->name = design->name;
    light->values = design->values;
    light->model = model;
    light->has_own_effect = state->own_effect != NULL;
    if (state->volume && state->volume->data.index_count) {
        light->volume = &state->volume->data;
        light->hull = state->volume->hull;
    }
    if (place->joint->animation || design->dimmer)
        keep_live(light);
    ARRAY_PUSH(set->later->memory, &set->all, light);
    set->modelled++;
    return light;
}

/* Updating */

/* The shortest turn from one unit vector to another. */
static dmat4 turn_between(dvec3 from, dvec3 to)
{
    dvec3 axis = dvec3_cross(from, to);
    const double sine = dvec3_length(axis), cosine = dvec3_dot(from, to);
    if (sine < 1e-12 && cosine >= 0)
        return DMAT4_IDENTITY;
    if (sine < 1e-12)
        axis = dvec3_cross(from, fabs(from.x) < 0.5 ? (dvec3){ 1, 0, 0 } : (dvec3){ 0, 1, 0 });
    return dmat4_rotation(dvec3_unit(axis), atan2(sine, cosine) / RADIANS_PER_DEGREE);
}

/* Takes the volume along to where a script has put the lamp. */
static dmat4 carried_volume(const lamp *light)
{
    const lamp_values *was = &light->state->design->values, *now = &light->values;
    const dmat4 turn = about_centre(
        turn_between(dvec3_unit(was->direction), dvec3_unit(now->direction)), was->position);
    const dmat4 shift = dmat4_translation(dvec3_sub(now->position, was->position));
    const dmat4 carry = dmat4_mul(&shift, &turn);
    return dmat4_mul(light->world, &carry);
}

static dbox reach_of(const lamp *light)
{
    const dvec3 far = dvec3_scale((dvec3){ 1, 1, 1 }, light->values.far_m);
    const dbox range = { dvec3_sub(light->position, far), dvec3_add(light->position, far) };
    if (!light->volume)
        return range;
    const dbox volume = dbox_transformed(&light->state->volume->bounds, light->volume_world);
    if (light->has_own_effect)
        return volume;
    const dbox both = { { dmax(range.min.x, volume.min.x), dmax(range.min.y, volume.min.y),
                          dmax(range.min.z, volume.min.z) },
                        { dmin(range.max.x, volume.max.x), dmin(range.max.y, volume.max.y),
                          dmin(range.max.z, volume.max.z) } };
    return dbox_is_empty(&both) ? DBOX_EMPTY : both;
}

static void update_brightness(lamp *light)
{
    const lamp_state *state = light->state;
    const driver *dimmer = state->design ? state->design->dimmer : NULL;
    light->brightness = light->values.intensity * (dimmer ? driver_value(dimmer, state->slot) : 1);
    light->on = state->place.joint->shown && !state->is_removed && light->brightness > 0 &&
                (light->values.far_m > 0 || (light->has_own_effect && light->volume));
}

static void update_place(lamp *light)
{
    lamp_state *state = light->state;
    state->world = anchor_world(&state->place);
    light->position = dmat4_point(light->world, light->values.position);
    light->direction = dvec3_unit(dmat4_direction(light->world, light->values.direction));
    if (light->volume)
        state->volume_world = state->is_scripted ? carried_volume(light) : state->world;
    state->reach = light->on ? reach_of(light) : DBOX_EMPTY;
}

static void update_lamp(lamp *light)
{
    update_brightness(light);
    update_place(light);
}

void lamps_arrange(lamp_set *set, arena *scratch)
{
    arena *memory = set->later->memory;
    dbox *places = ARENA_ARRAY(scratch, dbox, set->modelled);
    for (size_t i = 0; i < set->modelled; i++) {
        update_place(set->all.items[i]);
        places[i] = (dbox){ set->all.items[i]->position, set->all.items[i]->position };
    }
    const uint32_t *order = spatial_order(scratch, places, set->modelled);
    set->tree = bounds_tree_create(memory, set->modelled);
    set->leaves = ARENA_ARRAY(memory, lamp *, set->modelled);
    set->found = ARENA_ARRAY(memory, uint32_t, set->modelled);
    for (uint32_t leaf = 0; leaf < set->modelled; leaf++) {
        lamp *light = set->leaves[leaf] = set->all.items[order[leaf]];
        light->state->slot = leaf;
        update_lamp(light);
        set->tree.boxes[leaf] = light->state->reach;
    }
    bounds_tree_fit(&set->tree);
}

void lamps_update(lamp_set *set)
{
    ARRAY_EACH(entry, &set->live) {
        lamp *light = *entry;
        const lamp_state *state = light->state;
        const bool was_on = light->on;
        update_brightness(light);
        if (light->on == was_on && !state->place.joint->space->moved && !state->is_scripted)
            continue;
        update_place(light);
        bounds_tree_set(&set->tree, state->slot, &state->reach);
    }
    for (size_t i = set->modelled; i < set->all.count; i++)
        update_lamp(set->all.items[i]);
}

/* Finding */

static void collect_if_near(lamp *light, const frustum *volume, arena *memory, lamp_list *found)
{
    if ((light->has_own_effect && light->volume) ||
        frustum_touches_sphere(volume, light->position, light->values.far_m))
        ARRAY_PUSH(memory, found, light);
}

void lamps_collect(lamp_set *set, const frustum *volume, arena *memory, lamp_list *found)
{
    found->count = 0;
    const size_t count = bounds_tree_search(&set->tree, volume, set->found);
    for (size_t i = 0; i < count; i++)
        collect_if_near(set->leaves[set->found[i]], volume, memory, found);
    for (size_t i = set->modelled; i < set->all.count; i++)
        if (set->all.items[i]->on)
            collect_if_near(set->all.items[i], volume, memory, found);
}

static void index_name(lamp_set *set, const char *name, lamp *light)
{
    arena *memory = set->later->memory;
    void **slot = map_slot(memory, &set->by_name, name);
    if (!*slot)
        *slot = ARENA_NEW(memory, lamp_list);
    lamp_list *list = *slot;
    ARRAY_PUSH(memory, list, light);
}

static const lamp_list *modelled_lamps_named(lamp_set *set, const char *name)
{
    if (!set->by_name.count) {
        for (size_t i = 0; i < set->modelled; i++) {
            lamp *light = set->all.items[i];
            index_name(set, light->name, light);
            if (light->state->volume)
                index_name(set, light->state->volume->name, light);
        }
    }
    return map_get(&set->by_name, name);
}

static lamp *first_within(lamp_set *set, const char *name, int first_model, int end_model)
{
    const lamp_list *named = modelled_lamps_named(set, name);
    for (size_t i = 0; named && i < named->count; i++)
        if (named->items[i]->model >= first_model && named->items[i]->model < end_model)
            return named->items[i];
    for (size_t i = set->modelled; i < set->all.count; i++) {
        lamp *light = set->all.items[i];
        if (light->model >= first_model && light->model < end_model &&
            text_equal(light->name, name))
            return light;
    }
    return NULL;
}

lamp *lamps_find(lamp_set *set, const char *name, int first_model, int end_model)
{
    if (!name[0])
        return NULL;
    lamp *light = first_within(set, name, first_model, end_model);
    if (!light)
        light = first_within(set, name, INT_MIN, INT_MAX);
    if (light)
        scene_watch_lamp(light);
    return light;
}

void scene_watch_lamp(lamp *light)
{
    if (!light->state->design)
        return;
    light->state->is_scripted = true;
    keep_live(light);
}

/* Scripts' lamps */

lamp *lamps_add_scripted(lamp_set *set, const char *name, const lamp_values *values,
                         const anchor *place, int model)
{
    lamp *light = set->spare.count ? set->spare.items[--set->spare.count] : new_lamp(set);
    lamp_state *state = light->state;
    text_clear(&state->name);
    text_append(&state->name, name ? name : "");
    state->place = *place;
    state->slot = (uint32_t)set->all.count;
    light->name = text_of(&state->name);
    light->values = *values;
    light->model = model;
    ARRAY_PUSH(set->later->memory, &set->all, light);
    update_lamp(light);
    return light;
}

void lamps_remove(lamp_set *set, lamp *light)
{
    lamp_state *state = light->state;
    if (state->design) {
        state->is_removed = true;
        keep_live(light);
        return;
    }
    lamp *last = set->all.items[--set->all.count];
    set->all.items[state->slot] = last;
    last->state->slot = state->slot;
    ARRAY_PUSH(set->later->memory, &set->spare, light);
}

void scene_restore_lamp(lamp *light)
{
    if (light->state->design)
        light->values = light->state->design->values;
    light->state->is_removed = false;
}
