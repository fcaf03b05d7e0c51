#include "scene/lamp_extras.h"

/* Beyond this, one face would spend most of its texels on its edges. */
#define WIDEST_CUTOFF 70.0
#define NARROWEST_CUTOFF 0.1

/* Keeps the steps of the depth finer than a texel is wide. */
#define NEAREST_SHARE 0.0005

static bool has_one_face(const lamp *light)
{
    return light->values.kind == LAMP_SPOT && fabs(light->values.cutoff_deg) <= WIDEST_CUTOFF;
}

/* It turns with the lamp's model, so that a shadow holds still in a moving cabin. */
static lamp_lens lens_of(const lamp *light)
{
    const lamp_values *values = &light->values;
    const dvec3 north = dvec3_unit(dmat4_column(light->world, 1));
    const dvec3 top = dvec3_unit(dmat4_column(light->world, 2));
    const dvec3 forward = values->kind == LAMP_SPOT ? light->direction : north;
    const bool is_upright = fabs(dvec3_dot(forward, top)) > 0.9999;
    const dvec3 right = dvec3_unit(dvec3_cross(forward, is_upright ? north : top));
    const double cutoff = dmax(fabs(values->cutoff_deg), NARROWEST_CUTOFF);
    return (lamp_lens){
        .position = light->position,
        .right = right,
        .up = dvec3_cross(right, forward),
        .forward = forward,
        .near = dclamp(values->near_m, NEAREST_SHARE * values->far_m, 0.99 * values->far_m),
        .far = values->far_m,
        .tangent = has_one_face(light) ? tan(cutoff * RADIANS_PER_DEGREE) : 1,
    };
}

view lamp_lens_view(const lamp_lens *lens, int face, double widening)
{
    const double sign = face % 2 ? -1 : 1;
    const dvec3 axes[] = { lens->forward, lens->right, lens->up };
    const dvec3 forward = dvec3_scale(axes[face / 2], sign);
    const dvec3 up = face / 2 == 2 ? dvec3_scale(lens->forward, -sign) : lens->up;
    const double tangent = lens->tangent * widening, near = lens->near, far = lens->far;
    return (view){
        .eye = lens->position,
        .to_eye = dmat4_look(lens->position, forward, up),
        .to_world =
            dmat4_from_axes(dvec3_cross(forward, up), up, dvec3_scale(forward, -1), lens->position),
        .projection = { { { 1 / tangent, 0, 0, 0 },
                          { 0, 1 / tangent, 0, 0 },
                          { 0, 0, (far + near) / (near - far), -1 },
                          { 0, 0, 2 * far * near / (near - far), 0 } } },
        .near = near,
        .far = far,
        .tan_x = tangent,
        .tan_y = tangent,
    };
}

static bool outranks(const lamp *light, const lamp *other, dvec3 eye)
{
    if (light->values.priority != other->values.priority)
        return light->values.priority > other->values.priority;
    return dvec3_length(dvec3_sub(light->position, eye)) <
           dvec3_length(dvec3_sub(other->position, eye));
}

static void add(lamp_extras *chosen, lamp *light)
{
    ARRAY_PUSH(
        chosen->memory, &chosen->lamps,
        (extra_lamp){ light, lens_of(light), has_one_face(light) ? 1 : CUBE_FACE_COUNT, NO_TILE });
    light->extras = (uint32_t)chosen->lamps.count;
}

void lamp_extras_choose(lamp_extras *chosen, const lamp_list *lamps, dvec3 eye, size_t budget)
{
    lamp *best[LAMP_SHADOW_LIMIT + 1];
    size_t count = 0;
    chosen->has_masks = false;
    ARRAY_EACH(entry, lamps) {
        lamp *light = *entry;
        light->extras = 0;
        chosen->has_masks |= light->values.mask != NULL;
        if (!light->values.casts_shadows || !(light->values.far_m > 0))
            continue;
        size_t place = count;
        for (; place > 0 && outranks(light, best[place - 1], eye); place--)
            best[place] = best[place - 1];
        best[place] = light;
        count += count < budget && count < LAMP_SHADOW_LIMIT;
    }

    chosen->lamps.count = 0;
    chosen->shadowed = count;
    for (size_t i = 0; i < count; i++)
        add(chosen, best[i]);
    for (size_t i = 0; chosen->has_masks && i < lamps->count; i++)
        if (lamps->items[i]->values.mask && !lamps->items[i]->extras)
            add(chosen, lamps->items[i]);
}
