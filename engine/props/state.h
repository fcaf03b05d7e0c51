/* The private part of a node, shared by tree.c and value.c. */
#pragma once

#include "base/map.h"
#include "base/text.h"
#include "props/tree.h"

/* A value in each form that it can be read as. Writing converts, so that reading never parses. */
typedef struct prop_value {
    prop_type type;
    bool truth, is_number, is_flag;
    int64_t integer;
    double numbers[4]; /* more than one for a vector */
    const char *text;  /* NULL unless it is untyped or a string */
} prop_value;

typedef struct prop_state {
    arena *memory;
    int depth;
    map children; /* by name and index, once there are many */

    prop_value value;
    text_builder text; /* holds `value.text`, or another value as it was last read */
    unsigned revision;

    prop *alias;
    int aliases_above;                   /* the longest chain of aliases that has led here */
    struct prop_subscription *listeners; /* its own and those of its aliases */
} prop_state;

/* Gives the node the value and type of `source`, in place of its own value or alias. */
void prop_copy_value(prop *node, const prop *source);
