#include "assets/font.h"
#include "support/sandbox.h"

enum { PIXEL_SIZE = 32 };

static const font *system_font(sandbox *box)
{
    const font *face = font_read(&box->load, NULL, (src_loc){ 0 }, PIXEL_SIZE);
    assert_non_null(face);
    return face;
}

static const glyph *glyph_of(const font *face, const char *text)
{
    return font_next_glyph(face, &text);
}

/* At fractions of the glyph's box, from its bottom left. */
static int coverage(const font *face, const glyph *letter, float across, float up)
{
    const image *picture = font_picture(face);
    const size_t x =
        (size_t)((letter->u0 + across * (letter->u1 - letter->u0)) * (float)picture->width);
    const size_t y =
        (size_t)((letter->v0 + up * (letter->v1 - letter->v0)) * (float)picture->height);
    return picture->pixels[4 * (y * (size_t)picture->width + x) + 3];
}

static void test_letters_stand_upright_on_the_baseline(void **state)
{
    const font *face = system_font(*state);
    const glyph *ell = glyph_of(face, "L");
    assert_near(ell->bottom, 0, 1.0 / PIXEL_SIZE);
    assert_near((ell->v1 - ell->v0) * (double)font_picture(face)->height,
                (ell->top - ell->bottom) * PIXEL_SIZE, 1e-3);
    assert_true(coverage(face, ell, 0.75F, 0.05F) > 200);
    assert_int_equal(coverage(face, ell, 0.75F, 0.95F), 0);
    assert_true(glyph_of(face, "g")->bottom < -0.1);
    assert_near(glyph_of(face, "i")->advance, glyph_of(face, "W")->advance, 0);
}

static void test_stepping_through_utf8(void **state)
{
    const font *face = system_font(*state);
    const char *text = "\xc3\x89\xe2\x82\xac"
                       "E\xc3"; /* E acute, the euro sign, E, half a letter */
    assert_true(font_next_glyph(face, &text)->top > glyph_of(face, "E")->top);
    assert_ptr_equal(font_next_glyph(face, &text), glyph_of(face, "?"));
    assert_ptr_equal(font_next_glyph(face, &text), glyph_of(face, "E"));
    assert_ptr_equal(font_next_glyph(face, &text), glyph_of(face, "?"));
    assert_string_equal(text, "");
}

static void test_a_damaged_font_is_refused(void **state)
{
    /* One table, which lies beyond the end of the file. */
    static const char header[] = "\0\1\0\0\0\1\0\0\0\0\0\0cmap\0\0\0\0\0\1\0\0\0\0\1\0";
    sandbox *box = *state;
    const char *path = sandbox_write_bytes(box, "cut.ttf", header, sizeof header);
    assert_null(font_read(&box->load, path, (src_loc){ "sign.xml", 7 }, PIXEL_SIZE));
    expect_message(box, DIAG_ERROR, "sign.xml", 7, "not a TrueType font");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(test_letters_stand_upright_on_the_baseline),
        SANDBOX_TEST(test_stepping_through_utf8),
        SANDBOX_TEST(test_a_damaged_font_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
