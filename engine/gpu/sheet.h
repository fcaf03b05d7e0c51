/* A texture that can be drawn into. Zero is "none yet". */
#pragma once

#include "gpu/storage.h"

typedef struct sheet {
    gpu_texture storage;
    texture_layout layout;
    GLuint framebuffer;
} sheet;

/* Eight bits a channel, with no mipmaps. */
static inline texture_layout picture_layout(int width, int height)
{
    return (texture_layout){ GL_TEXTURE_2D, pixel_formats, width, height, 1, 1 };
}

/* Its framebuffer, or 0 if there is no room. The contents stay unless the layout changes. With no
 * sampler bound, it is filtered and clamped. */
GLuint sheet_prepare(sheet *page, gpu_device *device, texture_layout layout);

void clear_to_black(gpu_device *device, GLuint framebuffer);

/* Takes a sheet, and suits arena_defer(). */
void sheet_free(void *page);
