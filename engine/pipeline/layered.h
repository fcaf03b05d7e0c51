/* The layered pass: the geometry stage draws several views at once, into array textures. Every
 * other step sees one layer as an ordinary buffer, through canvas_use_version(). */
#pragma once

#include "pipeline/frame.h"

/* Call it before canvas_realize(). Sets the plan's `layered`, whose textures the loader's arena
 * owns. */
void layered_realize(plan *steps, const loader *load);

/* Queues the whole scene, which may show that the plan is outdated. */
void layered_gather(frame *now);

/* Why there can be no layered pass. `reason` is NULL if there can. */
typedef struct layered_obstacle {
    const char *reason;
    src_loc at;
} layered_obstacle;

layered_obstacle layered_find_obstacle(const plan *steps, frame *now);

/* Has the next plan_run_layered() draw the frame's present view into that layer. */
void layered_add_view(frame *now, int layer);
