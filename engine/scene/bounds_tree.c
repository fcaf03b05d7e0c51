#include "scene/bounds_tree.h"

#include <stdlib.h>

enum { FAN_OUT = 8, MOST_LEVELS = 12, MORTON_BITS = 21 };

/* Spatial order */

typedef struct morton_key {
    uint64_t code;
    uint32_t index;
} morton_key;

static int compare_keys(const void *left, const void *right)
{
    const morton_key *a = left, *b = right;
    if (a->code != b->code)
        return a->code < b->code ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

/* Quantises a coordinate from 0 to 1, and puts two zeros between its bits. */
static uint64_t morton_bits(double coordinate)
{
    uint64_t bits = (uint64_t)(dclamp(coordinate, 0, 1) * ((1U << MORTON_BITS) - 1));
    bits = (bits | bits << 32) & 0x1f00000000ffffU;
    bits = (bits | bits << 16) & 0x1f0000ff0000ffU;
    bits = (bits | bits << 8) & 0x100f00f00f00f00fU;
    bits = (bits | bits << 4) & 0x10c30c30c30c30c3U;
    return (bits | bits << 2) & 0x1249249249249249U;
}

uint32_t *spatial_order(arena *memory, const dbox *boxes, size_t count)
{
    dbox extent = DBOX_EMPTY;
    for (size_t i = 0; i < count; i++)
        dbox_add(&extent, dbox_centre(&boxes[i]));
    const dvec3 size = dvec3_sub(extent.max, extent.min);
    const double side = dmax(size.x, dmax(size.y, size.z));
    const double scale = side > 0 ? 1 / side : 0;

    morton_key *keys = ARENA_ARRAY(memory, morton_key, count);
    for (uint32_t i = 0; i < count; i++) {
        const dvec3 at = dvec3_scale(dvec3_sub(dbox_centre(&boxes[i]), extent.min), scale);
        keys[i] =
            (morton_key){ morton_bits(at.x) | morton_bits(at.y) << 1 | morton_bits(at.z) << 2, i };
    }
    qsort(keys, count, sizeof *keys, compare_keys);
    uint32_t *order = ARENA_ARRAY(memory, uint32_t, count);
    for (size_t i = 0; i < count; i++)
        order[i] = keys[i].index;
    return order;
}

/* The tree */

typedef struct level {
    uint32_t first, count;
} level;

static level level_above(level below)
{
    return (level){ below.first + below.count, (below.count + FAN_OUT - 1) / FAN_OUT };
}

static uint32_t children_end(level below, uint32_t node)
{
    const uint32_t end = (node + 1) * FAN_OUT;
    return end < below.count ? end : below.count;
}

static void fit_node(bounds_tree *tree, level below, uint32_t node)
{
    dbox box = DBOX_EMPTY;
    for (uint32_t i = node * FAN_OUT; i < children_end(below, node); i++)
        dbox_merge(&box, &tree->boxes[below.first + i]);
    tree->boxes[level_above(below).first + node] = box;
}

bounds_tree bounds_tree_create(arena *memory, size_t leaf_count)
{
    level top = { 0, (uint32_t)leaf_count };
    while (top.count > 1)
        top = level_above(top);
    bounds_tree tree = { .leaf_count = (uint32_t)leaf_count, .box_count = top.first + top.count };
    tree.boxes = ARENA_ARRAY(memory, dbox, tree.box_count);
    for (uint32_t i = 0; i < tree.box_count; i++)
        tree.boxes[i] = DBOX_EMPTY;
    return tree;
}

void bounds_tree_fit(bounds_tree *tree)
{
    for (level at = { 0, tree->leaf_count }; at.count > 1; at = level_above(at))
        for (uint32_t node = 0; node < level_above(at).count; node++)
            fit_node(tree, at, node);
}

void bounds_tree_set(bounds_tree *tree, uint32_t leaf, const dbox *box)
{
    tree->boxes[leaf] = *box;
    uint32_t node = leaf;
    for (level at = { 0, tree->leaf_count }; at.count > 1; at = level_above(at)) {
        node /= FAN_OUT;
        fit_node(tree, at, node);
    }
}

dbox bounds_tree_root(const bounds_tree *tree)
{
    return tree->box_count ? tree->boxes[tree->box_count - 1] : DBOX_EMPTY;
}

/* Search */

typedef struct search {
    const dbox *boxes;
    const frustum *volume;
    level levels[MOST_LEVELS];
} search;

/* False if the box is outside. Clears from `cutting` the planes that it lies wholly inside. */
static bool clip(const frustum *volume, const dbox *box, unsigned *cutting)
{
    if (dbox_is_empty(box))
        return false;
    const dvec3 centre = dbox_centre(box), half = dbox_half_size(box);
    for (unsigned left = *cutting; left; left &= left - 1) {
        const int index = __builtin_ctz(left);
        const dplane plane = volume->planes[index];
        const double distance = dplane_distance(plane, centre);
        const double reach = fabs(plane.normal.x) * half.x + fabs(plane.normal.y) * half.y +
                             fabs(plane.normal.z) * half.z;
        if (distance < -reach)
            return false;
        if (distance >= reach)
            *cutting &= ~(1U << index);
    }
    return true;
}

/* Returns the new end of `found`. */
static uint32_t *visit(const search *job, int height, uint32_t node, unsigned cutting,
                       uint32_t *found)
{
    if (!clip(job->volume, &job->boxes[job->levels[height].first + node], &cutting))
        return found;
    if (height == 0) {
        *found = node;
        return found + 1;
    }
    for (uint32_t i = node * FAN_OUT; i < children_end(job->levels[height - 1], node); i++)
        found = visit(job, height - 1, i, cutting, found);
    return found;
}

size_t bounds_tree_search(const bounds_tree *tree, const frustum *volume, uint32_t *found)
{
    if (!tree->leaf_count)
        return 0;
    search job = { tree->boxes, volume, { { 0, tree->leaf_count } } };
    int height = 0;
    for (; job.levels[height].count > 1; height++)
        job.levels[height + 1] = level_above(job.levels[height]);
    return (size_t)(visit(&job, height, 0, (1U << volume->count) - 1, found) - found);
}
