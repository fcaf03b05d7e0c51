/* Reads a pipeline's buffers, and the fields that stages share with them. */
#pragma once

#include "pipeline/pipeline.h"

/* After an error in a field, that field has its default. With no name, `name` is NULL. */
buffer_decl read_buffer(const loader *load, prop *properties, const prop *node);

/* The child `name` of `node` as a condition; NULL if it has none. */
const expression *read_predicate(const loader *load, prop *properties, const prop *node,
                                 const char *name);

double read_scale(diag_sink *diags, const prop *node, double fallback);
