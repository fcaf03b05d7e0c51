/* A material: an effect with its parameters filled in, ready to draw. */
#pragma once

#include "effect/effect.h"
#include "gpu/geometry.h"
#include "gpu/texture.h"

typedef struct material material;

typedef struct material_desc {
    effect *effect;
    /* A mesh's values, which win over the effect's; NULL for a quad. It is copied. */
    const surface *surface;
    const char *maps[MAP_COUNT];  /* the surface's images, found; NULL where there is none */
    texture *picture;             /* or a colour map that is not a file */
    texture *embedded[MAP_COUNT]; /* or maps that lie within the mesh's file */
    bool is_lines;
    /* More parameters, which win over all. Its leaves stay live: what is written to them later
     * reaches the uniforms. Must outlive the material. May be NULL. */
    prop *parameters;
} material_desc;

/* Cheap, and makes no GL call: passes are compiled when first drawn. Starts decoding the maps. */
material *material_create(const loader *load, const material_desc *desc);

/* The mesh's values, or NULL for a quad. */
const surface *material_surface(const material *look);

/* What an animation changes about a material, for some of its objects. Zero changes nothing. */
typedef struct appearance {
    const surface_colors *colors; /* in place of the surface's; `diffuse` is the vertex colour */
    texture *picture;             /* in place of unit 0 */
    const dmat4 *texture_matrix;
    float alpha_threshold; /* above 0: alpha must exceed it */
    bool blended;          /* drawn with the transparent objects, whatever the effect says */
} appearance;
