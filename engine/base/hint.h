/* Finds the known name nearest to a misspelt one. */
#pragma once

#include <stddef.h>

/* Set `wanted`, offer each known name, then read the hint. Offered names must outlive it. */
typedef struct name_hint {
    const char *wanted;
    const char *nearest;
    size_t distance;
    char text[160];
} name_hint;

void hint_offer(name_hint *hint, const char *known);

/* "; did you mean 'x'?" to end a message with, or "" if no name came close. */
const char *hint_text(name_hint *hint);
