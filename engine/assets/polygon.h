/* Cuts polygons into triangles. */
#pragma once

#include "base/array.h"
#include "base/dmath.h"

#include <stdint.h>

typedef struct polygon_cutter polygon_cutter;

/* It keeps its working storage in `memory`, from one polygon to the next. */
polygon_cutter *polygon_cutter_create(arena *memory);

/* Writes the corner numbers of `count` - 2 triangles, wound as the polygon is around `normal`.
 * They are a fan from corner 0 wherever such a fan covers the polygon. False if it is so
 * tangled that the search was cut short, and the triangles may stray outside it. */
bool polygon_cut(polygon_cutter *cutter, const dvec3 *corners, uint32_t count, dvec3 normal,
                 uint32_t *triangles);
