/* The preprocessor's macros, and the conditions of #if. Each function is false after an error. */
#pragma once

#include "base/map.h"
#include "gpu/glsl/token.h"

/* Set `memory` and `diags`; the rest starts as zero. */
typedef struct macro_table {
    arena *memory;
    diag_sink *diags;
    map macros;
    size_t tokens_made; /* bounded, since macros can multiply each other */
} macro_table;

/* `line` follows the word "define", and is not empty. */
bool macro_define(macro_table *table, token_span line);
void macro_undefine(macro_table *table, const char *name);
bool macro_is_defined(const macro_table *table, const char *name);

/* Appends the expansion of `text`. What a macro makes takes the place of its use. */
bool macro_expand(macro_table *table, token_span text, token_list *out);

/* Evaluates the condition `line` of the #if or #elif at `at`. */
bool macro_condition(macro_table *table, token_span line, src_loc at, bool *holds);
