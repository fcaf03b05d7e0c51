/* A hierarchy over boxes that are already in a spatial order. Each node bounds eight neighbours, so
 * the tree needs no links, and a search finds the boxes in rising order. */
#pragma once

#include "scene/draw_list.h"

typedef struct bounds_tree {
    dbox *boxes; /* the leaves, then each level above them */
    uint32_t leaf_count, box_count;
} bounds_tree;

/* The indices of the boxes along a Morton curve through their centres. */
uint32_t *spatial_order(arena *memory, const dbox *boxes, size_t count);

/* With empty leaves. Fill them and call bounds_tree_fit(), or set them one by one. */
bounds_tree bounds_tree_create(arena *memory, size_t leaf_count);
void bounds_tree_fit(bounds_tree *tree);
void bounds_tree_set(bounds_tree *tree, uint32_t leaf, const dbox *box);

dbox bounds_tree_root(const bounds_tree *tree);

/* Writes the leaves that touch the frustum to `found`, which has room for all, and counts them. */
size_t bounds_tree_search(const bounds_tree *tree, const frustum *volume, uint32_t *found);
