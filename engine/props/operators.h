/* The inside of an expression: expression.c builds it, and operators.c gives it its meaning. */
#pragma once

#include "base/hint.h"
#include "props/expression.h"

/* What an element holds. */
typedef enum operator_form {
    FORM_CONSTANT,   /* nothing */
    FORM_VALUE,      /* a number or a text */
    FORM_PROPERTY,   /* a path */
    FORM_EXTENSION,  /* the name of an OpenGL extension */
    FORM_LOGIC,      /* conditions */
    FORM_NOT,        /* one condition */
    FORM_COMPARISON, /* two operands and perhaps a precision */
    FORM_UNARY,
    FORM_BINARY,
    FORM_LIST, /* one operand or more */
    FORM_CLIP,
    FORM_TABLE,
} operator_form;

typedef struct operator_def {
    const char *name;
    operator_form form;
    double (*evaluate)(const expression *self);
    union {
        double constant;
        unsigned orders; /* those for which a comparison holds */
        double (*unary)(double);
        double (*binary)(double, double);
    };
} operator_def;

struct expression {
    const operator_def *op;
    ARRAY(expression *) operands;
    prop *node; /* the live property, or a copy of the <value> */
    const interpolation *table;
    bool missing_is_zero;
};

/* NULL if there is none of that name. */
const operator_def *operator_named(const char *name);
void operators_offer(name_hint *hint);

/* Whether OpenGL 4.5 has what the extension gave, or our translation of old shaders supplies it. */
bool extension_is_supported(const char *name);
