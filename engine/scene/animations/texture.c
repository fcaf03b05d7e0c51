/* Animations of the texture matrix: textranslate, texrotate, textrapezoid and texmultiple. */
#include "props/fields.h"
#include "scene/animations/driver.h"

#define STEP_FIELDS(unit) DRIVER_FIELDS(unit) "bias step scroll "

typedef enum transform_kind { SHIFT, TURN, KEYSTONE } transform_kind;
typedef enum picture_side { SIDE_TOP, SIDE_RIGHT, SIDE_BOTTOM, SIDE_LEFT } picture_side;

static const keyword transform_kinds[] = {
    { "textranslate", SHIFT }, { "texrotate", TURN }, { "textrapezoid", KEYSTONE }, { 0 }
};
static const keyword picture_sides[] = { { "top", SIDE_TOP },
                                         { "right", SIDE_RIGHT },
                                         { "bottom", SIDE_BOTTOM },
                                         { "left", SIDE_LEFT },
                                         { 0 } };

typedef struct texture_transform {
    transform_kind kind;
    driver amount;
    double bias, step, scroll;
    dvec3 axis, centre;
    picture_side side;
} texture_transform;

typedef ARRAY(texture_transform) transform_list;

static texture_transform read_transform(const model_reader *reader, const prop *block,
                                        const char *kind_field)
{
    const transform_kind kind =
        field_keyword(reader->lint, prop_child(block, kind_field, 0), transform_kinds, SHIFT);
    return (texture_transform){
        .kind = kind,
        .amount = driver_read(reader, block, kind == TURN ? "-deg" : "", UNLIMITED),
        .bias = read_number(reader, block, "bias", 0),
        .step = read_number(reader, block, "step", 0),
        .scroll = read_number(reader, block, "scroll", 0),
        .axis = dvec3_unit(read_vector(reader, block, "axis", "")),
        .centre = read_vector(reader, block, "center", ""),
        .side = field_keyword(reader->lint, prop_child(block, "side", 0), picture_sides, SIDE_TOP),
    };
}

static animation_role read_single(animation *self, const animation_source *source)
{
    transform_list *list = NEW_SETTINGS(self, source, transform_list);
    ARRAY_PUSH(source->reader->load.memory, list,
               read_transform(source->reader, source->block, "type"));
    return ROLE_DRESSES;
}

static animation_role read_multiple(animation *self, const animation_source *source)
{
    const model_reader *reader = source->reader;
    transform_list *list = NEW_SETTINGS(self, source, transform_list);
    const prop_list blocks =
        prop_children_named(reader->scratch.memory, source->block, "transform");
    ARRAY_EACH(block, &blocks) {
        reader_check(reader, *block,
                     STEP_FIELDS("") STEP_FIELDS("-deg") AXIS_FIELDS "subtype side");
        ARRAY_PUSH(reader->load.memory, list, read_transform(reader, *block, "subtype"));
    }
    return ROLE_DRESSES;
}

/* As the drum of an odometer: whole steps, rolling on over the last `scroll` before the next. */
static double stepped(const texture_transform *transform, double value)
{
    if (transform->step <= 0)
        return value;
    const double whole = floor(value / transform->step) * transform->step;
    const double gap = whole + transform->step - value;
    if (gap <= 0 || gap >= transform->scroll)
        return whole;
    return whole + transform->step * (transform->scroll - gap) / transform->scroll;
}

/* Unlike other animations' values, this one is shifted before it is scaled. */
static double transform_amount(const texture_transform *transform)
{
    const driver *amount = &transform->amount;
    if (amount->formula)
        return driver_value(amount, 0);
    if (amount->table)
        return stepped(transform, driver_value(amount, 0) + transform->bias);
    const double input = amount->input ? prop_double(amount->input) : amount->fixed_input;
    const double shifted = stepped(transform, input + transform->bias) + amount->offset.low;
    return dclamp(shifted * amount->factor.low, amount->limits.low, amount->limits.high);
}

/* A projective warp that brings in both ends of one side of the unit square by `amount` / 2. */
static dmat4 keystone(picture_side side, double amount)
{
    const dvec3 middle = { 0.5, 0.5, 0 }, normal = { 0, 0, 1 };
    const double stretch = 1 / dmax(1 - amount, 1e-6) - 1;
    dmat4 top = DMAT4_IDENTITY;
    top.m[1][0] = stretch / 2;
    top.m[1][1] = 1 + stretch;
    top.m[1][3] = stretch;
    const dmat4 to_top = about_centre(dmat4_rotation(normal, 90.0 * side), middle);
    const dmat4 back = dmat4_inverse(&to_top), warped = dmat4_mul(&top, &to_top);
    return dmat4_mul(&back, &warped);
}

static dmat4 transform_matrix(const texture_transform *transform)
{
    const double amount = transform_amount(transform);
    if (!isfinite(amount))
        return DMAT4_IDENTITY;
    if (transform->kind == KEYSTONE)
        return keystone(transform->side, amount);
    if (transform->kind == TURN && dvec3_length(transform->axis) > 0)
        return about_centre(dmat4_rotation(transform->axis, amount), transform->centre);
    return dmat4_translation(dvec3_scale(transform->axis, amount));
}

static void update_matrix(joint *self, const scene_moment *moment)
{
    (void)moment;
    const transform_list *list = self->animation->settings;
    dmat4 *kept = self->state, product = DMAT4_IDENTITY;
    if (self->fresh)
        *kept = product;
    if (!condition_holds(self->animation->condition))
        return;
    ARRAY_EACH(transform, list) {
        const dmat4 matrix = transform_matrix(transform);
        product = dmat4_mul(&product, &matrix);
    }
    self->restyled |= dmat4_replace(kept, &product);
}

/* Of several on one object, the innermost wins. */
static void dress_matrix(const joint *self, outfit *worn)
{
    if (!worn->look.texture_matrix)
        worn->look.texture_matrix = self->state;
}

#define TEXTURE_ANIMATION(type_name, type_fields, reader)                                        \
    {                                                                                            \
        .name = (type_name), .fields = (type_fields), .read = (reader), .update = update_matrix, \
        .dress = dress_matrix, .state_size = sizeof(dmat4)                                       \
    }

const animation_type textranslate_animation =
    TEXTURE_ANIMATION("textranslate", STEP_FIELDS("") AXIS_FIELDS, read_single);
const animation_type texrotate_animation =
    TEXTURE_ANIMATION("texrotate", STEP_FIELDS("-deg") AXIS_FIELDS, read_single);
const animation_type textrapezoid_animation =
    TEXTURE_ANIMATION("textrapezoid", STEP_FIELDS("") "side", read_single);
const animation_type texmultiple_animation =
    TEXTURE_ANIMATION("texmultiple", "transform", read_multiple);
