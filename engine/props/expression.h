/* Conditions, expressions and interpolation tables, bound to live properties when they are read.
 * Evaluating one looks nothing up and allocates nothing. */
#pragma once

#include "props/tree.h"

typedef struct expression expression;
typedef struct interpolation interpolation;

typedef struct expression_scope {
    arena *memory;
    diag_sink *diags;
    prop *base; /* the live node where relative paths start */
    /* FlightGear's rules for pipelines and effects: a missing property is 0 or false, and an
     * unknown element is an error. Otherwise those for models: a missing property compares as "",
     * and an unknown element in a condition is skipped, with a warning. */
    bool is_predicate;
} expression_scope;

/* The children of a <condition> or <predicate>, joined by `and`. NULL after an error. */
expression *condition_read(const expression_scope *scope, const prop *node);

/* The first child of an <expression>. NULL after an error. */
expression *expression_read(const expression_scope *scope, const prop *node);

/* NULL, an absent condition, holds. */
bool condition_holds(const expression *condition);
double expression_value(const expression *formula);

/* prop_listen() on every property that it reads. Takes NULL. */
void expression_listen(arena *owner, const expression *formula, prop_listener *listener,
                       void *user);

/* The <entry> children of `node`. */
interpolation *interpolation_read(arena *memory, const prop *node, diag_sink *diags);
double interpolation_value(const interpolation *table, double x);
