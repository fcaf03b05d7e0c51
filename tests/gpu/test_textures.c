/* Each type of texture unit, as a shader reads it. */
#include "support/snippets.h"

#define UNIT(type, more) TAG("texture-unit", more TAG("type", type))
#define IMAGE(name) TAG("image", name)

enum { RED = 0x7f0000ff, GREEN = 0x007f00ff, BLUE = 0x00007fff, BLACK = 0xff };
#define HALF (127.0 / 255)

/* The shader has the unit as `map`, and the point to read as `at`. */
static void open_sampler(studio *lab, const char *sampler, const char *unit, const char *color)
{
    OPEN_PIPELINE(lab, DISPLAY("%s"),
                  PAINT(lab, color,
                        .declarations = arena_printf(lab->box->memory,
                                                     "uniform %s map; uniform vec3 at;", sampler),
                        .pass = arena_printf(lab->box->memory,
                                             "%s" UNIFORM("at", "float-vec3", USE("/at")), unit)));
}

static texel sample(studio *lab, double x, double y, double z)
{
    studio_set(lab, "/at/x=%g /at/y=%g /at/z=%g", x, y, z);
    return render_centre(lab);
}

static void an_image_is_upright_and_wraps_as_told(void **state)
{
    studio *lab = *state;
    write_texture(lab, "four.png", 2, 2, (const uint32_t[]){ RED, GREEN, BLUE, BLACK });
    open_sampler(lab, "sampler2D", UNIT("2d", IMAGE("four.png")), "texture(map, at.xy)");
    assert_color(sample(lab, 0.25, 0.25, 0), RGB(HALF, 0, 0), 0);
    assert_color(sample(lab, 0.25, 0.75, 0), RGB(0, 0, HALF), 0);
    assert_color(sample(lab, 0.5, 0.25, 0), RGB(HALF / 2, HALF / 2, 0), 1);
    assert_color(sample(lab, 1.25, 0.25, 0), RGB(0, HALF, 0), 0);

    open_sampler(lab, "sampler2D",
                 UNIT("2d", IMAGE("four.png") TAG("mag-filter", "nearest") TAG("wrap-s", "repeat")
                                TAG("wrap-t", "mirror")),
                 "textureLod(map, at.xy, at.z)");
    assert_color(sample(lab, 1.45, 1.45, 0), RGB(0, 0, HALF), 0);
    assert_color(sample(lab, 0.25, 0.25, 1), GREY(HALF / 4), 1);
}

static void a_row_of_squares_is_a_volume_and_a_row_of_texels_a_line(void **state)
{
    studio *lab = *state;
    write_texture(lab, "row.png", 3, 1, (const uint32_t[]){ RED, GREEN, BLUE });
    open_sampler(lab, "sampler1D", UNIT("1d", IMAGE("row.png")), "texture(map, at.x)");
    assert_color(sample(lab, 0.5, 0, 0), RGB(0, HALF, 0), 0);
    open_sampler(lab, "sampler3D", UNIT("3d", IMAGE("row.png")), "texture(map, at)");
    assert_color(sample(lab, 0.5, 0.5, 0.9), RGB(0, 0, HALF), 0);
    assert_color(sample(lab, 0.5, 0.5, 0.1), RGB(HALF, 0, 0), 0);
}

static void a_cube_map_is_six_images_or_a_cross(void **state)
{
    static const char *const names[] = { "positive-x", "negative-x", "positive-y",
                                         "negative-y", "positive-z", "negative-z" };
    static const int places[][2] = { { 2, 1 }, { 0, 1 }, { 1, 0 }, { 1, 2 }, { 1, 1 }, { 1, 3 } };
    studio *lab = *state;
    uint32_t cross[12] = { 0 };
    text_builder images = { .memory = lab->box->memory };
    for (uint32_t face = 0; face < 6; face++) {
        const uint32_t red = (face + 1) * 40 << 24 | 0xff;
        cross[3 * (3 - places[face][1]) + places[face][0]] = red;
        text_appendf(&images, "<%s>%s</%s>", names[face],
                     WRITE_TEXEL(lab, arena_printf(lab->box->memory, "%u.png", face), red),
                     names[face]);
    }
    write_texture(lab, "cross.png", 3, 4, cross);
    const char *const units[] = {
        UNIT("cubemap", IMAGE("cross.png") TAG("mag-filter", "nearest")),
        arena_printf(lab->box->memory,
                     UNIT("cubemap", TAG("images", "%s") TAG("mag-filter", "nearest")),
                     text_of(&images)),
    };
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        open_sampler(lab, "samplerCube", units[i], "textureLod(map, at, 0.0)");
        for (int face = 0; face < 6; face++) {
            double way[3] = { 0 };
            way[face / 2] = face % 2 ? -1 : 1;
            assert_color(sample(lab, way[0], way[1], way[2]), RGB((face + 1) * 40 / 255.0, 0, 0),
                         0);
        }
    }
}

