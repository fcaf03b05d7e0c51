#include "scene/joint.h"

#include "scene/animations/animation.h"

void skeleton_init(skeleton *bones)
{
    bones->world = (moving_space){ .is_world = true, .world = DMAT4_IDENTITY };
    bones->root = (joint){ .space = &bones->world, .shown = true, .casting = true };
}

joint *skeleton_add(skeleton *bones, arena *memory, joint *parent, const animation *motion,
                    const dmat4 *placement)
{
    joint *added = ARENA_NEW(memory, joint);
    *added = (joint){ .animation = motion,
                      .parent = parent,
                      .space = parent->space,
                      .dresser = motion->role == ROLE_DRESSES ? added : parent->dresser,
                      .shows = true,
                      .casts = true,
                      .fresh = true,
                      .gated = parent->gated || motion->role == ROLE_GATES,
                      .seed = chance_bits(0, bones->joints.count) };
    if (motion->type->state_size)
        added->state = arena_alloc(memory, 1, motion->type->state_size);
    if (motion->role == ROLE_MOVES) {
        added->space = ARENA_NEW(memory, moving_space);
        added->space->placement = *placement;
        added->space->local = DMAT4_IDENTITY;
    }
    ARRAY_PUSH(memory, &bones->joints, added);
    return added;
}

bool dmat4_replace(dmat4 *kept, const dmat4 *value)
{
    bool differs = false;
    for (int column = 0; column < 4; column++)
        for (int row = 0; row < 4; row++)
            differs |= kept->m[column][row] != value->m[column][row];
    *kept = *value;
    return differs;
}

void joint_move(joint *self, const dmat4 *local)
{
    self->space->moved |= dmat4_replace(&self->space->local, local);
}

dmat4 anchor_world(const anchor *place)
{
    return dmat4_mul(&place->joint->space->world, &place->placement);
}

dvec3 view_axis(const scene_moment *moment, dvec3 place, int axis)
{
    const double(*view)[4] = moment->view.m;
    const dvec3 back = dvec3_sub(moment->eye, place);
    if (!moment->is_surround || (back.x == 0 && back.y == 0))
        return (dvec3){ view[0][axis], view[1][axis], view[2][axis] };
    const dvec3 right = { -back.y, back.x, 0 };
    const dvec3 axes[] = { right, dvec3_cross(back, right), back };
    return dvec3_unit(axes[axis]);
}

static void update_motion(joint *self, const scene_moment *moment)
{
    moving_space *space = self->space;
    const moving_space *above = self->parent->space;
    if (above->moved || self->fresh) {
        space->base = dmat4_mul(&above->world, &space->placement);
        space->moved = true;
    }
    self->animation->type->update(self, moment);
    if (space->moved)
        space->world = dmat4_mul(&space->base, &space->local);
}

static void update_joint(joint *self, const scene_moment *moment, skeleton_changes *changes)
{
    self->restyled |= self->parent->restyled;
    if (self->animation->role == ROLE_MOVES)
        update_motion(self, moment);
    else if (self->animation->type->update)
        self->animation->type->update(self, moment);

    const bool shown = self->shows && self->parent->shown;
    const bool casting = shown && self->casts && self->parent->casting;
    changes->visibility |= shown != self->shown;
    changes->casters |=
        self->holds_casters && (casting != self->casting || (casting && self->space->moved));
    self->shown = shown;
    self->casting = casting;
    self->fresh = false;
}

skeleton_changes skeleton_update(skeleton *bones, const scene_moment *moment)
{
    skeleton_changes changes = { 0 };
    ARRAY_EACH(entry, &bones->joints) {
        joint *self = *entry;
        self->restyled = false;
        if (self->animation->role == ROLE_MOVES)
            self->space->moved = false;
        update_joint(self, moment, &changes);
    }
    /* A target may come later in the list than what aims at it. */
    if (bones->has_targets)
        ARRAY_EACH(entry, &bones->joints)
            update_joint(*entry, moment, &changes);
    return changes;
}
