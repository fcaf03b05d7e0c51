/* Writes small glTF files for tests. JSON is given with ' in place of ". */
#pragma once

#include "base/dmath.h"
#include "support/sandbox.h"

typedef struct gltf_writer {
    sandbox *box;
    text_builder bytes, views, accessors;
    int count;
} gltf_writer;

gltf_writer gltf_begin(sandbox *box);

/* Stores bytes under a view and an accessor of the same index, which it returns. `fields` are the
 * accessor's componentType, type and count. */
int gltf_add_bytes(gltf_writer *file, const void *bytes, size_t size, const char *fields);

/* `width` floats to an item. */
int gltf_add_floats(gltf_writer *file, size_t width, const float *values, size_t count);
#define GLTF_FLOATS(file, width, ...)                            \
    gltf_add_floats(file, width, (const float[]){ __VA_ARGS__ }, \
                    sizeof((const float[]){ __VA_ARGS__ }) / sizeof(float))

/* The POSITION and TEXCOORD_0 members of a level square of six vertices that faces up, given in the
 * world. The top of its picture is north. */
const char *gltf_square(gltf_writer *file, dvec3 centre, float half_side);

/* Adds these members to the root, and returns the path. The buffer is "the data.bin", or lies
 * within if the name ends in .glb. */
PRINTF_LIKE(3, 4)
const char *gltf_save(gltf_writer *file, const char *name, const char *format, ...);
