/* Batches: all that can be drawn in one call, in parts that are culled one by one. */
#pragma once

#include "scene/bounds_tree.h"
#include "scene/generators/generator.h"

typedef struct part {
    index_range range;
    const joint *joint; /* the nearest above it */
    bool casts;
} part;

typedef struct batch {
    material *material;
    geometry *geometry;
    const joint *joint;          /* all its parts have this one's space and dresser */
    dmat4 placement;             /* of its vertices, in that space */
    dmat4 world, previous_world; /* before it last moved */
    outfit outfit;

    part *parts;      /* in the order of their ranges */
    bounds_tree tree; /* of the parts, in the joint's space */
    dbox shown;       /* of the parts that are shown, likewise */
    bool is_gated, has_casters;
    uint32_t leaf; /* in the scene's tree */

    const generator *generator; /* made it, and may remake it as time goes; or NULL */
    void *generator_state;
} batch;

typedef ARRAY(batch *) batch_list;

typedef struct batch_set {
    batch_list all;   /* in the order of the tree's leaves */
    batch_list live;  /* those that can change */
    bounds_tree tree; /* of what is shown, in the world */
    uint32_t *found_batches, *found_parts;
} batch_set;

/* After the last batch is added to `all`, with the joints posed. */
void batches_arrange(batch_set *set, arena *memory, arena *scratch);

/* After the joints' update. True if it changed what some caster looks like. */
bool batches_update(batch_set *set, const scene_moment *moment, bool visibility_changed);

/* Of what is shown, without what follows the camera. */
dbox batches_bounds(const batch_set *set);

void batches_collect(batch_set *set, const frustum *volume, scene_selection selection,
                     draw_list *list);
