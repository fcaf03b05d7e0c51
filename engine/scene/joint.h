/* What is left of a model's hierarchy after loading: one joint for each place where an animation
 * acts. Everything between joints is folded into vertices and fixed matrices. */
#pragma once

#include "scene/scene.h"

/* A coordinate system that an animation moves. */
typedef struct moving_space {
    bool is_world;   /* the one that never moves */
    bool moved;      /* in the latest update */
    dmat4 placement; /* fixed: where the animation acts, in the space above */
    dmat4 base;      /* that place in the world */
    dmat4 local;     /* what the animation does there */
    dmat4 world;
} moving_space;

/* A fixed place in a moving space. */
typedef struct anchor {
    const struct joint *joint;
    dmat4 placement;
} anchor;

typedef struct joint {
    const struct animation *animation; /* NULL at the root */
    struct joint *parent;
    moving_space *space;         /* its own if it moves, else its parent's */
    const struct joint *dresser; /* the nearest that changes appearance, from itself up, or NULL */

    /* Its animation writes these. */
    bool shows, casts;
    bool restyled; /* in the latest update, by it or a joint above */
    double value;
    void *state;

    bool fresh;          /* not yet updated since loading */
    bool shown, casting; /* with the joints above */
    bool gated;          /* it or a joint above can hide things */
    bool holds_casters;
    uint32_t branch, branch_count; /* where each child of an animation has a joint */
    uint64_t seed;
    dvec3 centre;         /* of what it holds, in its space */
    const anchor *target; /* what it aims at, or NULL */
} joint;

typedef struct skeleton {
    joint root;
    moving_space world;
    ARRAY(joint *) joints; /* parents first */
    bool has_targets;
} skeleton;

/* What an update changed about the things that are shown. */
typedef struct skeleton_changes {
    bool visibility, casters;
} skeleton_changes;

void skeleton_init(skeleton *bones);

/* `placement` is where the animation acts, in the parent's space. */
joint *skeleton_add(skeleton *bones, arena *memory, joint *parent, const struct animation *motion,
                    const dmat4 *placement);

skeleton_changes skeleton_update(skeleton *bones, const scene_moment *moment);

/* For animations: sets the local transform, and notes whether that is a move. */
void joint_move(joint *self, const dmat4 *local);

dmat4 anchor_world(const anchor *place);

/* In the world: right (0), up (1) or backward (2) for something at `place` that faces the viewer.
 */
dvec3 view_axis(const scene_moment *moment, dvec3 place, int axis);

/* Assigns a matrix, and says whether that changed it. */
bool dmat4_replace(dmat4 *kept, const dmat4 *value);
