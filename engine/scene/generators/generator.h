/* Things whose triangles are made by the engine: particle systems, spheres and text. */
#pragma once

#include "scene/animations/animation.h"

/* In the generator's own space. */
typedef struct generated {
    geometry_data data;
    dbox bounds;
    bool keeps_vertices; /* only the order of the triangles is new */
} generated;

typedef struct fixed_part {
    index_range range;
    dbox bounds;
} fixed_part;

/* Triangles that are made once. They cast shadows, unless they follow the camera. */
typedef struct fixed_shape {
    geometry_data data;
    geometry *geometry;
    dvec3 origin; /* of the vertices and the parts */
    fixed_part *parts;
    size_t part_count; /* 1 if it is updated or follows the camera */
    bool follows_camera;
} fixed_shape;

/* Shared by every use of its model. The first member of a larger struct. */
typedef struct generator {
    material *material;
    surface surface;
    const fixed_shape *fixed; /* or NULL. With it, the two functions may be NULL. */
    /* The state of one use. */
    void *(*start)(const struct generator *self, arena *memory, uint64_t seed);
    /* False if nothing has changed since the last call. */
    bool (*update)(void *state, const dmat4 *world, const scene_moment *moment, generated *out);
} generator;

/* White, matt, and blended. */
#define GENERATED_SURFACE                                                           \
    ((surface){ .colors = { .ambient = { 1, 1, 1, 1 }, .diffuse = { 1, 1, 1, 1 } }, \
                .two_sided = true,                                                  \
                .blended = true })

/* NULL, after a warning, if it cannot be drawn. */
typedef const generator *generator_reader(model_reader *reader, const prop *block,
                                          const model_file *file);
generator_reader particles_read, lettering_read;

/* Rectangles facing +x cross +y. Set `memory`; the storage is reused. */
typedef struct quad_list {
    arena *memory;
    ARRAY(vertex) vertices;
    ARRAY(struct quad_color { float rgba[4]; }) colors;
    ARRAY(uint32_t) indices;
    dbox bounds;
} quad_list;

typedef struct quad {
    dvec3 corner, across, up; /* the bottom left corner, and two whole sides */
    float u0, v0, u1, v1;
    const float *color; /* RGBA; NULL in all quads or in none */
} quad;

void quads_clear(quad_list *list);
void quads_reserve(quad_list *list, size_t count, bool has_colors);
void quads_add(quad_list *list, const quad *shape);
generated quads_result(const quad_list *list);
