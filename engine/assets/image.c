#include "assets/image.h"

#include "assets/image_formats.h"
#include "base/file.h"

#include <stb_image.h>
#include <string.h>

const char *image_set_size(arena *memory, image *out, uint32_t width, uint32_t height)
{
    if (!width || !height || width > IMAGE_SIDE_LIMIT || height > IMAGE_SIDE_LIMIT)
        return arena_printf(memory, "it is %u by %u pixels, and a side must be 1 to %d", width,
                            height, IMAGE_SIDE_LIMIT);
    out->width = (int)width;
    out->height = (int)height;
    return NULL;
}

static void flip_rows(const image *picture, arena *scratch)
{
    const size_t row_size = 4 * (size_t)picture->width;
    uint8_t *spare = arena_alloc(scratch, 1, row_size);
    for (int low = 0, high = picture->height - 1; low < high; low++, high--) {
        memcpy(spare, image_pixel(picture, 0, low), row_size);
        memcpy(image_pixel(picture, 0, low), image_pixel(picture, 0, high), row_size);
        memcpy(image_pixel(picture, 0, high), spare, row_size);
    }
}

/* stb makes up the pixels that a file lacks, so compare the size with what the format could hold.
 */
static const char *decode_with_stb(arena *memory, image_bytes file, size_t most_pixels_per_byte,
                                   image *out)
{
    int width, height, channels;
    if (!stbi_info_from_memory(file.data, (int)file.size, &width, &height, &channels))
        return "its header is damaged, or of a variant that is not supported";
    const char *reason = image_set_size(memory, out, (uint32_t)width,
                                        height < 0 ? -(uint32_t)height : (uint32_t)height);
    if (reason)
        return reason;
    if (image_byte_count(out) / 4 / most_pixels_per_byte > file.size)
        return IMAGE_CUT_SHORT;
    out->pixels =
        stbi_load_from_memory(file.data, (int)file.size, &out->width, &out->height, &channels, 4);
    if (!out->pixels)
        return "its data is damaged or cut short";
    arena_defer(memory, stbi_image_free, out->pixels);
    arena *scratch = arena_create();
    flip_rows(out, scratch);
    arena_destroy(&scratch);
    return NULL;
}

static const char *png_decode(arena *memory, image_bytes file, image *out)
{
    return decode_with_stb(memory, file, (size_t)8 * 1032, out); /* 1 bit, deflated at best */
}

static const char *jpeg_decode(arena *memory, image_bytes file, image *out)
{
    return decode_with_stb(memory, file, 1024, out); /* a bit for each block, and to spare */
}

static const char *bmp_decode(arena *memory, image_bytes file, image *out)
{
    enum { FILE_SIZE_AT = 2 };
    if (file.size < FILE_SIZE_AT + 4 || little_endian(file.data + FILE_SIZE_AT, 4) > file.size)
        return IMAGE_CUT_SHORT;
    return decode_with_stb(memory, file, 8, out);
}

enum {
    TGA_ID_LENGTH = 0,
    TGA_HAS_PALETTE = 1,
    TGA_TYPE = 2,
    TGA_PALETTE_LENGTH = 5,
    TGA_PALETTE_BITS = 7,
    TGA_WIDTH = 12,
    TGA_HEIGHT = 14,
    TGA_PIXEL_BITS = 16,
    TGA_HEADER_SIZE = 18,
    TGA_RUN_LENGTH_CODED = 8,
};

/* TGA has no signature. */
static bool looks_like_tga(image_bytes file)
{
    if (file.size < TGA_HEADER_SIZE)
        return false;
    const int type = file.data[TGA_TYPE] & ~TGA_RUN_LENGTH_CODED;
    return file.data[TGA_HAS_PALETTE] <= 1 && type >= 1 && type <= 3;
}

/* stb does not notice a TGA file that ends early. */
static const char *tga_decode(arena *memory, image_bytes file, image *out)
{
    const uint8_t *header = file.data;
    const size_t pixel_size = (header[TGA_PIXEL_BITS] + 7U) / 8;
    const size_t pixels =
        little_endian(header + TGA_WIDTH, 2) * little_endian(header + TGA_HEIGHT, 2);
    size_t at = TGA_HEADER_SIZE + (size_t)header[TGA_ID_LENGTH];
    if (header[TGA_HAS_PALETTE])
        at += little_endian(header + TGA_PALETTE_LENGTH, 2) * ((header[TGA_PALETTE_BITS] + 7U) / 8);
    size_t covered = header[TGA_TYPE] & TGA_RUN_LENGTH_CODED ? 0 : pixels;
    for (at += covered * pixel_size; covered < pixels && at < file.size;) {
        const size_t packet = file.data[at], count = (packet & 0x7f) + 1;
        at += 1 + (packet & 0x80 ? 1 : count) * pixel_size;
        covered += count;
    }
    return covered < pixels || at > file.size ? IMAGE_CUT_SHORT
                                              : decode_with_stb(memory, file, 128, out);
}

typedef struct image_format {
    const char *name, *signature;
    image_decoder *decode;
} image_format;

static const image_format *format_of(image_bytes file)
{
    static const image_format formats[] = {
        { "PNG", "\x89PNG", png_decode },  { "JPEG", "\xff\xd8", jpeg_decode },
        { "SGI", "\x01\xda", sgi_decode }, { "DDS", "DDS ", dds_decode },
        { "BMP", "BM", bmp_decode },       { "Radiance", "#?", radiance_decode },
    };
    static const image_format tga = { "TGA", NULL, tga_decode };
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        const size_t length = strlen(formats[i].signature);
        if (file.size >= length && memcmp(file.data, formats[i].signature, length) == 0)
            return &formats[i];
    }
    return looks_like_tga(file) ? &tga : NULL;
}

static bool has_translucent_pixel(const image *picture)
{
    const size_t size = image_byte_count(picture);
    for (size_t i = 3; i < size; i += 4)
        if (picture->pixels[i] != UINT8_MAX)
            return true;
    return false;
}

bool image_decode(const loader *load, const char *path, const void *bytes, size_t size, image *out)
{
    const image_bytes file = { bytes, size < FILE_SIZE_LIMIT ? size : FILE_SIZE_LIMIT };
    const src_loc at = { path, 0 };
    const image_format *format = format_of(file);
    *out = (image){ 0 };
    if (!format) {
        diag_error(load->diags, at,
                   size ? "this is not a PNG, JPEG, SGI, DDS, TGA, BMP or Radiance image"
                        : "the image file is empty");
        return false;
    }
    image decoded = { 0 };
    const char *reason = format->decode(load->memory, file, &decoded);
    if (reason) {
        diag_error(load->diags, at, "cannot read the %s image: %s", format->name, reason);
        return false;
    }
    *out = decoded;
    out->translucent = !out->has_exponents && has_translucent_pixel(out);
    return true;
}

bool image_read(const loader *load, const char *path, src_loc named_at, image *out)
{
    loader reading = *load;
    reading.memory = arena_create();
    const file_bytes file = file_read(&reading, path, named_at);
    *out = (image){ 0 };
    const bool decoded = file.data && image_decode(load, path, file.data, file.size, out);
    arena_destroy(&reading.memory);
    return decoded;
}
