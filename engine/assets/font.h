/* A TrueType font as one picture and a table of glyphs. */
#pragma once

#include "assets/image.h"

typedef struct font font;

/* In units of the font's size, from the pen on the baseline, y up. */
typedef struct glyph {
    float left, bottom, right, top;
    float u0, v0, u1, v1;
    float advance;
} glyph;

/* Bakes Latin-1 at `pixel_size`. A NULL path takes a monospaced system font. NULL after an error.
 */
font *font_read(const loader *load, const char *path, src_loc named_at, int pixel_size);

/* White, with coverage in alpha. */
const image *font_picture(const font *face);

/* The glyph of the next character of UTF-8 text, which it steps over; '?' for one it lacks. */
const glyph *font_next_glyph(const font *face, const char **text);
