/* A light volume as planes, so that a lamp shaded with the others is still confined by it. */
#pragma once

#include "gpu/geometry.h"

typedef struct hull_edge {
    uint32_t faces[2];
} hull_edge;

typedef struct lamp_hull {
    ARRAY(dplane) faces; /* they face inward; triangles in one plane are one face */
    ARRAY(hull_edge) edges;
    dbox bounds;
} lamp_hull;

/* NULL if the triangles are not closed, convex and facing outward, or have too many faces. */
const lamp_hull *lamp_hull_build(arena *memory, const geometry_data *volume);
