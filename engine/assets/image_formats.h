/* The decoders behind image_decode(). */
#pragma once

#include "assets/image.h"

typedef struct image_bytes {
    const uint8_t *data;
    size_t size;
} image_bytes;

/* Fills in the size and the pixels. Returns the reason for a failure, or NULL. */
typedef const char *image_decoder(arena *memory, image_bytes file, image *out);

image_decoder sgi_decode, dds_decode, radiance_decode;

#define IMAGE_CUT_SHORT "the file is cut short"

/* Sets the size. Returns why it is not allowed, or NULL. */
const char *image_set_size(arena *memory, image *out, uint32_t width, uint32_t height);

static inline size_t image_byte_count(const image *picture)
{
    return 4 * (size_t)picture->width * (size_t)picture->height;
}

static inline uint8_t *image_pixel(const image *picture, int x, int y)
{
    return picture->pixels + 4 * ((size_t)y * (size_t)picture->width + (size_t)x);
}

static inline uint64_t little_endian(const uint8_t *bytes, size_t size)
{
    uint64_t value = 0;
    while (size--)
        value = value << 8 | bytes[size];
    return value;
}

static inline uint32_t big_endian(const uint8_t *bytes, size_t size)
{
    uint32_t value = 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | bytes[i];
    return value;
}
