/* DirectDraw surfaces: the first image of the file, at its full size. As in FlightGear the rows
 * keep their order, so the first one stored is v = 0. */
#include "assets/image_formats.h"

#include <string.h>

enum {
    HEIGHT_AT = 12,
    WIDTH_AT = 16,
    FORMAT_FLAGS_AT = 80,
    FOURCC_AT = 84,
    PIXEL_BITS_AT = 88,
    MASKS_AT = 92,
    HEADER_SIZE = 128,
    DX10_HEADER_SIZE = 148,
};
enum { HAS_ALPHA = 0x1, ONLY_ALPHA = 0x2, HAS_FOURCC = 0x4, IS_LUMINANCE = 0x20000 };
enum { RED, GREEN, BLUE, ALPHA };
enum { BLOCK_SIDE = 4, BLOCK_PIXELS = 16 };

typedef uint8_t block_pixels[BLOCK_PIXELS][4];

/* The bits of `value` under the mask, stretched over 0 to 255. */
static uint8_t channel_of(uint32_t value, uint32_t mask)
{
    return (uint8_t)(((uint64_t)(value & mask) * UINT8_MAX + mask / 2) / mask);
}

static void unpack_colors(const uint8_t *block, bool may_be_clear, block_pixels pixels)
{
    static const uint32_t masks[] = { 0xf800, 0x07e0, 0x001f };
    const uint32_t first = (uint32_t)little_endian(block, 2);
    const uint32_t second = (uint32_t)little_endian(block + 2, 2);
    const bool has_clear = may_be_clear && first <= second;
    uint8_t palette[4][4];
    memset(palette, UINT8_MAX, sizeof palette);
    for (int i = RED; i <= BLUE; i++) {
        const int a = palette[0][i] = channel_of(first, masks[i]);
        const int b = palette[1][i] = channel_of(second, masks[i]);
        palette[2][i] = (uint8_t)(has_clear ? (a + b) / 2 : (2 * a + b) / 3);
        palette[3][i] = (uint8_t)((a + 2 * b) / 3);
    }
    if (has_clear)
        memset(palette[3], 0, sizeof palette[3]);
    uint64_t choices = little_endian(block + 4, 4);
    for (int i = 0; i < BLOCK_PIXELS; i++, choices >>= 2)
        memcpy(pixels[i], palette[choices & 3], sizeof pixels[i]);
}

/* One channel: two end values, and three bits a pixel to choose between them. */
static void unpack_ramp(const uint8_t *block, int channel, block_pixels pixels)
{
    const int first = block[0], second = block[1], steps = first > second ? 7 : 5;
    uint8_t palette[8] = { block[0], block[1], [7] = UINT8_MAX };
    for (int i = 1; i < steps; i++)
        palette[i + 1] = (uint8_t)(((steps - i) * first + i * second) / steps);
    uint64_t choices = little_endian(block + 2, 6);
    for (int i = 0; i < BLOCK_PIXELS; i++, choices >>= 3)
        pixels[i][channel] = palette[choices & 7];
}

static void unpack_bc1(const uint8_t *block, block_pixels pixels)
{
    unpack_colors(block, true, pixels);
}

static void unpack_bc2(const uint8_t *block, block_pixels pixels)
{
    unpack_colors(block + 8, false, pixels);
    uint64_t alphas = little_endian(block, 8);
    for (int i = 0; i < BLOCK_PIXELS; i++, alphas >>= 4)
        pixels[i][ALPHA] = channel_of((uint32_t)alphas, 0xf);
}

static void unpack_bc3(const uint8_t *block, block_pixels pixels)
{
    unpack_colors(block + 8, false, pixels);
    unpack_ramp(block, ALPHA, pixels);
}

static void unpack_bc4(const uint8_t *block, block_pixels pixels)
{
    unpack_ramp(block, RED, pixels);
}

static void unpack_bc5(const uint8_t *block, block_pixels pixels)
{
    unpack_ramp(block, RED, pixels);
    unpack_ramp(block + 8, GREEN, pixels);
}

/* Either blocks, or pixels with a bit mask for each channel. */
typedef struct dds_format {
    const char *fourcc, *other_fourcc;
    uint32_t first_dxgi, last_dxgi; /* its numbers in a DX10 header */
    size_t size;                    /* of a block or a pixel */
    void (*unpack)(const uint8_t *block, block_pixels pixels);
    uint32_t masks[4];
} dds_format;

