#include "scene/batch.h"

static bool is_in_world(const batch *self)
{
    return self->joint->space->is_world;
}

static bool has_moved(const batch *self)
{
    return !is_in_world(self) && self->joint->space->moved;
}

static dbox to_world(const batch *self, const dbox *box)
{
    return is_in_world(self) ? *box : dbox_transformed(box, &self->joint->space->world);
}

/* Updating */

static void measure_shown(batch *self)
{
    self->shown = DBOX_EMPTY;
    for (uint32_t i = 0; i < self->tree.leaf_count; i++)
        if (self->parts[i].joint->shown && self->parts[i].range.count)
            dbox_merge(&self->shown, &self->tree.boxes[i]);
}

static void dress(batch *self)
{
    outfit *worn = &self->outfit;
    worn->look = (appearance){ 0 };
    worn->colors = *worn->original;
    for (const joint *at = self->joint->dresser; at; at = at->parent->dresser)
        at->animation->type->dress(at, worn);
}

/* True if it changed where the surface is solid, and so perhaps its shadow. */
static bool dress_again(batch *self)
{
    const outfit *worn = &self->outfit;
    const appearance before = worn->look;
    const float alpha_before = worn->colors.diffuse[3];
    dress(self);
    return worn->look.texture_matrix || worn->look.picture != before.picture ||
           worn->look.alpha_threshold != before.alpha_threshold ||
           worn->look.blended != before.blended || worn->colors.diffuse[3] != alpha_before;
}

static bool generate(batch *self, const scene_moment *moment)
{
    generated made = { 0 };
    if (!self->joint->shown || !self->generator->update ||
        !self->generator->update(self->generator_state, &self->world, moment, &made))
        return false;
    if (made.keeps_vertices) {
        geometry_reorder(self->geometry, made.data.indices);
        return false;
    }
    if (made.data.index_count)
        geometry_replace(self->geometry, &made.data);
    self->parts[0].range.count = (uint32_t)made.data.index_count;
    self->tree.boxes[0] = dbox_transformed(&made.bounds, &self->placement);
    return true;
}

static void place(batch *self)
{
    self->previous_world = self->world;
    self->world = dmat4_mul(&self->joint->space->world, &self->placement);
}

static bool follows_camera(const batch *self)
{
    return self->generator && self->generator->fixed && self->generator->fixed->follows_camera;
}

/* Puts its origin at the eye, and leaves its axes as they are. */
static void follow(batch *self, const scene_moment *moment)
{
    const fixed_shape *shape = self->generator->fixed;
    const dmat4 from_world = dmat4_inverse(&self->joint->space->world);
    dmat4 *at = &self->placement;
    *at = dmat4_from_axes(
        dmat4_column(at, 0), dmat4_column(at, 1), dmat4_column(at, 2),
        dvec3_add(dmat4_point(&from_world, moment->eye), dmat4_direction(at, shape->origin)));
    self->tree.boxes[0] = dbox_transformed(&shape->parts->bounds, at);
}

bool batches_update(batch_set *set, const scene_moment *moment, bool visibility_changed)
{
    bool casters_changed = false;
    ARRAY_EACH(entry, &set->live) {
        batch *self = *entry;
        const bool follows = follows_camera(self);
        if (follows)
            follow(self, moment);
        const bool moved = follows || self->joint->space->moved;
        if (moved)
            place(self);
        const bool regenerated = self->generator && generate(self, moment);
        const bool reshaped = follows || regenerated || (self->is_gated && visibility_changed);
        if (reshaped)
            measure_shown(self);
        casters_changed |= regenerated && self->has_casters;
        if (moved || reshaped) {
            const dbox bounds = to_world(self, &self->shown);
            bounds_tree_set(&set->tree, self->leaf, &bounds);
        }
        if (self->joint->dresser && self->joint->dresser->restyled && dress_again(self))
            casters_changed |= self->has_casters && !dbox_is_empty(&self->shown);
    }
    return casters_changed;
}

