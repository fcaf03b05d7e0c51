/* Textures from image files: shared, decoded on worker threads, and sent when first bound. */
#pragma once

#include "assets/image.h"

typedef struct texture texture;

/* Starts decoding a file that has been found. Never NULL: a broken image gets a warning when it is
 * first needed, and is white. Held until the loader's arena goes. */
texture *texture_acquire(const loader *load, const char *path, src_loc named_at);

/* A mipmapped texture of pixels in memory, which must outlive it. */
texture *texture_from_image(arena *memory, const image *picture);

/* These wait for the decoding. */
bool texture_is_translucent(texture *map);

/* Its GL name, which a reload changes. */
unsigned texture_name(texture *map);
