/* A uniform's value: constants, properties and formulas, read without looking anything up. */
#pragma once

#include "gpu/uniform.h"
#include "props/expression.h"

/* With neither a property nor a formula, the constant stands. */
typedef struct live_component {
    const prop *property;
    const expression *formula;
    bool is_flag;
} live_component;

typedef struct live_value {
    float constant[UNIFORM_COMPONENT_LIMIT];
    const prop *vector; /* a property that holds all the components, when it has a value */
    live_component components[4];
    bool is_live;
} live_value;

/* The constants themselves, or `room` filled in. */
const float *live_value_now(const live_value *value, float room[UNIFORM_COMPONENT_LIMIT]);
