/* The pixel formats and wrap modes that files can name. */
#pragma once

#include "props/fields.h"

#include <glad/gl.h>

typedef enum format_kind {
    FORMAT_FIXED,
    FORMAT_FLOAT,
    FORMAT_DEPTH,
    FORMAT_DEPTH_STENCIL
} format_kind;

typedef struct pixel_format {
    const char *name;
    GLenum declared; /* the enum that a file may give in place of the name */
    GLenum stored;
    format_kind kind;
    int channels, bytes;
    bool is_image; /* a compute shader can write it */
} pixel_format;

/* NULL ends the table. The first is rgba8. */
extern const pixel_format pixel_formats[];

/* The first with that storage, which one of them must have. */
const pixel_format *pixel_format_stored_as(GLenum stored);

extern const keyword wrap_modes[];

static inline bool format_has_depth(const pixel_format *format)
{
    return format->kind == FORMAT_DEPTH || format->kind == FORMAT_DEPTH_STENCIL;
}
