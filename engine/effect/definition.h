/* What an effect holds, for the rest of this folder. */
#pragma once

#include "base/resource.h"
#include "effect/effect.h"
#include "props/expression.h"

typedef struct technique_choice {
    const prop *node;
    const expression *predicate;
} technique_choice;

typedef struct effect_definition {
    const prop *tree;
    const prop *generate;               /* the last in the chain, which replaces the others */
    ARRAY(technique_choice) techniques; /* by rising index */
    prop *properties;
    const char *texture_folder;
} effect_definition;

struct effect {
    resource held; /* its body is the definition */
};

static inline const effect_definition *effect_definition_of(const effect *source)
{
    return source->held.body;
}

#define EFFECT_ELEMENTS "name inherits-from parameters technique generate object-name default"
