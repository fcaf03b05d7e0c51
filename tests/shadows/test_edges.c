/* Where a shadow's edge lies, and how wide it is. */
#include "assets/image.h"
#include "ground.h"

static const char *const pipelines[] = { "default", "forward" };
static const char *const softnesses[] = { "off", "poisson-16", "poisson-64", "pcss" };

/* One cascade whose texels are under 7 mm, over a picture 2.2 m wide. */
static void open_close_up(studio *lab, const char *pipeline)
{
    studio_open(lab, pipeline);
    studio_set(lab, "shadows/num-cascades=1 shadows/cascade-far-m=2 shadows/map-size=1024");
    lab->width = 320;
    lab->height = 180;
    look_down(lab, 0, 0, 1.5);
}

static void load_roof(studio *lab, double height)
{
    studio_floor(lab, 20, white);
    add_roof(lab, height);
    studio_load(lab, "%s", "");
}

static void test_the_edge_lies_where_the_sun_puts_it(void **state)
{
    studio *lab = *state;
    const double height = 3, elevation = 80;
    const double expected = height / tan(elevation * RADIANS_PER_DEGREE);
    for (size_t i = 0; i < COUNT_OF(pipelines); i++) {
        open_close_up(lab, pipelines[i]);
        load_roof(lab, height);
        place_sun(lab, 270, elevation);
        for (size_t mode = 0; mode < 2 * COUNT_OF(softnesses); mode++) {
            studio_set(lab, "shadows/soft=%s shadows/two-sided=%zu", softnesses[mode / 2],
                       mode % 2);
            studio_render(lab);
            assert_near(roof_edge(lab, 0, 1).distance, expected, 0.007);
        }
    }
}

static void test_a_poisson_penumbra_is_as_wide_in_every_cascade(void **state)
{
    studio *lab = *state;
    open_close_up(lab, "default");
    load_roof(lab, 30);
    place_sun(lab, 0, 40);
    studio_set(lab, "shadows/num-cascades=4 shadows/cascade-far-m[1]=4 shadows/cascade-far-m[2]=8 "
                    "shadows/penumbra-m=0.4");
    for (int taps = 16; taps <= 64; taps *= 4) {
        for (int cascade = 0; cascade < 3; cascade++) {
            studio_set(lab, "shadows/soft=poisson-%d", taps);
            look_down(lab, 0, 0, 1.5 * exp2(cascade));
            studio_render(lab);
            assert_near(roof_edge(lab, 0, 1).width, 0.4, 0.04);
        }
    }
}

static void test_a_pcss_penumbra_is_the_gap_times_the_size_of_the_sun(void **state)
{
    static const struct {
        double gap, sun_deg;
    } cases[] = { { 6, 0.53 }, { 12, 0.53 }, { 24, 0.53 }, { 48, 0.53 }, { 6, 2 } };
    studio *lab = *state;
    for (size_t i = 0; i < COUNT_OF(pipelines); i++) {
        open_close_up(lab, pipelines[i]);
        place_sun(lab, 0, 30);
        for (size_t k = 0; k < COUNT_OF(cases); k++) {
            load_roof(lab, cases[k].gap * sin(30 * RADIANS_PER_DEGREE));
            studio_set(lab, FINE " shadows/soft=pcss shadows/sun-diameter-deg=%g",
                       cases[k].sun_deg);
            studio_render(lab);
            const double width = 2 * cases[k].gap * tan(cases[k].sun_deg / 2 * RADIANS_PER_DEGREE);
            assert_near(roof_edge(lab, 0, 1).width, width, 0.1 * width);
        }
        studio_set(lab, "shadows/max-penumbra-m=0.1");
        studio_render(lab);
        assert_near(roof_edge(lab, 0, 1).width, 0.1, 0.01);
    }
}

static const double elevations[] = { 2, 5, 12, 30, 60, 85, 90 };

static void test_open_ground_never_shades_itself(void **state)
{
    studio *lab = *state;
    studio_open(lab, "default");
    studio_floor(lab, 300, white);
    studio_load(lab, "%s", "");
    studio_look(lab, XYZ(0, -1.5, 1), XYZ(0.3, 0.7, 0));
    for (size_t mode = 0; mode < COUNT_OF(softnesses) + 2; mode++) {
        const bool is_soft = mode < COUNT_OF(softnesses);
        studio_set(lab, FINE " shadows/soft=%s shadows/filtering=%zu",
                   is_soft ? softnesses[mode] : "off", is_soft ? 1 : mode - 2);
        for (size_t i = 0; i < COUNT_OF(elevations); i++) {
            place_sun(lab, 50.0 * (double)i, elevations[i]);
            studio_set(lab, "shadows/enabled=false");
            studio_render(lab);
            const chiaro_pixels unshadowed = studio_snapshot(lab, "picture");
            studio_set(lab, "shadows/enabled=true");
            studio_render(lab);
            assert_near(largest_difference(unshadowed, studio_read(lab, "picture")), 0, 1);
        }
    }
}

