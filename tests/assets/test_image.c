#include "assets/image.h"
#include "base/file.h"
#include "support/sandbox.h"

#include <stb_image_write.h>

#define assert_pixel(picture, x, y, ...)                                              \
    assert_memory_equal((picture).pixels + (size_t)4 * ((y) * (picture).width + (x)), \
                        ((uint8_t[]){ __VA_ARGS__ }), 4)
#define APPEND(file, ...)                                             \
    text_append_bytes(file, (const char *)(uint8_t[]){ __VA_ARGS__ }, \
                      sizeof((uint8_t[]){ __VA_ARGS__ }))

/* Also checks that the file is refused if its second half is missing, or its last few bytes. */
static image decode(sandbox *box, const text_builder *file)
{
    image picture;
    const size_t cuts[] = { file->length / 2, file->length - 3 };
    for (size_t i = 0; i < COUNT_OF(cuts); i++) {
        const void *bytes = arena_copy(box->memory, file->text, cuts[i]);
        assert_false(image_decode(&box->load, "cut", bytes, cuts[i], &picture));
    }
    sandbox_forget_messages(box);
    assert_true(image_decode(&box->load, "whole", file->text, file->length, &picture));
    return picture;
}

static void expect_refused(sandbox *box, const text_builder *file, const char *words)
{
    image picture;
    assert_false(image_decode(&box->load, "bad", text_of(file), file->length, &picture));
    expect_message(box, DIAG_ERROR, "bad", 0, words);
}

static void pad_to(text_builder *file, size_t size)
{
    while (file->length < size)
        APPEND(file, 0);
}

static void append_words(text_builder *file, size_t at, const uint32_t *words, size_t count)
{
    pad_to(file, at);
    for (size_t i = 0; i < 4 * count; i++)
        APPEND(file, (uint8_t)(words[i / 4] >> 8 * (i % 4)));
}

static text_builder sgi_header(sandbox *box, bool coded, uint8_t sample_size, uint8_t width,
                               uint8_t height, uint8_t planes)
{
    text_builder file = { .memory = box->memory };
    APPEND(&file, 0x01, 0xda, coded, sample_size, 0, 3, 0, width, 0, height, 0, planes);
    pad_to(&file, 512);
    return file;
}

/* `format` is the flags, the four-character code, the bits a pixel and the four masks. */
static text_builder dds_header(sandbox *box, uint32_t width, uint32_t height,
                               const uint32_t format[7])
{
    text_builder file = { .memory = box->memory };
    text_append(&file, "DDS ");
    append_words(&file, 12, (uint32_t[]){ height, width }, 2);
    append_words(&file, 80, format, 7);
    pad_to(&file, 128);
    return file;
}

static text_builder dds_blocks(sandbox *box, uint32_t width, uint32_t height, const char *code)
{
    text_builder file = dds_header(box, width, height, (uint32_t[7]){ 0x4 });
    memcpy(file.text + 84, code, 4);
    return file;
}

static void test_png_round_trip(void **state)
{
    enum { WIDTH = 37, HEIGHT = 11, SIZE = 4 * WIDTH * HEIGHT };
    sandbox *box = *state;
    uint8_t pixels[SIZE];
    for (int i = 0; i < SIZE; i++)
        pixels[i] = (uint8_t)(i * i / 7);
    const char *path = sandbox_path(box, "picture.png");
    for (int keep_alpha = 0; keep_alpha <= 1; keep_alpha++) {
        image read;
        assert_true(image_write_png(
            box->load.diags, path,
            &(image){
                .width = WIDTH, .height = HEIGHT, .pixels = pixels, .translucent = keep_alpha }));
        assert_true(image_read(&box->load, path, (src_loc){ 0 }, &read));
        assert_true(read.width == WIDTH && read.height == HEIGHT && read.translucent == keep_alpha);
        for (int i = 0; i < SIZE; i++)
            assert_int_equal(read.pixels[i], keep_alpha || i % 4 != 3 ? pixels[i] : 255);
    }
}

