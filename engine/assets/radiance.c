/* Radiance's .hdr pictures. stb reads them too, but takes a file that ends early for a whole one.
 */
#include "assets/image_formats.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

enum { LINE_LIMIT = 128, LONGEST_RUN = 127, RUN_FLAG = 128 };

/* Takes a line off the front of the file. False if there is none. */
static bool take_line(image_bytes *file, char line[LINE_LIMIT])
{
    const uint8_t *end = memchr(file->data, '\n', file->size);
    if (!end)
        return false;
    const size_t length = (size_t)(end - file->data);
    const size_t kept = length < LINE_LIMIT ? length : LINE_LIMIT - 1;
    memcpy(line, file->data, kept);
    line[kept] = '\0';
    line[strcspn(line, "\r")] = '\0';
    *file = (image_bytes){ end + 1, file->size - length - 1 };
    return true;
}

static const char *read_header(arena *memory, image_bytes *file, image *out, bool *starts_at_top)
{
    char line[LINE_LIMIT];
    while (take_line(file, line) && line[0])
        if (text_starts_with(line, "FORMAT=") && !strstr(line, "32-bit_rle_rgbe"))
            return "its colours are not RGBE";
    if (!take_line(file, line))
        return IMAGE_CUT_SHORT;
    *starts_at_top = text_starts_with(line, "-Y ");
    const char *columns = strstr(line, " +X ");
    if (!columns || !(*starts_at_top || text_starts_with(line, "+Y ")))
        return "its size must be given as -Y height +X width, or with +Y";
    const unsigned long width = strtoul(columns + 4, NULL, 10),
                        height = strtoul(line + 3, NULL, 10);
    return image_set_size(memory, out, width < UINT32_MAX ? (uint32_t)width : UINT32_MAX,
                          height < UINT32_MAX ? (uint32_t)height : UINT32_MAX);
}

static const uint8_t *take(image_bytes *file, size_t size)
{
    if (size > file->size)
        return NULL;
    *file = (image_bytes){ file->data + size, file->size - size };
    return file->data - size;
}

static const char *read_channel(image_bytes *file, uint8_t *channel, size_t width)
{
    for (size_t x = 0; x < width;) {
        const uint8_t *code = take(file, 1);
        if (!code)
            return IMAGE_CUT_SHORT;
        const bool is_run = *code > RUN_FLAG;
        const size_t count = is_run ? *code - RUN_FLAG : *code;
        if (!count || count > width - x)
            return "its data is damaged";
        const uint8_t *values = take(file, is_run ? 1 : count);
        if (!values)
            return IMAGE_CUT_SHORT;
        for (size_t i = 0; i < count; i++)
            channel[4 * x++] = values[is_run ? 0 : i];
    }
    return NULL;
}

/* A row is plain pixels, or a mark and then each channel in runs. */
static const char *read_row(image_bytes *file, uint8_t *row, size_t width)
{
    const uint8_t mark[] = { 2, 2, (uint8_t)(width >> 8), (uint8_t)width };
    if (file->size < sizeof mark || memcmp(file->data, mark, sizeof mark) != 0) {
        const uint8_t *plain = take(file, 4 * width);
        if (plain)
            memcpy(row, plain, 4 * width);
        return plain ? NULL : IMAGE_CUT_SHORT;
    }
    take(file, sizeof mark);
    const char *reason = NULL;
    for (int channel = 0; channel < 4 && !reason; channel++)
        reason = read_channel(file, row + channel, width);
    return reason;
}

const char *radiance_decode(arena *memory, image_bytes file, image *out)
{
    bool starts_at_top = true;
    const char *reason = read_header(memory, &file, out, &starts_at_top);
    if (reason)
        return reason;
    if (image_byte_count(out) / LONGEST_RUN > file.size)
        return IMAGE_CUT_SHORT;
    out->has_exponents = true;
    out->pixels = arena_alloc(memory, 1, image_byte_count(out));
    for (int y = 0; y < out->height && !reason; y++)
        reason = read_row(&file, image_pixel(out, 0, starts_at_top ? out->height - 1 - y : y),
                          (size_t)out->width);
    return reason;
}
