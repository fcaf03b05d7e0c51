/* Merges placed pieces into batches, baking fixed transforms into their vertices. */
#pragma once

#include "scene/bake/pieces.h"
#include "scene/bake/pools.h"
#include "scene/batch.h"

typedef struct placed_piece {
    const piece *piece;
    pool *pool;
    const joint *joint;
    const dmat4 *placement; /* in the joint's space; one pointer for all that are placed together */
    bool casts;
    bool keeps_space; /* its shader may need the coordinates that its file gave it */
} placed_piece;

void merge_pieces(const placed_piece *placed, size_t count, pool_set *pools, batch_list *batches);
