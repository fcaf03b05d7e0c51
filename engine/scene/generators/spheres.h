/* Spheres as quads, which their effect turns toward the eye. */
#pragma once

#include "assets/sphere_table.h"
#include "scene/generators/generator.h"

typedef enum sphere_use {
    SPHERES_UNORDERED,
    SPHERES_SORTED,    /* from far to near */
    SPHERES_FOLLOWING, /* the camera */
} sphere_use;

/* Of at least one sphere. The caller gives it a material. */
generator *spheres_create(arena *memory, const sphere *spheres, size_t count, sphere_use use);

/* Adds what a <particles> block describes to `holder`. */
void spheres_read(model_reader *reader, const prop *block, const model_file *file,
                  model_node *holder);
