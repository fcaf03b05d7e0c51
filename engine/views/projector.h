/* Draws with Effects/projection and one projection's shader. The formulas are in GLSL alone, so
 * what the engine needs to know of them it learns by drawing a small grid of directions. */
#pragma once

#include "pipeline/frame.h"

typedef struct projector projector;

/* NULL after an error. */
projector *projector_create(const loader *load, prop *properties, const char *name, src_loc at);

typedef struct projector_setup {
    double fov_deg;
    int width, height;
    bool has_six_textures;
    unsigned revision; /* of whatever else the effect may read */
} projector_setup;

/* Call it before the rest in each frame. False if the effect has an error. */
bool projector_set_up(projector *self, frame *now, const projector_setup *setup);

/* At the centre of the picture, or on average if that is more. */
double projector_pixels_per_radian(const projector *self);

/* Whether a face of a cube may show. `to_face` turns eye space into that of the face. */
bool projector_needs(const projector *self, const dmat4 *to_face);

/* Covers the viewport with the faces that the painter holds. */
void projector_draw(projector *self, frame *now, double inner_share);
