/* The fields that many animations share: a live value, and an axis. */
#pragma once

#include "scene/animations/animation.h"

#define DRIVER_FIELDS(unit)                                                                        \
    "property expression interpolation factor use-personality offset" unit " min" unit " max" unit \
    " starting-position" unit " "
#define AXIS_FIELDS "axis center "

/* An expression; or an input through a table; or else an input scaled, shifted and limited. */
typedef struct driver {
    const expression *formula;
    const prop *input;
    double fixed_input;
    const interpolation *table;
    span factor, offset;
    span limits;
} driver;

#define UNLIMITED ((span){ -INFINITY, INFINITY })

/* `unit` ends the names of the fields that have one, and `limits` are their defaults. */
driver driver_read(const model_reader *reader, const prop *block, const char *unit, span limits);

/* Always finite. `seed` picks a random factor and offset. */
double driver_value(const driver *self, uint64_t seed);
bool driver_is_fixed(const driver *self);

/* The <interpolation> of `block`, or NULL. */
const interpolation *read_table(const model_reader *reader, const prop *block);

typedef struct pivot {
    dvec3 centre;
    dvec3 axis; /* a unit vector, or zero */
} pivot;

pivot pivot_read(const animation_source *source);

/* The transform, applied about `centre` and not the origin. */
dmat4 about_centre(dmat4 transform, dvec3 centre);