void batches_arrange(batch_set *set, arena *memory, arena *scratch)
{
    const size_t count = set->all.count;
    batch **unsorted = arena_copy(scratch, set->all.items, count * sizeof *unsorted);
    dbox *places = ARENA_ARRAY(scratch, dbox, count);
    uint32_t most_parts = 0;
    for (size_t i = 0; i < count; i++) {
        batch *self = unsorted[i];
        place(self);
        self->previous_world = self->world;
        dress(self);
        measure_shown(self);
        const dbox whole = bounds_tree_root(&self->tree);
        const dvec3 origin = dmat4_column(&self->world, 3);
        places[i] = dbox_is_empty(&whole) ? (dbox){ origin, origin } : to_world(self, &whole);
        most_parts = self->tree.leaf_count > most_parts ? self->tree.leaf_count : most_parts;
    }

    const uint32_t *order = spatial_order(scratch, places, count);
    set->tree = bounds_tree_create(memory, count);
    for (uint32_t leaf = 0; leaf < count; leaf++) {
        batch *self = set->all.items[leaf] = unsorted[order[leaf]];
        self->leaf = leaf;
        set->tree.boxes[leaf] = to_world(self, &self->shown);
        if (!is_in_world(self) || self->joint->dresser || self->is_gated || self->generator)
            ARRAY_PUSH(memory, &set->live, self);
    }
    bounds_tree_fit(&set->tree);
    set->found_batches = ARENA_ARRAY(memory, uint32_t, count);
    set->found_parts = ARENA_ARRAY(memory, uint32_t, most_parts);
}

dbox batches_bounds(const batch_set *set)
{
    dbox bounds = DBOX_EMPTY;
    ARRAY_EACH(entry, &set->all)
        if (!follows_camera(*entry))
            dbox_merge(&bounds, &set->tree.boxes[(*entry)->leaf]);
    return bounds;
}

/* Collecting */

static frustum frustum_in_space(const frustum *volume, const dmat4 *world)
{
    frustum local = { .count = volume->count };
    for (int i = 0; i < volume->count; i++) {
        const dplane plane = volume->planes[i];
        local.planes[i] = (dplane){ { dvec3_dot(plane.normal, dmat4_column(world, 0)),
                                      dvec3_dot(plane.normal, dmat4_column(world, 1)),
                                      dvec3_dot(plane.normal, dmat4_column(world, 2)) },
                                    dplane_distance(plane, dmat4_column(world, 3)) };
    }
    return local;
}

static size_t search_parts(const batch *self, const frustum *volume, uint32_t *found)
{
    if (is_in_world(self))
        return bounds_tree_search(&self->tree, volume, found);
    const frustum local = frustum_in_space(volume, &self->joint->space->world);
    return bounds_tree_search(&self->tree, &local, found);
}

static const appearance *appearance_of(const batch *self)
{
    const appearance *look = &self->outfit.look;
    return look->colors || look->picture || look->texture_matrix || look->alpha_threshold > 0
               ? look
               : NULL;
}

static void collect_batch(const batch *self, const frustum *volume, scene_selection selection,
                          uint32_t *found, draw_list *list)
{
    const size_t count = search_parts(self, volume, found);
    bool has_item = false;
    for (size_t i = 0; i < count; i++) {
        const part *piece = &self->parts[found[i]];
        if (selection == SCENE_CASTERS ? !piece->casts || !piece->joint->casting
                                       : !piece->joint->shown)
            continue;
        if (!has_item)
            ARRAY_PUSH(
                list->memory, &list->items,
                (draw_item){ .material = self->material,
                             .geometry = self->geometry,
                             .world = &self->world,
                             .previous_world = has_moved(self) ? &self->previous_world : NULL,
                             .appearance = appearance_of(self) });
        has_item = true;
        const dbox bounds = to_world(self, &self->tree.boxes[found[i]]);
        draw_list_add_range(list, piece->range, &bounds);
    }
}

void batches_collect(batch_set *set, const frustum *volume, scene_selection selection,
                     draw_list *list)
{
    list->items.count = list->ranges.count = list->range_bounds.count = 0;
    const size_t count = bounds_tree_search(&set->tree, volume, set->found_batches);
    for (size_t i = 0; i < count; i++) {
        const batch *self = set->all.items[set->found_batches[i]];
        if (selection == SCENE_VISIBLE || self->has_casters)
            collect_batch(self, volume, selection, set->found_parts, list);
    }
}
