/* A printf format from a model file, taken apart so that it is never handed to printf. */
#pragma once

#include "base/text.h"

typedef struct text_format {
    const char *before, *after;
    char conversion; /* one of "dfegs", or 0 where there is none */
    char sign;       /* '+' or ' ' for positive numbers, or 0 */
    bool pads_right, pads_with_zeros;
    int width, precision; /* precision -1: not given */
} text_format;

/* False unless the format has at most one conversion, of a number or a string. */
bool text_format_parse(arena *memory, const char *format, text_format *out);

/* Appends `number` or `string`, whichever the conversion takes. */
void text_format_print(const text_format *format, double number, const char *string,
                       text_builder *out);
