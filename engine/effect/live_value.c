#include "effect/live_value.h"

#include <string.h>

const float *live_value_now(const live_value *value, float room[UNIFORM_COMPONENT_LIMIT])
{
    if (!value->is_live)
        return value->constant;
    memcpy(room, value->constant, sizeof value->constant);
    for (size_t i = 0; i < COUNT_OF(value->components); i++) {
        const live_component *part = &value->components[i];
        if (part->formula)
            room[i] = part->is_flag ? (float)condition_holds(part->formula)
                                    : (float)expression_value(part->formula);
        else if (part->property)
            room[i] = part->is_flag ? (float)prop_bool(part->property)
                                    : (float)prop_double(part->property);
    }
    double whole[4];
    const int count = value->vector ? prop_vector(value->vector, whole) : 0;
    for (int i = 0; i < count && i < 4; i++)
        room[i] = (float)whole[i];
    return room;
}