static const dds_format formats[] = {
    { "DXT1", "", 70, 72, 8, .unpack = unpack_bc1 },
    { "DXT3", "DXT2", 73, 75, 16, .unpack = unpack_bc2 },
    { "DXT5", "DXT4", 76, 78, 16, .unpack = unpack_bc3 },
    { "ATI1", "BC4U", 79, 80, 8, .unpack = unpack_bc4 },
    { "ATI2", "BC5U", 82, 83, 16, .unpack = unpack_bc5 },
    { "", "", 27, 29, 4, .masks = { 0xff, 0xff00, 0xff0000, 0xff000000 } },
    { "", "", 87, 87, 4, .masks = { 0xff0000, 0xff00, 0xff, 0xff000000 } },
    { "", "", 88, 88, 4, .masks = { 0xff0000, 0xff00, 0xff } },
};

static uint32_t field(image_bytes file, size_t at)
{
    return (uint32_t)little_endian(file.data + at, 4);
}

static bool has_fourcc(image_bytes file, const char *code)
{
    return field(file, FORMAT_FLAGS_AT) & HAS_FOURCC && *code &&
           memcmp(file.data + FOURCC_AT, code, 4) == 0;
}

/* Its `size` is 0 if it is not supported. */
static dds_format format_of(image_bytes file)
{
    const uint32_t flags = field(file, FORMAT_FLAGS_AT), bits = field(file, PIXEL_BITS_AT);
    const uint32_t dxgi = has_fourcc(file, "DX10") ? field(file, HEADER_SIZE) : 0;
    for (const dds_format *known = formats; known < formats + COUNT_OF(formats); known++)
        if (has_fourcc(file, known->fourcc) || has_fourcc(file, known->other_fourcc) ||
            (dxgi >= known->first_dxgi && dxgi <= known->last_dxgi))
            return *known;
    dds_format masked = { .size = flags & HAS_FOURCC || bits % 8 || bits > 32 ? 0 : bits / 8 };
    for (size_t i = RED; i <= BLUE; i++)
        masked.masks[i] = field(file, MASKS_AT + (flags & IS_LUMINANCE ? 0 : 4 * i));
    masked.masks[ALPHA] = flags & (HAS_ALPHA | ONLY_ALPHA) ? field(file, MASKS_AT + 4 * ALPHA) : 0;
    return masked;
}

static void read_blocks(const dds_format *format, const uint8_t *data, const image *out)
{
    block_pixels pixels = { { 0 } };
    for (int i = 0; i < BLOCK_PIXELS; i++)
        pixels[i][ALPHA] = UINT8_MAX;
    for (int y = 0; y < out->height; y += BLOCK_SIDE)
        for (int x = 0; x < out->width; x += BLOCK_SIDE, data += format->size) {
            format->unpack(data, pixels);
            const size_t columns =
                (size_t)(out->width - x < BLOCK_SIDE ? out->width - x : BLOCK_SIDE);
            for (int row = 0; row < BLOCK_SIDE && y + row < out->height; row++)
                memcpy(image_pixel(out, x, y + row), pixels + (size_t)row * BLOCK_SIDE,
                       4 * columns);
        }
}

static void read_pixels(const dds_format *format, const uint8_t *data, const image *out)
{
    static const uint8_t absent[] = { 0, 0, 0, UINT8_MAX };
    const uint8_t *stop = out->pixels + image_byte_count(out);
    for (uint8_t *pixel = out->pixels; pixel < stop; pixel += 4, data += format->size) {
        const uint32_t value = (uint32_t)little_endian(data, format->size);
        for (int i = RED; i <= ALPHA; i++)
            pixel[i] = format->masks[i] ? channel_of(value, format->masks[i]) : absent[i];
    }
}

const char *dds_decode(arena *memory, image_bytes file, image *out)
{
    if (file.size < HEADER_SIZE)
        return IMAGE_CUT_SHORT;
    const size_t start = has_fourcc(file, "DX10") ? DX10_HEADER_SIZE : HEADER_SIZE;
    if (file.size < start)
        return IMAGE_CUT_SHORT;
    const dds_format format = format_of(file);
    if (!format.size)
        return "its pixel format is not supported; save it as DXT1, DXT3, DXT5 or 8-bit RGBA";
    const char *reason = image_set_size(memory, out, field(file, WIDTH_AT), field(file, HEIGHT_AT));
    if (reason)
        return reason;
    const size_t side = format.unpack ? BLOCK_SIDE : 1;
    const size_t columns = ((size_t)out->width + side - 1) / side;
    const size_t rows = ((size_t)out->height + side - 1) / side;
    if (start + columns * rows * format.size > file.size)
        return IMAGE_CUT_SHORT;
    out->pixels = arena_alloc(memory, 1, image_byte_count(out));
    (format.unpack ? read_blocks : read_pixels)(&format, file.data + start, out);
    return NULL;
}