static void expect_clear_ground(studio *lab, double half_side, double height)
{
    studio_floor(lab, half_side, white);
    studio_load(lab, "%s", "");
    studio_set(lab, "shadows/cascade-far-m=%g", 3 * height);
    studio_look(lab, XYZ(0, -0.6 * height, height), ORIGIN);
    studio_render(lab);
    for (int y = 0; y < lab->height; y++)
        assert_near(studio_pixel(lab, "picture", y, y).g, 1, 0.01);
}

static void test_distant_ground_does_not_either(void **state)
{
    studio *lab = *state;
    studio_open(lab, "default");
    studio_set(lab, FINE " shadows/num-cascades=1 shadows/map-size=2048");
    for (int height = 500; height <= 32000; height *= 2)
        expect_clear_ground(lab, 2 * height, height);
    /* Standard depth cannot place a face that is so much larger than its distance. */
    studio_set(lab, "depth-mode=reversed");
    for (int height = 125; height <= 32000; height *= 2)
        expect_clear_ground(lab, 1e5, height);
}

static void test_a_shadow_starts_at_the_foot_of_its_caster(void **state)
{
    studio *lab = *state;
    open_close_up(lab, "default");
    studio_floor(lab, 20, white);
    /* A wall with no thickness, seen edge on, and a block beside it. */
    studio_quad(lab, XYZ(0, 0.3, 0.5), XYZ(0, -0.3, 0), XYZ(0, 0, 0.5), white);
    studio_box(lab, XYZ(-0.1, -0.3, 0.5), XYZ(0.1, 0.3, 0.5), white);
    studio_load(lab, "%s", "");
    for (size_t mode = 0; mode < COUNT_OF(softnesses); mode++) {
        studio_set(lab, FINE " shadows/soft=%s shadows/penumbra-m=0.02", softnesses[mode]);
        for (size_t i = 0; elevations[i] < 90; i++) {
            place_sun(lab, 270, elevations[i]);
            studio_render(lab);
            assert_near(light_at(lab, XYZ(0.025, 0.3, 0)), 0, 0.1);
            assert_near(light_at(lab, XYZ(0.025, -0.3, 0)), 0, 0.1);
            assert_true(light_at(lab, XYZ(-0.05, 0.3, 0)) > 0.5);
        }
    }
}

static void test_a_face_toward_the_sun_casts_only_two_sided_shadows(void **state)
{
    studio *lab = *state;
    open_close_up(lab, "default");
    studio_floor(lab, 20, white);
    studio_quad(lab, XYZ(0, 0, 3), XYZ(0.5, 0, 0), XYZ(0, 0.5, 0), white);
    studio_load(lab, "%s", "");
    studio_render(lab);
    assert_near(light_at(lab, ORIGIN), 1, 0.01);
    studio_set(lab, "shadows/two-sided=true");
    studio_render(lab);
    assert_near(measure_edge(lab, ORIGIN, XYZ(1, 0, 0)).distance, 0.5, 0.007);
}

static void test_a_leaf_casts_the_shape_of_its_picture(void **state)
{
    enum { SIDE = 256 };
    studio *lab = *state;
    uint8_t(*pixels)[4] = arena_alloc(lab->box->memory, (size_t)SIDE * SIDE, sizeof *pixels);
    for (int i = 0; i < SIDE * SIDE; i++)
        pixels[i][3] = i % SIDE < SIDE * 3 / 4 ? 255 : 0;
    const image picture = { .width = SIDE, .height = SIDE, .pixels = *pixels, .translucent = true };
    assert_true(
        image_write_png(lab->box->load.diags, sandbox_path(lab->box, "leaf.png"), &picture));

    open_close_up(lab, "default");
    studio_set(lab, FINE);
    studio_floor(lab, 20, white);
    studio_quad(lab, XYZ(0, 0, 3), XYZ(0.5, 0, 0), XYZ(0, 0.5, 0),
                (finish){ .texture = "leaf.png", .two_sided = true });
    studio_load(lab, "%s", "");
    studio_render(lab);
    assert_near(measure_edge(lab, ORIGIN, XYZ(1, 0, 0)).distance, 0.25, 0.01);
}

static void test_an_unknown_softness_is_an_error(void **state)
{
    studio *lab = *state;
    studio_open(lab, "default");
    load_roof(lab, 20);
    studio_set(lab, "shadows/soft=poison-16");
    assert_false(studio_try_render(lab));
    studio_expect(lab, DIAG_ERROR, NULL, 0, "did you mean 'poisson-16'?");
    studio_set(lab, "shadows/soft=poisson-16");
    studio_render(lab);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(test_the_edge_lies_where_the_sun_puts_it),
        STUDIO_TEST(test_a_poisson_penumbra_is_as_wide_in_every_cascade),
        STUDIO_TEST(test_a_pcss_penumbra_is_the_gap_times_the_size_of_the_sun),
        STUDIO_TEST(test_open_ground_never_shades_itself),
        STUDIO_TEST(test_distant_ground_does_not_either),
        STUDIO_TEST(test_a_shadow_starts_at_the_foot_of_its_caster),
        STUDIO_TEST(test_a_face_toward_the_sun_casts_only_two_sided_shadows),
        STUDIO_TEST(test_a_leaf_casts_the_shape_of_its_picture),
        STUDIO_TEST(test_an_unknown_softness_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
