/* Reads the fields of an element that an author wrote, and says what is wrong with them. */
#pragma once

#include "props/tree.h"

/* Lists of names are one string, with a space between names. */
bool fields_include(const char *list, const char *name);

/* Reports each child whose name is not in `known`, with the nearest known name. */
void fields_check(diag_sink *diags, diag_severity severity, const prop *node, const char *known);

typedef struct keyword {
    const char *word; /* NULL ends a table */
    unsigned value;
} keyword;

/* The value of the node's word. An absent node gives `fallback`; so does an unknown word, after an
 * error with the nearest known one. */
unsigned field_keyword(diag_sink *diags, const prop *node, const keyword *table, unsigned fallback);

/* The first word for a value, or NULL. */
const char *keyword_word(const keyword *table, unsigned value);

/* An absent node gives `fallback`; so does any text that is not wholly a finite number (or, for a
 * flag: true, false or a number), after an error. */
double field_number(diag_sink *diags, const prop *node, double fallback);
bool field_flag(diag_sink *diags, const prop *node, bool fallback);

/* As FlightGear reads a model's numbers: the numeric start of the text, 0 if it is empty, with a
 * warning when something is left over. */
double field_loose_number(diag_sink *diags, const prop *node, double fallback);

/* The text of the child `name`. NULL, after an error, if it is absent or empty. */
const char *field_required(diag_sink *diags, const prop *parent, const char *name);
