/* SGI images (.rgb, .rgba, .bw): a plane for each channel, bottom row first, big-endian. */
#include "assets/image_formats.h"

#include <string.h>

enum {
    STORAGE_AT = 2,
    SAMPLE_SIZE_AT = 3,
    DIMENSIONS_AT = 4,
    WIDTH_AT = 6,
    HEIGHT_AT = 8,
    PLANES_AT = 10,
    HEADER_SIZE = 512,
};

/* Of a 16-bit sample only the first, high byte is kept. `out` steps from pixel to pixel. */
static void copy_samples(const uint8_t *samples, size_t step, size_t count, uint8_t *out)
{
    for (size_t i = 0; i < count; i++)
        out[4 * i] = samples[i * step];
}

static const char *expand_row(image_bytes file, size_t at, size_t sample_size, size_t width,
                              uint8_t *out)
{
    enum { LITERAL = 0x80 };
    while (width) {
        if (at + sample_size > file.size)
            return IMAGE_CUT_SHORT;
        at += sample_size;
        const size_t packet = file.data[at - 1], count = packet & (LITERAL - 1);
        const size_t stored = (packet & LITERAL ? count : 1) * sample_size;
        if (!count || count > width)
            return "a row's runs do not add up to its width";
        if (at + stored > file.size)
            return IMAGE_CUT_SHORT;
        copy_samples(file.data + at, packet & LITERAL ? sample_size : 0, count, out);
        at += stored;
        out += 4 * count;
        width -= count;
    }
    return NULL;
}

const char *sgi_decode(arena *memory, image_bytes file, image *out)
{
    if (file.size < HEADER_SIZE)
        return IMAGE_CUT_SHORT;
    const bool run_length_coded = file.data[STORAGE_AT];
    const size_t sample_size = file.data[SAMPLE_SIZE_AT];
    const uint32_t dimensions = big_endian(file.data + DIMENSIONS_AT, 2);
    const size_t width = big_endian(file.data + WIDTH_AT, 2);
    const size_t height = dimensions == 1 ? 1 : big_endian(file.data + HEIGHT_AT, 2);
    const size_t written_planes = big_endian(file.data + PLANES_AT, 2);
    const size_t planes = dimensions < 3 && !written_planes ? 1 : written_planes;
    if (file.data[STORAGE_AT] > 1 || sample_size < 1 || sample_size > 2 || !planes)
        return "its header is damaged";
    const char *reason = image_set_size(memory, out, (uint32_t)width, (uint32_t)height);
    if (reason)
        return reason;
    /* A coded row has an offset and a length in the tables that follow the header. */
    const size_t least_row_size = run_length_coded ? 2 * sizeof(uint32_t) : width * sample_size;
    if (HEADER_SIZE + planes * height * least_row_size > file.size)
        return IMAGE_CUT_SHORT;

    out->pixels = arena_alloc(memory, 1, image_byte_count(out));
    const bool is_grey = planes < 3;
    for (size_t y = 0; y < height; y++) {
        uint8_t *pixels = memset(image_pixel(out, 0, (int)y), UINT8_MAX, 4 * width);
        for (size_t plane = 0; plane < planes && plane < 4; plane++) {
            const size_t row = plane * height + y;
            const uint8_t *body = file.data + HEADER_SIZE;
            uint8_t *channel = pixels + (is_grey ? 3 * plane : plane);
            if (run_length_coded)
                reason =
                    expand_row(file, big_endian(body + 4 * row, 4), sample_size, width, channel);
            else
                copy_samples(body + row * width * sample_size, sample_size, width, channel);
            if (reason)
                return reason;
        }
        for (size_t x = 0; is_grey && x < width; x++)
            pixels[4 * x + 1] = pixels[4 * x + 2] = pixels[4 * x];
    }
    return NULL;
}
