/* Where a sun shadow's cascade looks. Makes no GL call. */
#pragma once

#include "scene/camera.h"

/* Its depth runs from 1 m to this, and the middle of what it covers lies at two thirds. */
#define CASCADE_DEPTH 15000.0

typedef struct cascade {
    dmat4 to_light; /* the rotation from the world to where the sun shines down -z */
    dvec3 centre;   /* in that space */
    double radius;
} cascade;

dmat4 cascade_axes(dvec3 toward_sun);

/* Covers the view between two depths. Given the cascade of the frame before, with the same axes, it
 * moves by whole texels, so that shadows hold still. `previous` may be NULL. */
cascade cascade_fit(const view *seen, double near, double far, const dmat4 *to_light,
                    const cascade *previous, int texels);

/* Whether a cascade that was fitted earlier still covers that part of the view as finely. */
bool cascade_covers(const cascade *fitted, const view *seen, double near, double far, int texels);

dmat4 cascade_view(const cascade *fitted);
dmat4 cascade_projection(const cascade *fitted);
frustum cascade_frustum(const cascade *fitted);
