#include "gpu/stock_textures.h"

#include "gpu/storage.h"

#include <math.h>
#include <stb_perlin.h>

enum { SPRITE_SIDE = 64 };

/* Four octaves, one a channel, each of twice the frequency and half the height of the last. */
static uint8_t *noise_pixels(arena *memory, int side)
{
    uint8_t *const pixels = arena_alloc(memory, (size_t)side * side * side, 4);
    uint8_t *out = pixels;
    for (int i = 0; i < side * side * side; i++) {
        const int x = i % side, y = i / side % side, z = i / (side * side);
        for (int octave = 0; octave < 4; octave++) {
            const int period = 4 << octave;
            const float step = (float)period / (float)side;
            const float noise = stb_perlin_noise3((float)x * step, (float)y * step, (float)z * step,
                                                  period, period, period);
            *out++ = (uint8_t)(fmaxf(noise + 1, 0) * (float)(64 >> octave));
        }
    }
    return pixels;
}

static uint8_t *sprite_pixels(arena *memory)
{
    uint8_t *pixels = arena_alloc(memory, (size_t)SPRITE_SIDE * SPRITE_SIDE, 4);
    for (size_t i = 0; i < (size_t)SPRITE_SIDE * SPRITE_SIDE; i++) {
        const size_t row = i / SPRITE_SIDE, column = i % SPRITE_SIDE;
        const double radius = hypot(((double)column + 0.5) * 2 / SPRITE_SIDE - 1,
                                    ((double)row + 0.5) * 2 / SPRITE_SIDE - 1);
        pixels[4 * i] = pixels[4 * i + 1] = pixels[4 * i + 2] = 255;
        pixels[4 * i + 3] = (uint8_t)(255 * fmax(1 - radius * radius, 0));
    }
    return pixels;
}

static void fill(gpu_texture *storage, gpu_device *device, stock_texture which, GLenum target,
                 int size)
{
    static const float colors[][4] = { [STOCK_WHITE] = { 1, 1, 1, 1 },
                                       [STOCK_BLACK] = { 0, 0, 0, 1 },
                                       [STOCK_TRANSPARENT] = { 1, 1, 1, 0 },
                                       [STOCK_LIGHT_SPRITE] = { 1, 1, 1, 1 },
                                       [STOCK_NOISE] = { 0.25F, 0.125F, 0.0625F, 0.03125F },
                                       [STOCK_FAR_DEPTH] = { 1 } };
    const bool is_noise = which == STOCK_NOISE && target == GL_TEXTURE_3D;
    const bool is_sprite = which == STOCK_LIGHT_SPRITE && target == GL_TEXTURE_2D;
    const int side = is_noise ? size : is_sprite ? SPRITE_SIDE : 1;
    const pixel_format *format = pixel_formats;
    while (which == STOCK_FAR_DEPTH && format->kind != FORMAT_DEPTH)
        format++;
    const texture_layout layout = { target, format, side, side, is_noise ? side : 1, 1 };
    if (!gpu_texture_allocate(storage, device, &layout))
        return;

    arena *scratch = arena_create();
    if (is_noise)
        glTextureSubImage3D(storage->name, 0, 0, 0, 0, side, side, side, GL_RGBA, GL_UNSIGNED_BYTE,
                            noise_pixels(scratch, side));
    else if (is_sprite)
        glTextureSubImage2D(storage->name, 0, 0, 0, side, side, GL_RGBA, GL_UNSIGNED_BYTE,
                            sprite_pixels(scratch));
    else
        glClearTexImage(storage->name, 0, format_has_depth(format) ? GL_DEPTH_COMPONENT : GL_RGBA,
                        GL_FLOAT, colors[which]);
    arena_destroy(&scratch);
}

GLuint stock_texture_name(gpu_device *device, stock_texture which, GLenum target, int size)
{
    if (target != GL_TEXTURE_1D && target != GL_TEXTURE_2D && target != GL_TEXTURE_3D &&
        target != GL_TEXTURE_CUBE_MAP)
        return 0;
    const unsigned key[] = { which, target, which == STOCK_NOISE ? (unsigned)size : 0 };
    void **slot = map_slot_bytes(device->memory, &device->stock_textures, key, sizeof key);
    if (!*slot) {
        *slot = ARENA_NEW(device->memory, gpu_texture);
        arena_defer(device->memory, gpu_texture_free, *slot);
        fill(*slot, device, which, target, size);
    }
    return ((const gpu_texture *)*slot)->name;
}
