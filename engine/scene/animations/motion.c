/* Animations that move objects by a value: rotate, translate, spin, knob, slider and scale. */
#include "scene/animations/driver.h"

#include <stdio.h>

typedef struct motion {
    driver amount;
    pivot about;
} motion;

static animation_role read_motion(animation *self, const animation_source *source, const char *unit)
{
    if (self->type->takes_name && !read_mouse_target(source))
        return ROLE_REMOVES;
    motion *settings = NEW_SETTINGS(self, source, motion);
    settings->amount = driver_read(source->reader, source->block, unit, UNLIMITED);
    settings->about = pivot_read(source);
    if (dvec3_length(settings->about.axis) > 0)
        return driver_is_fixed(&settings->amount) ? ROLE_PLACES : ROLE_MOVES;
    if (!driver_is_fixed(&settings->amount) && source->targets->count)
        diag_warning(source->reader->lint, self->at,
                     "this '%s' animation moves nothing: its <axis> is missing or zero",
                     self->type->name);
    return ROLE_GROUPS;
}

/* Whether the joint has a new value. While its condition fails it keeps the last one. */
static bool take_value(joint *self)
{
    const motion *settings = self->animation->settings;
    if (!self->fresh && !condition_holds(self->animation->condition))
        return false;
    const double previous = self->value;
    self->value = driver_value(&settings->amount, self->seed);
    return self->fresh || self->value != previous;
}

static void turn(joint *self, double degrees)
{
    const motion *settings = self->animation->settings;
    const dmat4 local =
        about_centre(dmat4_rotation(settings->about.axis, degrees), settings->about.centre);
    joint_move(self, &local);
}

/* rotate and knob */

static animation_role read_rotate(animation *self, const animation_source *source)
{
    return read_motion(self, source, "-deg");
}

static void update_rotate(joint *self, const scene_moment *moment)
{
    (void)moment;
    if (take_value(self))
        turn(self, self->value);
}

const animation_type rotate_animation = { .name = "rotate",
                                          .fields = DRIVER_FIELDS("-deg") AXIS_FIELDS,
                                          .read = read_rotate,
                                          .update = update_rotate };

const animation_type knob_animation = { .name = "knob",
                                        .fields = DRIVER_FIELDS("-deg") AXIS_FIELDS MOUSE_FIELDS,
                                        .read = read_rotate,
                                        .update = update_rotate,
                                        .takes_name = true };

/* translate and slider */

static animation_role read_translate(animation *self, const animation_source *source)
{
    return read_motion(self, source, "-m");
}

static void update_translate(joint *self, const scene_moment *moment)
{
    (void)moment;
    if (!take_value(self))
        return;
    const motion *settings = self->animation->settings;
    const dmat4 local = dmat4_translation(dvec3_scale(settings->about.axis, self->value));
    joint_move(self, &local);
}

const animation_type translate_animation = { .name = "translate",
                                             .fields = DRIVER_FIELDS("-m") AXIS_FIELDS,
                                             .read = read_translate,
                                             .update = update_translate };

const animation_type slider_animation = { .name = "slider",
                                          .fields = DRIVER_FIELDS("-m") AXIS_FIELDS MOUSE_FIELDS,
                                          .read = read_translate,
                                          .update = update_translate,
                                          .takes_name = true };

/* spin */

/* The angle is reckoned from the last change of rate, so a steady spin depends on time alone. */
typedef struct spin_state {
    double rpm, since, turns_then;
    double last_time;
} spin_state;

static animation_role read_spin(animation *self, const animation_source *source)
{
    return read_rotate(self, source) == ROLE_GROUPS ? ROLE_GROUPS : ROLE_MOVES;
}

static double turns_at(const spin_state *spin, double time)
{
    const double turns = spin->turns_then + spin->rpm / 60 * (time - spin->since);
    return isfinite(turns) ? turns - floor(turns) : 0;
}

static void update_spin(joint *self, const scene_moment *moment)
{
    const motion *settings = self->animation->settings;
    spin_state *spin = self->state;
    const double rpm = condition_holds(self->animation->condition)
                           ? driver_value(&settings->amount, self->seed)
                           : 0;
    if (rpm != spin->rpm)
        *spin = (spin_state){ .rpm = rpm,
                              .since = spin->last_time,
                              .turns_then = turns_at(spin, spin->last_time) };
    spin->last_time = moment->time;
    const double degrees = 360 * turns_at(spin, moment->time);
    if (degrees != self->value)
        turn(self, degrees);
    self->value = degrees;
}

const animation_type spin_animation = { .name = "spin",
                                        .fields =
                                            DRIVER_FIELDS("-deg") AXIS_FIELDS "starting-pos-deg",
                                        .read = read_spin,
                                        .update = update_spin,
                                        .state_size = sizeof(spin_state) };

/* scale */

typedef struct scaling {
    driver axes[3];
    dvec3 centre;
} scaling;

static span read_axis_span(const animation_source *source, int axis, const char *stem,
                           span fallback)
{
    char name[16];
    snprintf(name, sizeof name, "%c-%s", 'x' + axis, stem);
    return prop_child(source->block, name, 0) ? read_span(source->reader, source->block, name, 0)
                                              : fallback;
}

static animation_role read_scale(animation *self, const animation_source *source)
{
    scaling *settings = NEW_SETTINGS(self, source, scaling);
    settings->centre = read_vector(source->reader, source->block, "center", "-m");
    driver all = driver_read(source->reader, source->block, "", UNLIMITED);
    if (!prop_get_bool(source->block, "use-personality", false)) {
        all.factor = (span){ 1, 1 };
        all.offset = (span){ 0, 0 };
    }
    bool is_fixed = true;
    for (int axis = 0; axis < 3; axis++) {
        driver *own = &settings->axes[axis];
        *own = all;
        own->factor = read_axis_span(source, axis, "factor", all.factor);
        own->offset = read_axis_span(source, axis, "offset", all.offset);
        own->limits = (span){ read_axis_span(source, axis, "min", (span){ 0, 0 }).low,
                              read_axis_span(source, axis, "max", UNLIMITED).high };
        is_fixed &= driver_is_fixed(own);
    }
    return is_fixed ? ROLE_PLACES : ROLE_MOVES;
}

static void update_scale(joint *self, const scene_moment *moment)
{
    (void)moment;
    const scaling *settings = self->animation->settings;
    if (!self->fresh && !condition_holds(self->animation->condition))
        return;
    const dvec3 factors = { driver_value(&settings->axes[0], self->seed),
                            driver_value(&settings->axes[1], self->seed),
                            driver_value(&settings->axes[2], self->seed) };
    const dmat4 local = about_centre(dmat4_scaling(factors), settings->centre);
    joint_move(self, &local);
}

const animation_type scale_animation = {
    .name = "scale",
    .fields = "property expression interpolation center use-personality factor offset "
              "x-factor y-factor z-factor x-offset y-offset z-offset "
              "x-min y-min z-min x-max y-max z-max",
    .read = read_scale,
    .update = update_scale,
};