static void collect(void *file, void *bytes, int size)
{
    text_append_bytes(file, bytes, (size_t)size);
}

static void test_the_top_of_a_picture_is_its_last_row(void **state)
{
    enum { SIDE = 16 };
    sandbox *box = *state;
    uint8_t white_over_black[SIDE * SIDE * 3] = { 0 };
    memset(white_over_black, 255, sizeof white_over_black / 2);
    text_builder files[3] = { { .memory = box->memory },
                              { .memory = box->memory },
                              { .memory = box->memory } };
    stbi_write_tga_to_func(collect, &files[0], SIDE, SIDE, 3, white_over_black);
    stbi_write_bmp_to_func(collect, &files[1], SIDE, SIDE, 3, white_over_black);
    stbi_write_jpg_to_func(collect, &files[2], SIDE, SIDE, 3, white_over_black, 100);
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const image picture = decode(box, &files[i]);
        assert_pixel(picture, 0, 0, 0, 0, 0, 255);
        assert_pixel(picture, 0, SIDE - 1, 255, 255, 255, 255);
    }
}

static void test_sgi_planes(void **state)
{
    text_builder file = sgi_header(*state, false, 1, 1, 2, 3);
    APPEND(&file, 1, 2, 3, 4, 5, 6);
    image picture = decode(*state, &file);
    assert_pixel(picture, 0, 0, 1, 3, 5, 255);
    assert_pixel(picture, 0, 1, 2, 4, 6, 255);

    file = sgi_header(*state, false, 2, 1, 1, 2); /* 16-bit grey and alpha */
    APPEND(&file, 10, 99, 20, 99);
    picture = decode(*state, &file);
    assert_pixel(picture, 0, 0, 10, 10, 10, 20);
    assert_true(picture.translucent);
}

static void test_sgi_runs(void **state)
{
    text_builder file = sgi_header(*state, true, 1, 5, 1, 1);
    APPEND(&file, 0, 0, 2, 8, 0, 0, 0, 6, /* three of 7, then 8 and 9 */ 3, 7, 0x82, 8, 9, 0);
    image picture = decode(*state, &file);
    assert_pixel(picture, 2, 0, 7, 7, 7, 255);
    assert_pixel(picture, 4, 0, 9, 9, 9, 255);
    file.text[520] = 6;
    expect_refused(*state, &file, "do not add up");

    file = sgi_header(*state, true, 2, 3, 1, 1);
    APPEND(&file, 0, 0, 2, 8, 0, 0, 0, 10, 0, 2, 7, 99, 0, 0x81, 8, 99, 0, 0);
    picture = decode(*state, &file);
    assert_pixel(picture, 1, 0, 7, 7, 7, 255);
    assert_pixel(picture, 2, 0, 8, 8, 8, 255);
}

/* Red and blue ends. The first row takes the four colours in turn, and the rest the second. */
#define COLOR_BLOCK 0x00, 0xf8, 0x1f, 0x00, 0xe4, 0x55, 0x55, 0x55
/* Ends of 210 and 70; the first three pixels choose 0, 1 and 2. */
#define RAMP_BLOCK 210, 70, 0x88, 0, 0, 0, 0, 0

static void test_dxt1(void **state)
{
    text_builder file = dds_blocks(*state, 7, 2, "DXT1");
    APPEND(&file, COLOR_BLOCK, /* ends swapped: a mean and a hole */ 0x1f, 0x00, 0x00, 0xf8, 0x0e,
           0, 0, 0);
    const image picture = decode(*state, &file);
    assert_pixel(picture, 0, 0, 255, 0, 0, 255);
    assert_pixel(picture, 2, 0, 170, 0, 85, 255);
    assert_pixel(picture, 3, 0, 85, 0, 170, 255);
    assert_pixel(picture, 0, 1, 0, 0, 255, 255);
    assert_pixel(picture, 4, 0, 127, 0, 127, 255);
    assert_pixel(picture, 5, 0, 0, 0, 0, 0);
}

