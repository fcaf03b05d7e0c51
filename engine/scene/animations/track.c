/* locked-track: turns objects about one axis so that another axis points at a second object. */
#include "scene/animations/driver.h"

typedef struct tracking {
    dvec3 centre, lock_axis, track_axis;
    dvec3 target_centre;
} tracking;

static animation_role read_track(animation *self, const animation_source *source)
{
    const model_reader *reader = source->reader;
    const prop *block = source->block, *target = prop_child(block, "target-name", 0);
    tracking *settings = NEW_SETTINGS(self, source, tracking);
    *settings = (tracking){ .centre = read_vector(reader, block, "center", "-m"),
                            .lock_axis = dvec3_unit(read_vector(reader, block, "lock-axis", "")),
                            .track_axis = read_vector(reader, block, "track-axis", ""),
                            .target_centre = read_vector(reader, block, "target-center", "-m") };
    if (!target || !source->names_objects ||
        dvec3_length(dvec3_cross(settings->lock_axis, settings->track_axis)) == 0) {
        diag_warning(reader->lint, self->at,
                     "a 'locked-track' animation needs an <object-name>, a <target-name>, and a "
                     "<lock-axis> and a <track-axis> that differ");
        return ROLE_GROUPS;
    }
    const node_list *found = find_named_objects(source, target);
    if (!found)
        return ROLE_GROUPS;
    node_add(reader->scratch.memory, found->items[0])->tracked_by = self;
    return ROLE_MOVES;
}

static void update_track(joint *self, const scene_moment *moment)
{
    (void)moment;
    const tracking *settings = self->animation->settings;
    if (!self->target->joint || !condition_holds(self->animation->condition))
        return;
    const dmat4 target_world = anchor_world(self->target);
    const dmat4 from_world = dmat4_inverse(&self->space->base);
    const dvec3 target =
        dmat4_point(&from_world, dmat4_point(&target_world, settings->target_centre));

    /* Crossing with the lock axis turns both directions alike, and leaves them in its plane. */
    const dvec3 from = dvec3_cross(settings->lock_axis, settings->track_axis);
    const dvec3 to = dvec3_cross(settings->lock_axis, dvec3_sub(target, settings->centre));
    const double radians =
        atan2(dvec3_dot(dvec3_cross(from, to), settings->lock_axis), dvec3_dot(from, to));
    const dmat4 local = about_centre(
        dmat4_rotation(settings->lock_axis, radians / RADIANS_PER_DEGREE), settings->centre);
    joint_move(self, &local);
}

const animation_type locked_track_animation = {
    .name = "locked-track",
    .fields = "center lock-axis track-axis target-name target-center",
    .read = read_track,
    .update = update_track,
    .has_target = true,
};
