/* Pools: one for each distinct material, holding the vertices of all that is drawn with it. */
#pragma once

#include "scene/model/reader.h"

typedef struct pool {
    material *material;
    const surface_colors *colors;
    bool is_lines;
    ARRAY(vertex) vertices;
    ARRAY(float) vertex_colors, second_uvs; /* for every vertex, or for none */
    ARRAY(uint32_t) indices;
    geometry *geometry; /* once it is full */
} pool;

typedef struct pool_set {
    model_reader *reader;
    ARRAY(pool *) all;
    map by_use, by_look;
    map textures; /* by name and folders */
    map embedded; /* by address */
    map texture_files, standard_effects;
} pool_set;

/* The pool for a mesh of that node. NULL, with the load failed, if it has no effect to draw with.
 */
pool *pools_find(pool_set *set, const model_node *node, const mesh *source);
