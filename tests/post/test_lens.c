/* What the lens and the pilot's eye do to the picture. */
#include "post/darkroom.h"

#define CINEMA "rembrandt/cinema/"
#define TAN RGB(0.8, 0.6, 0.2)

static double radius_of(int x, int y)
{
    return hypot(x + 0.5 - WIDTH / 2.0, y + 0.5 - HEIGHT / 2.0) / (WIDTH / 2.0);
}

static double smooth(double t)
{
    t = dclamp(t, 0, 1);
    return t * t * (3 - 2 * t);
}

static void load_field(studio *lab, dvec3 color)
{
    darkroom_open(lab, "default");
    fill_with(lab, color);
    studio_load(lab, "%s", "");
}

/* White up to 40 pixels east of the centre. */
static void load_band(studio *lab)
{
    darkroom_open(lab, "default");
    lay_card(lab, -500, -500, 120, 500, WHITE);
    studio_load(lab, "%s", "");
}

/* How far east of the centre each channel's white ends, in half widths. */
static dvec3 band_end(studio *lab)
{
    dvec3 sum = { 0 };
    for (int x = WIDTH / 2; x < WIDTH; x++)
        sum = dvec3_add(sum, shown(lab, x, HEIGHT / 2).rgb);
    return dvec3_scale(sum, 2.0 / WIDTH);
}

static void the_vignette_fades_between_its_circles(void **state)
{
    studio *lab = *state;
    load_field(lab, TAN);
    studio_set(lab, CINEMA "vignette=true " CINEMA "inner-circle=0.3 " CINEMA "outer-circle=0.9");
    studio_render(lab);
    for (int y = 0; y < HEIGHT; y++)
        assert_color(shown(lab, y, y), dvec3_scale(TAN, 1 - smooth((radius_of(y, y) - 0.3) / 0.6)),
                     1);
}

static void the_color_shift_mixes_each_channel(void **state)
{
    studio *lab = *state;
    load_field(lab, TAN);
    studio_set(lab, CINEMA "color-shift=true " CINEMA "blue-shift/x=0");
    studio_render(lab);
    assert_color(shown(lab, 80, 45),
                 RGB(dvec3_dot(TAN, XYZ(0.393, 0.769, 0.189)),
                     dvec3_dot(TAN, XYZ(0.349, 0.686, 0.168)),
                     dvec3_dot(TAN, XYZ(0, 0.534, 0.131))),
                 1);
}

static void distortion_moves_an_edge_by_its_polynomial(void **state)
{
    studio *lab = *state;
    load_band(lab);
    studio_set(lab, CINEMA "distortion=true " CINEMA "distortion-factor/x=0.8 " CINEMA
                           "distortion-factor/y=0.5 " CINEMA "distortion-factor/z=1.1");
    studio_render(lab);
    const double r = band_end(lab).y;
    assert_float_equal(r * (1 + 0.8 * r * r + 0.5 * r * r * r) / 1.1, 0.5, 0.004);
    assert_color(shown(lab, 0, 0), GREY(0), 0.5);
}

static void the_fringe_parts_red_from_blue(void **state)
{
    studio *lab = *state;
    load_band(lab);
    studio_set(lab, CINEMA "color-fringe=true " CINEMA "color-fringe-factor=10");
    studio_render(lab);
    assert_color((texel){ .rgb = band_end(lab) }, RGB(0.5 / 0.95, 0.5, 0.5 / 1.05), 0.5);
}

static void night_vision_amplifies_dim_light_in_green(void **state)
{
    studio *lab = *state;
    load_field(lab, GREY(0.08));
    studio_set(lab, "rembrandt/night-vision=true");
    studio_render(lab);
    dvec3 mean = { 0 };
    for (int i = 0; i < 900; i++)
        mean = dvec3_add(mean, dvec3_scale(shown(lab, 65 + i % 30, 30 + i / 30).rgb, 1 / 900.0));
    assert_float_equal(mean.y, 1 - exp(-6 * 0.08), 0.01);
    assert_true(mean.x < mean.y / 3 && mean.z < mean.y / 3);
    assert_color(shown(lab, 0, 0), GREY(0), 0.5);

    const chiaro_pixels first = studio_snapshot(lab, "picture");
    studio_render(lab);
    assert_true(largest_difference(first, studio_read(lab, "picture")) == 0);
    lab->time = 1;
    studio_render(lab);
    assert_true(largest_difference(first, studio_read(lab, "picture")) > 10);
}

static void render_under_load(studio *lab, double load)
{
    studio_set(lab, "/accelerations/pilot-gdamped=%g", load);
    studio_render(lab);
}

static void sight_fails_between_onset_and_complete(void **state)
{
    studio *lab = *state;
    load_field(lab, GREY(0.8));
    render_under_load(lab, 2.5);
    assert_color(shown(lab, 0, 0), GREY(0.8), 0.5);
    render_under_load(lab, 3.5);
    for (int x = 0; x < WIDTH; x++)
        assert_color(shown(lab, x, 45), GREY(0.8 * (1 - smooth(0.5 + 0.5 * radius_of(x, 45)))), 1);
    render_under_load(lab, 4.5);
    assert_color(shown(lab, 80, 45), GREY(0), 0.5);

    render_under_load(lab, -3);
    assert_float_equal(shown(lab, 80, 45).g, 0.4, 0.01);
    assert_true(shown(lab, 80, 45).r > 0.7);
    render_under_load(lab, -4);
    assert_color(shown(lab, 80, 45), RGB(0.35, 0, 0), 1);

    studio_set(lab, "redout/enabled=false");
    render_under_load(lab, 9);
    assert_color(shown(lab, 80, 45), GREY(0.8), 0.5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(the_vignette_fades_between_its_circles),
        STUDIO_TEST(the_color_shift_mixes_each_channel),
        STUDIO_TEST(distortion_moves_an_edge_by_its_polynomial),
        STUDIO_TEST(the_fringe_parts_red_from_blue),
        STUDIO_TEST(night_vision_amplifies_dim_light_in_green),
        STUDIO_TEST(sight_fails_between_onset_and_complete),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
