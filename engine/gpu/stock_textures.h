/* Textures that need no file. They are made when first asked for, and last as long as the device.
 */
#pragma once

#include "gpu/device.h"

typedef enum stock_texture {
    STOCK_WHITE,
    STOCK_BLACK,
    STOCK_TRANSPARENT,
    STOCK_LIGHT_SPRITE,
    STOCK_NOISE,
    STOCK_FAR_DEPTH, /* for shadow samplers: everything is lit */
} stock_texture;

/* `size` is the side of the noise. 0 if there can be no such texture for that target. */
GLuint stock_texture_name(gpu_device *device, stock_texture which, GLenum target, int size);
