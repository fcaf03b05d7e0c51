/* What a view or a shadow cascade has to draw. */
#pragma once

#include "effect/material.h"

/* The space between some planes, in the world. */
typedef struct frustum {
    dplane planes[12];
    int count;
} frustum;

/* One draw call. What it points to stays valid until the scene is next updated. */
typedef struct draw_item {
    material *material;
    geometry *geometry;
    const dmat4 *world;
    const dmat4 *previous_world;  /* NULL unless the last update moved it */
    const appearance *appearance; /* or NULL */
    uint32_t first_range, range_count;
    dbox bounds; /* in the world, of what the ranges hold */
} draw_item;

/* Set `memory` and reuse it, so that it stops allocating once it has grown. */
typedef struct draw_list {
    arena *memory;
    ARRAY(draw_item) items;
    ARRAY(index_range) ranges;
    /* Per range: its bounds in the world. */
    ARRAY(dbox) range_bounds;
} draw_list;

bool frustum_touches_box(const frustum *volume, const dbox *box);
bool frustum_touches_sphere(const frustum *volume, dvec3 centre, double radius);

/* Adds a range to the last item, which keeps its `first_range` and `bounds` up to date. */
void draw_list_add_range(draw_list *list, index_range range, const dbox *bounds);
