/* The writers of image.h. stb's PNG writer is several times slower than
 * zlib's fastest mode, and a picture is saved after every edit under --watch. */
#include "assets/image_formats.h"
#include "base/file.h"
#include "base/text.h"

#include <stb_image_write.h>
#include <string.h>
#include <zlib.h>

static void put_big_endian(uint8_t *bytes, uint32_t value)
{
    for (int i = 0; i < 4; i++)
        bytes[i] = (uint8_t)(value >> (24 - 8 * i));
}

static void append_chunk(text_builder *file, const char *type, const void *data, size_t size)
{
    uint8_t number[4];
    put_big_endian(number, (uint32_t)size);
    text_append_bytes(file, (const char *)number, sizeof number);
    const size_t start = file->length;
    text_append(file, type);
    text_append_bytes(file, data, size);
    put_big_endian(number,
                   (uint32_t)crc32_z(0, (const Bytef *)file->text + start, file->length - start));
    text_append_bytes(file, (const char *)number, sizeof number);
}

/* Top row first, each as its difference from the row above. */
static image_bytes filtered_rows(arena *memory, const image *picture, size_t channels)
{
    enum { FILTER_UP = 2 };
    const size_t width = (size_t)picture->width;
    const size_t size = (size_t)picture->height * (1 + width * channels);
    uint8_t *const rows = arena_alloc(memory, 1, size), *out = rows;
    const uint8_t *above = arena_alloc(memory, width, 4);
    for (int y = picture->height - 1; y >= 0; y--) {
        const uint8_t *row = image_pixel(picture, 0, y);
        *out++ = FILTER_UP;
        for (size_t x = 0; x < 4 * width; x += 4)
            for (size_t i = x; i < x + channels; i++)
                *out++ = (uint8_t)(row[i] - above[i]);
        above = row;
    }
    return (image_bytes){ rows, size };
}

/* `data` is NULL on failure. */
static image_bytes deflated(arena *memory, image_bytes raw)
{
    enum { MEMORY_LEVEL = 8 };
    z_stream stream = { .next_in = (Bytef *)raw.data, .avail_in = (uInt)raw.size };
    if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS, MEMORY_LEVEL, Z_RLE) != Z_OK)
        return (image_bytes){ 0 };
    stream.avail_out = (uInt)deflateBound(&stream, raw.size);
    const uint8_t *packed = stream.next_out = arena_alloc(memory, 1, stream.avail_out);
    const bool finished = deflate(&stream, Z_FINISH) == Z_STREAM_END;
    deflateEnd(&stream);
    return (image_bytes){ finished ? packed : NULL, stream.total_out };
}

bool image_write_png(diag_sink *diags, const char *path, const image *picture)
{
    enum { BIT_DEPTH = 8, TYPE_RGB = 2, TYPE_RGBA = 6 };
    arena *scratch = arena_create();
    const image_bytes packed =
        deflated(scratch, filtered_rows(scratch, picture, picture->translucent ? 4 : 3));
    uint8_t header[13] = { [8] = BIT_DEPTH, picture->translucent ? TYPE_RGBA : TYPE_RGB };
    put_big_endian(header, (uint32_t)picture->width);
    put_big_endian(header + 4, (uint32_t)picture->height);

    bool written = false;
    if (packed.data) {
        text_builder file = { .memory = scratch };
        text_append(&file, "\x89PNG\r\n\x1a\n");
        append_chunk(&file, "IHDR", header, sizeof header);
        append_chunk(&file, "IDAT", packed.data, packed.size);
        append_chunk(&file, "IEND", NULL, 0);
        written = file_write(diags, path, file.text, file.length);
    } else {
        diag_error(diags, ((src_loc){ path, 0 }), "cannot compress the picture");
    }
    arena_destroy(&scratch);
    return written;
}

static void append_to_file(void *file, void *bytes, int size)
{
    text_append_bytes(file, bytes, (size_t)size);
}

bool image_write_jpeg(diag_sink *diags, const char *path, const image *picture)
{
    enum { QUALITY = 91 }; /* the lowest at which stb keeps colour at full resolution */
    arena *scratch = arena_create();
    /* stb can flip the rows itself, but only by a global switch. */
    const size_t row_size = 4 * (size_t)picture->width;
    uint8_t *rows = arena_alloc(scratch, (size_t)picture->height, row_size);
    for (int y = 0; y < picture->height; y++)
        memcpy(rows + y * row_size, image_pixel(picture, 0, picture->height - 1 - y), row_size);

    text_builder file = { .memory = scratch };
    stbi_write_jpg_to_func(append_to_file, &file, picture->width, picture->height, 4, rows,
                           QUALITY);
    const bool written = file_write(diags, path, file.text, file.length);
    arena_destroy(&scratch);
    return written;
}

bool image_write_pfm(diag_sink *diags, const char *path, int width, int height, int channels,
                     const float *pixels)
{
    arena *scratch = arena_create();
    text_builder file = { .memory = scratch };
    /* The sign of the scale tells the byte order. Rows go from the bottom up, like ours. */
    text_appendf(&file, "%s\n%d %d\n%s\n", channels == 1 ? "Pf" : "PF", width, height,
                 __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "-1.0" : "1.0");
    const size_t pixel_size = (channels == 1 ? 1 : 3) * sizeof *pixels;
    for (size_t i = 0; i < (size_t)width * (size_t)height; i++)
        text_append_bytes(&file, (const char *)(pixels + 4 * i), pixel_size);
    const bool written = file_write(diags, path, file.text, file.length);
    arena_destroy(&scratch);
    return written;
}
