/* Sorts lamps into cells, each a tile of the screen between two depths, so that one pass can shade
 * every pixel with only the lamps that reach it. shaders/lamps.frag reads these arrays. */
#pragma once

#include "scene/camera.h"
#include "scene/lamp.h"

/* Marks all but the last entry of a cell, so that a shader with no table, which reads 0, stops. */
#define LAMP_ENTRY_MORE 0x80000000U

typedef struct lamp_texel {
    float x, y, z, w;
} lamp_texel;

/* The cells of one tile that a lamp reaches. */
typedef struct lamp_span {
    uint32_t first_cell, last_cell, record;
} lamp_span;

/* Set `memory` and reuse it, so that it stops allocating once it has grown. */
typedef struct lamp_bins {
    arena *memory;
    bool has_extras; /* set it for a second grid of cells, which holds the lamps with extras */
    int columns, rows, slices;
    dbox lit_tiles; /* around the column and row of every tile that holds a plain lamp */
    /* A depth's slice is log2(depth + shift) x scale + offset, rounded down and clamped. */
    float slice_scale, slice_offset, slice_shift;

    ARRAY(uint32_t) cells;   /* by row, column and slice: the first entry. Never empty. */
    ARRAY(uint32_t) entries; /* where a lamp's record starts in `data` */
    ARRAY(lamp_texel) data;  /* in eye space */

    /* Private. */
    ARRAY(lamp_span) spans;
    ARRAY(lamp_texel) planes, faces;
} lamp_bins;

/* Whether it can be shaded with the others: it has the standard effect, and no odd volume. */
bool lamp_is_standard(const lamp *light);

/* Whether its volume cuts off some of what it would light. */
bool lamp_is_confined(const lamp *light);

/* Roughly how much of the view it covers, from 0 to 1. */
double lamp_coverage(const lamp *light, const view *seen);

typedef struct binned_lamp {
    const lamp *light;
    bool is_confined;
} binned_lamp;

void lamp_bins_fill(lamp_bins *bins, const binned_lamp *lamps, size_t count, const view *seen,
                    int width, int height);
