#include "gpu/format.h"

const pixel_format pixel_formats[] = {
    { "rgba8", GL_RGBA8, GL_RGBA8, FORMAT_FIXED, 4, 4, true },
    { "rgb8", GL_RGB8, GL_RGB8, FORMAT_FIXED, 3, 4, false },
    { "rg8", GL_RG8, GL_RG8, FORMAT_FIXED, 2, 2, true },
    { "r8", GL_R8, GL_R8, FORMAT_FIXED, 1, 1, true },
    { "rgba16", GL_RGBA16, GL_RGBA16, FORMAT_FIXED, 4, 8, true },
    { "rgb16", GL_RGB16, GL_RGB16, FORMAT_FIXED, 3, 8, false },
    { "rg16", GL_RG16, GL_RG16, FORMAT_FIXED, 2, 4, true },
    { "r16", GL_R16, GL_R16, FORMAT_FIXED, 1, 2, true },
    { "rgb10-a2", GL_RGB10_A2, GL_RGB10_A2, FORMAT_FIXED, 4, 4, true },
    { "rgba16f", GL_RGBA16F, GL_RGBA16F, FORMAT_FLOAT, 4, 8, true },
    { "rgb16f", GL_RGB16F, GL_RGB16F, FORMAT_FLOAT, 3, 8, false },
    { "rg16f", GL_RG16F, GL_RG16F, FORMAT_FLOAT, 2, 4, true },
    { "r16f", GL_R16F, GL_R16F, FORMAT_FLOAT, 1, 2, true },
    { "rgba32f", GL_RGBA32F, GL_RGBA32F, FORMAT_FLOAT, 4, 16, true },
    { "rgb32f", GL_RGB32F, GL_RGBA32F, FORMAT_FLOAT, 3, 16, false },
    { "rg32f", GL_RG32F, GL_RG32F, FORMAT_FLOAT, 2, 8, true },
    { "r32f", GL_R32F, GL_R32F, FORMAT_FLOAT, 1, 4, true },
    { "r11f-g11f-b10f", GL_R11F_G11F_B10F, GL_R11F_G11F_B10F, FORMAT_FLOAT, 3, 4, true },
    { "depth-component16", GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT16, FORMAT_DEPTH, 1, 2, false },
    { "depth-component24", GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT24, FORMAT_DEPTH, 1, 4, false },
    /* Few drivers have 32-bit fixed-point depth, and a shader reads no more than a float of it. */
    { "depth-component32", GL_DEPTH_COMPONENT32, GL_DEPTH_COMPONENT32F, FORMAT_DEPTH, 1, 4, false },
    { "depth-component32f", GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT32F, FORMAT_DEPTH, 1, 4,
      false },
    { "depth24-stencil8", GL_DEPTH24_STENCIL8, GL_DEPTH24_STENCIL8, FORMAT_DEPTH_STENCIL, 1, 4,
      false },
    { "depth32f-stencil8", GL_DEPTH32F_STENCIL8, GL_DEPTH32F_STENCIL8, FORMAT_DEPTH_STENCIL, 1, 8,
      false },
    { NULL, 0, 0, 0, 0, 0, false },
};

const pixel_format *pixel_format_stored_as(GLenum stored)
{
    const pixel_format *format = pixel_formats;
    while (format->name && format->stored != stored)
        format++;
    return format;
}

/* Core GL has no `clamp`, which differs from clamp-to-edge in the outermost half texel only. */
const keyword wrap_modes[] = {
    { "clamp-to-edge", GL_CLAMP_TO_EDGE },
    { "clamp", GL_CLAMP_TO_EDGE },
    { "clamp-to-border", GL_CLAMP_TO_BORDER },
    { "mirror", GL_MIRRORED_REPEAT },
    { "repeat", GL_REPEAT },
    { NULL, 0 },
};
