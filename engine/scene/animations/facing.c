/* Animations that depend on where the eye is: billboard, dist-scale and flash. */
#include "scene/animations/driver.h"

/* Keeps a matrix invertible, and so its normals finite. */
static const double smallest_scale = 1e-7;

static dvec3 eye_in_joint(const joint *self, const scene_moment *moment)
{
    const dmat4 from_world = dmat4_inverse(&self->space->base);
    return dmat4_point(&from_world, moment->eye);
}

static void scale_about(joint *self, double factor, dvec3 centre)
{
    const dmat4 local = about_centre(dmat4_scaling((dvec3){ factor, factor, factor }), centre);
    joint_move(self, &local);
}

/* billboard */

typedef struct billboard {
    bool spherical;
} billboard;

static animation_role read_billboard(animation *self, const animation_source *source)
{
    NEW_SETTINGS(self, source, billboard)->spherical =
        prop_get_bool(source->block, "spherical", true);
    return ROLE_MOVES;
}

static void update_billboard(joint *self, const scene_moment *moment)
{
    const billboard *settings = self->animation->settings;
    const dmat4 *base = &self->space->base;
    const dvec3 place = dmat4_column(base, 3);
    const dvec3 forward = dvec3_scale(view_axis(moment, place, 2), -1);
    const dvec3 up =
        settings->spherical ? view_axis(moment, place, 1) : dvec3_unit(dmat4_column(base, 2));
    dvec3 right = dvec3_unit(dvec3_cross(forward, up));
    if (dvec3_length(right) == 0)
        right = view_axis(moment, place, 0);

    const dmat4 from_world = dmat4_inverse(base);
    const dmat4 local = dmat4_from_axes(dmat4_direction(&from_world, right),
                                        dmat4_direction(&from_world, dvec3_cross(up, right)),
                                        dmat4_direction(&from_world, up), (dvec3){ 0, 0, 0 });
    joint_move(self, &local);
}

const animation_type billboard_animation = {
    .name = "billboard", .fields = "spherical", .read = read_billboard, .update = update_billboard
};

/* dist-scale and flash */

typedef struct eye_scaling {
    const interpolation *table;
    double factor, offset, power;
    span limits;
    dvec3 centre, axis;
    bool two_sides;
} eye_scaling;

static eye_scaling *read_eye_scaling(animation *self, const animation_source *source,
                                     double largest)
{
    const model_reader *reader = source->reader;
    const prop *block = source->block;
    eye_scaling *settings = NEW_SETTINGS(self, source, eye_scaling);
    *settings = (eye_scaling){ .factor = read_number(reader, block, "factor", 1),
                               .offset = read_number(reader, block, "offset", 0),
                               .limits = { read_number(reader, block, "min", smallest_scale),
                                           read_number(reader, block, "max", largest) },
                               .centre = read_vector(reader, block, "center", "-m") };
    return settings;
}

static animation_role read_dist_scale(animation *self, const animation_source *source)
{
    read_eye_scaling(self, source, INFINITY)->table = read_table(source->reader, source->block);
    return ROLE_MOVES;
}

static void update_dist_scale(joint *self, const scene_moment *moment)
{
    const eye_scaling *settings = self->animation->settings;
    const double distance = dvec3_length(dvec3_sub(eye_in_joint(self, moment), settings->centre));
    const double factor = settings->table ? interpolation_value(settings->table, distance)
                                          : distance * settings->factor + settings->offset;
    scale_about(self, dclamp(factor, settings->limits.low, settings->limits.high),
                settings->centre);
}

const animation_type dist_scale_animation = {
    .name = "dist-scale",
    .fields = "interpolation factor offset min max center",
    .read = read_dist_scale,
    .update = update_dist_scale,
};

static animation_role read_flash(animation *self, const animation_source *source)
{
    const model_reader *reader = source->reader;
    const prop *block = source->block;
    eye_scaling *settings = read_eye_scaling(self, source, 1);
    settings->power = read_number(reader, block, "power", 1);
    settings->two_sides = prop_get_bool(block, "two-sides", false);
    settings->axis = dvec3_unit((dvec3){ read_number(reader, block, "axis/x", 0),
                                         read_number(reader, block, "axis/y", 0),
                                         read_number(reader, block, "axis/z", 1) });
    return ROLE_MOVES;
}

static void update_flash(joint *self, const scene_moment *moment)
{
    const eye_scaling *settings = self->animation->settings;
    const dvec3 to_eye = dvec3_unit(dvec3_sub(eye_in_joint(self, moment), settings->centre));
    const double along = dvec3_dot(settings->axis, to_eye);
    const double cosine = settings->two_sides ? fabs(along) : along;
    const double factor =
        cosine > 0 ? settings->factor * pow(cosine, settings->power) + settings->offset : 0;
    scale_about(self, dclamp(factor, settings->limits.low, settings->limits.high),
                settings->centre);
}

const animation_type flash_animation = {
    .name = "flash",
    .fields = "axis center power factor offset min max two-sides",
    .read = read_flash,
    .update = update_flash,
};
