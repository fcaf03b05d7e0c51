/* What there is to stand on and to bump into. The hierarchy of the visible geometry is built by
 * the first call that needs it, from what is shown then and no animation moves. */
#pragma once

#include "scene/batch.h"
#include "scene/triangle_tree.h"

typedef struct solid {
    const triangle_tree *tree; /* NULL until it is needed */
    dvec3 origin; /* of its triangles, so that floats are enough far from the world's */
    double lowest;
} solid;

/* Set `memory`, `batches` and `outside_height`. */
typedef struct ground {
    arena *memory;
    const batch_set *batches;
    double outside_height; /* where there is no triangle; NaN: the lowest of them */
    solid visible, separate;
} ground;

/* Walks on this in place of what is visible. With NULL the ground is flat. */
void ground_use_mesh(ground *land, const mesh_object *root);

/* The highest ground that is not above `ceiling`; failing that, the highest of all. */
double ground_height(ground *land, double x, double y, double ceiling);

/* The nearest point of what is visible. False if none is within `radius`. */
bool ground_nearest_wall(ground *land, dvec3 point, double radius, dvec3 *nearest);
