/* The readers behind mesh_file_read(). Results go to the loader's arena; `scratch` is destroyed
 * when they return. */
#pragma once

#include "assets/scanner.h"
#include "assets/shape.h"

/* The root object, or NULL after an error. */
typedef mesh_object *mesh_reader(const loader *load, scanner scan, const mesh_options *options,
                                 arena *scratch);

mesh_reader ac3d_read, obj_read;

typedef struct mtl_material {
    shape_material look;
    const char *name;
    bool defined;
    src_loc used_at; /* the first usemtl, if any */
} mtl_material;

/* Set `memory` and `options`; the rest starts as zero. */
typedef struct mtl_library {
    arena *memory;
    const mesh_options *options;
    map by_name;
    ARRAY(mtl_material *) materials;
} mtl_library;

/* The material of that name. It is plain grey until a file defines it. */
mtl_material *mtl_material_named(mtl_library *library, word name);

/* False after an error. */
bool mtl_read(const loader *load, mtl_library *library, const char *path, src_loc named_at);