static void test_blocks_with_a_second_part(void **state)
{
    text_builder file = dds_blocks(*state, 4, 4, "DXT3");
    APPEND(&file, 0x5f, 0, 0, 0, 0, 0, 0, 0, COLOR_BLOCK);
    image picture = decode(*state, &file);
    assert_pixel(picture, 1, 0, 0, 0, 255, 85);

    file = dds_blocks(*state, 4, 4, "DXT5");
    APPEND(&file, RAMP_BLOCK, COLOR_BLOCK);
    picture = decode(*state, &file);
    assert_pixel(picture, 1, 0, 0, 0, 255, 70);
    assert_pixel(picture, 2, 0, 170, 0, 85, (6 * 210 + 70) / 7);

    file = dds_blocks(*state, 4, 4, "ATI2");
    APPEND(&file, RAMP_BLOCK, /* rising ends add 0 and 255 as choices 6 and 7 */ 10, 20, 0x3e, 0, 0,
           0, 0, 0);
    picture = decode(*state, &file);
    assert_pixel(picture, 0, 0, 210, 0, 0, 255);
    assert_pixel(picture, 1, 0, 70, 255, 0, 255);
}

static void test_uncompressed_dds(void **state)
{
    text_builder file =
        dds_header(*state, 1, 2, (uint32_t[]){ 0x40, 0, 24, 0xff0000, 0xff00, 0xff, 0 });
    APPEND(&file, 1, 2, 3, 4, 5, 6);
    image picture = decode(*state, &file);
    assert_pixel(picture, 0, 0, 3, 2, 1, 255);

    file = dds_blocks(*state, 1, 1, "DX10");
    append_words(&file, 128, (uint32_t[]){ 28, 3, 0, 1, 0, 0x04030201 }, 6);
    picture = decode(*state, &file);
    assert_pixel(picture, 0, 0, 1, 2, 3, 4);
}

static void test_refusals(void **state)
{
    sandbox *box = *state;
    text_builder file = { .memory = box->memory };
    expect_refused(box, &file, "empty");
    text_append(&file, "<html>404: no such picture</html>");
    expect_refused(box, &file, "not a PNG");
    file = dds_blocks(box, 100000, 4, "DXT1");
    expect_refused(box, &file, "100000 by 4");
    file = dds_blocks(box, IMAGE_SIDE_LIMIT, IMAGE_SIDE_LIMIT, "DXT1");
    expect_refused(box, &file, "cut short");
    file = dds_blocks(box, 4, 4, "UYVY");
    expect_refused(box, &file, "not supported");
}

static void test_pfm(void **state)
{
    sandbox *box = *state;
    const float pixels[] = { 1, 2, 3, 4, 5, 6, 7, 8 };
    const float grey[] = { 1, 5 }, color[] = { 1, 2, 3, 5, 6, 7 };
    const char *path = sandbox_path(box, "buffer.pfm");
    for (int channels = 1; channels <= 3; channels += 2) {
        assert_true(image_write_pfm(box->load.diags, path, 1, 2, channels, pixels));
        const file_bytes file = file_read(&box->load, path, (src_loc){ 0 });
        const size_t size = channels == 1 ? sizeof grey : sizeof color;
        assert_true(
            text_starts_with(file.data, channels == 1 ? "Pf\n1 2\n-1.0\n" : "PF\n1 2\n-1.0\n"));
        assert_int_equal(file.size, strlen("PF\n1 2\n-1.0\n") + size);
        assert_memory_equal(file.data + file.size - size, channels == 1 ? grey : color, size);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(test_png_round_trip),
        SANDBOX_TEST(test_the_top_of_a_picture_is_its_last_row),
        SANDBOX_TEST(test_sgi_planes),
        SANDBOX_TEST(test_sgi_runs),
        SANDBOX_TEST(test_dxt1),
        SANDBOX_TEST(test_blocks_with_a_second_part),
        SANDBOX_TEST(test_uncompressed_dds),
        SANDBOX_TEST(test_refusals),
        SANDBOX_TEST(test_pfm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
