/* A bounds hierarchy over triangles that do not move, for finding those near a point. */
#pragma once

#include "base/array.h"
#include "base/dmath.h"

typedef struct triangle {
    float corners[3][3];
} triangle;

typedef ARRAY(triangle) triangle_list;
typedef struct triangle_tree triangle_tree;

/* It keeps a copy of the triangles, in an order of its own. */
triangle_tree *triangle_tree_build(arena *memory, const triangle *triangles, size_t count);

/* The highest point of a triangle straight over or under (x, y), edges included, that is not above
 * `ceiling`. -INFINITY if there is none. Upright triangles do not count. */
double triangle_tree_height(const triangle_tree *tree, double x, double y, double ceiling);

/* False if no triangle comes within `radius` of the point. */
bool triangle_tree_nearest(const triangle_tree *tree, dvec3 point, double radius, dvec3 *nearest);