static void stock_textures_and_absent_ones_have_their_colours(void **state)
{
    static const struct {
        const char *unit;
        dvec3 red_green_alpha;
    } cases[] = {
        { UNIT("white", ""), { 1, 1, 1 } },
        { UNIT("black", ""), { 0, 0, 1 } },
        { UNIT("transparent", ""), { 1, 1, 0 } },
        { UNIT("light-sprite", ""), { 1, 1, 0.75 } },
        { UNIT("buffer", TAG("name", "absent") TAG("fallback", "black")), { 0, 0, 1 } },
    };
    studio *lab = *state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        open_sampler(lab, "sampler2D", cases[i].unit, "texture(map, at.xy).rgaa");
        assert_color(sample(lab, 0.75, 0.5, 0), cases[i].red_green_alpha, 2);
    }
    const char *const absent[] = { UNIT("2d", IMAGE("absent.png")), BUFFER_UNIT("absent") };
    for (size_t i = 0; i < COUNT_OF(absent); i++) {
        open_sampler(lab, "sampler2D", absent[i], "texture(map, at.xy)");
        assert_true(studio_try_render(lab));
        studio_expect(lab, DIAG_WARNING, "test.xml", 1, "absent");
        assert_color(render_centre(lab), GREY(1), 0);
    }
}

static void noise_has_octaves_of_halving_height(void **state)
{
    studio *lab = *state;
    open_sampler(lab, "sampler3D", UNIT("noise", ""), "texture(map, vec3(uv, 0.3))");
    studio_render(lab);
    const chiaro_pixels pixels = studio_read(lab, "picture");
    const int count = pixels.width * pixels.height;
    for (int octave = 0; octave < 3; octave++) {
        const double middle = 64.0 / 255 / (1 << octave);
        double mean = 0, highest = 0;
        for (int i = 0; i < count; i++) {
            mean += (double)pixels.values[4 * i + octave] / count;
            highest = dmax(highest, pixels.values[4 * i + octave]);
        }
        assert_near(mean, middle, 0.2 * middle);
        assert_near(highest, 1.6 * middle, 0.4 * middle);
    }
}

static void an_image_of_the_wrong_shape_is_told_of(void **state)
{
    studio *lab = *state;
    write_texture(lab, "tall.png", 1, 2, (const uint32_t[]){ RED, GREEN });
    const char *const cases[][3] = { { "sampler3D", UNIT("3d", IMAGE("tall.png")), "3D texture" },
                                     { "samplerCube", UNIT("cubemap", IMAGE("tall.png")),
                                       "cube" } };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        open_sampler(lab, cases[i][0], cases[i][1], "texture(map, at + 1.0)");
        assert_true(studio_try_render(lab));
        studio_expect(lab, DIAG_WARNING, "test.xml", 1, cases[i][2]);
        assert_color(render_centre(lab), GREY(1), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(an_image_is_upright_and_wraps_as_told),
        STUDIO_TEST(a_row_of_squares_is_a_volume_and_a_row_of_texels_a_line),
        STUDIO_TEST(a_cube_map_is_six_images_or_a_cross),
        STUDIO_TEST(stock_textures_and_absent_ones_have_their_colours),
        STUDIO_TEST(noise_has_octaves_of_halving_height),
        STUDIO_TEST(an_image_of_the_wrong_shape_is_told_of),
    };
    return cmocka_run_group_tests_name("textures", tests, NULL, NULL);
}
