#include "assets/font.h"

#include "assets/image_formats.h"
#include "base/file.h"
#include "base/path.h"

#include <stb_truetype.h>
#include <string.h>

enum { FIRST_CHARACTER = ' ', CHARACTER_COUNT = 256 - FIRST_CHARACTER };
enum { PIXEL_SIZE_LIMIT = 256, ATLAS_SIDE_LIMIT = 8192, GLYPH_PADDING = 2 };

struct font {
    image picture;
    glyph glyphs[CHARACTER_COUNT];
};

/* Debian and Ubuntu, Fedora, Arch, openSUSE, Alpine, and a local install. */
static const char *system_font(void)
{
    static const char *const paths[] = {
        "/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf",
        "/usr/share/fonts/dejavu-sans-mono-fonts/DejaVuSansMono.ttf",
        "/usr/share/fonts/TTF/DejaVuSansMono.ttf",
        "/usr/share/fonts/truetype/DejaVuSansMono.ttf",
        "/usr/share/fonts/dejavu/DejaVuSansMono.ttf",
        "/usr/local/share/fonts/dejavu/DejaVuSansMono.ttf",
    };
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        if (path_is_file(paths[i]))
            return paths[i];
    return NULL;
}

/* The sum of a table's 32-bit words. */
static uint32_t checksum(const uint8_t *table, size_t size)
{
    uint32_t sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += (uint32_t)table[i] << (24 - 8 * (i % 4));
    return sum;
}

/* stb_truetype trusts the file, so a font that was damaged or cut short must not reach it. */
static bool is_intact(const uint8_t *data, size_t size)
{
    enum { TABLE_COUNT_AT = 4, TABLE_LIMIT = 64, DIRECTORY_AT = 12 };
    enum { CHECKSUM_AT = 4, OFFSET_AT = 8, LENGTH_AT = 12, ENTRY_SIZE = 16 };
    if (size < DIRECTORY_AT || stbtt_GetFontOffsetForIndex(data, 0) != 0)
        return false;
    const size_t stop = DIRECTORY_AT + (size_t)ENTRY_SIZE * big_endian(data + TABLE_COUNT_AT, 2);
    if (stop > size || stop > DIRECTORY_AT + TABLE_LIMIT * ENTRY_SIZE)
        return false;
    for (const uint8_t *entry = data + DIRECTORY_AT; entry < data + stop; entry += ENTRY_SIZE) {
        const size_t offset = big_endian(entry + OFFSET_AT, 4),
                     length = big_endian(entry + LENGTH_AT, 4);
        if (offset + length > size)
            return false;
        const bool holds_own_sum = memcmp(entry, "head", 4) == 0;
        if (!holds_own_sum && checksum(data + offset, length) != big_endian(entry + CHECKSUM_AT, 4))
            return false;
    }
    return true;
}

/* The coverage of a square atlas, top row first, or NULL if the glyphs do not fit. */
static const uint8_t *pack(arena *scratch, const uint8_t *data, int pixel_size, int side,
                           stbtt_packedchar *packed)
{
    uint8_t *coverage = arena_alloc(scratch, (size_t)side, (size_t)side);
    stbtt_pack_context packer;
    if (!stbtt_PackBegin(&packer, coverage, side, side, 0, GLYPH_PADDING, NULL))
        return NULL;
    const bool fits = stbtt_PackFontRange(&packer, data, 0, STBTT_POINT_SIZE((float)pixel_size),
                                          FIRST_CHARACTER, CHARACTER_COUNT, packed);
    stbtt_PackEnd(&packer);
    return fits ? coverage : NULL;
}

static glyph make_glyph(const stbtt_packedchar *packed, float pixel_size, float side)
{
    return (glyph){
        .left = packed->xoff / pixel_size,
        .bottom = -packed->yoff2 / pixel_size,
        .right = packed->xoff2 / pixel_size,
        .top = -packed->yoff / pixel_size,
        .u0 = (float)packed->x0 / side,
        .v0 = 1 - (float)packed->y1 / side,
        .u1 = (float)packed->x1 / side,
        .v1 = 1 - (float)packed->y0 / side,
        .advance = packed->xadvance / pixel_size,
    };
}

static font *bake(arena *memory, arena *scratch, file_bytes file, int pixel_size)
{
    const uint8_t *data = (const uint8_t *)file.data;
    stbtt_fontinfo info;
    if (!is_intact(data, file.size) || !stbtt_InitFont(&info, data, 0))
        return NULL;
    stbtt_packedchar packed[CHARACTER_COUNT];
    int side = 64;
    while (side < 11 * pixel_size)
        side *= 2;
    const uint8_t *coverage;
    while (!(coverage = pack(scratch, data, pixel_size, side, packed)))
        if ((side *= 2) > ATLAS_SIDE_LIMIT)
            return NULL;

    font *face = ARENA_NEW(memory, font);
    face->picture = (image){ .width = side, .height = side, .translucent = true };
    const size_t size = image_byte_count(&face->picture);
    face->picture.pixels = memset(arena_alloc(memory, 1, size), UINT8_MAX, size);
    for (int y = side - 1; y >= 0; y--)
        for (int x = 0; x < side; x++)
            image_pixel(&face->picture, x, y)[3] = *coverage++;
    for (int i = 0; i < CHARACTER_COUNT; i++) {
        const bool present = stbtt_FindGlyphIndex(&info, FIRST_CHARACTER + i);
        face->glyphs[i] = make_glyph(&packed[present ? i : '?' - FIRST_CHARACTER],
                                     (float)pixel_size, (float)side);
    }
    return face;
}

font *font_read(const loader *load, const char *path, src_loc named_at, int pixel_size)
{
    path = path ? path : system_font();
    if (!path) {
        diag_error(load->diags, named_at,
                   "cannot find the font DejaVu Sans Mono; on Debian it is in fonts-dejavu-core");
        return NULL;
    }
    if (pixel_size < 1 || pixel_size > PIXEL_SIZE_LIMIT) {
        diag_error(load->diags, named_at, "a font's size must be 1 to %d pixels, not %d",
                   PIXEL_SIZE_LIMIT, pixel_size);
        return NULL;
    }
    loader reading = *load;
    reading.memory = arena_create();
    const file_bytes file = file_read(&reading, path, named_at);
    font *face = file.data ? bake(load->memory, reading.memory, file, pixel_size) : NULL;
    if (file.data && !face)
        diag_error(load->diags, named_at.file ? named_at : ((src_loc){ path, 0 }),
                   "'%s' is not a TrueType font, or is damaged", path);
    arena_destroy(&reading.memory);
    return face;
}

const image *font_picture(const font *face)
{
    return &face->picture;
}

const glyph *font_next_glyph(const font *face, const char **text)
{
    const unsigned char *start = (const unsigned char *)*text, *stop = start + (*start != 0);
    while (*start >= 0x80 && (*stop & 0xc0) == 0x80)
        stop++;
    *text = (const char *)stop;
    unsigned character = *start < 0x80 ? *start : '?';
    if (stop - start == 2 && (*start == 0xc2 || *start == 0xc3))
        character = (start[0] & 0x3U) << 6 | (start[1] & 0x3fU);
    return &face->glyphs[(character < FIRST_CHARACTER ? '?' : character) - FIRST_CHARACTER];
}
