/* Exposure, tone mapping, bloom, and the pipeline that turns them on. */
#include "post/darkroom.h"

static double clipped(double light)
{
    return dmin(light, 1);
}

static double soft(double light)
{
    return light <= 0.8 ? light : 1 - 0.2 * exp((0.8 - light) / 0.2);
}

static double reinhard(double light)
{
    return sqrt(light * light / (1 + light * light));
}

static double aces(double light)
{
    const double x = 0.6 * light * light;
    return clipped(sqrt(x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14)));
}

static void each_curve_maps_the_exposed_light(void **state)
{
    static const struct {
        const char *name;
        double (*of)(double light);
    } curves[] = {
        { "off", clipped }, { "soft", soft }, { "reinhard", reinhard }, { "aces", aces }
    };
    studio *lab = *state;
    darkroom_open(lab, "default");
    fill_with(lab, RGB(1, 0.4, 0.2));
    studio_load(lab, "%s", "");
    studio_light(lab, GREY(4), GREY(0), GREY(0));
    for (size_t i = 0; i < COUNT_OF(curves); i++) {
        for (int sixteenths = 1; sixteenths <= 16; sixteenths *= 2) {
            studio_set(lab, "hdr/enabled=true rembrandt/bloom=false hdr/tone-mapping=%s",
                       curves[i].name);
            studio_set(lab, "/rendering/exposure=%g", sixteenths / 16.0);
            studio_render(lab);
            const double light = sixteenths / 4.0;
            assert_color(
                shown(lab, 80, 45),
                RGB(curves[i].of(light), curves[i].of(0.4 * light), curves[i].of(0.2 * light)), 1);
        }
    }
    studio_set(lab, "hdr/tone-mapping=filmic");
    studio_try_render(lab);
    studio_expect(lab, DIAG_ERROR, NULL, 0, "off, soft, reinhard or aces");
}

static void both_exposures_scale_a_picture_without_hdr(void **state)
{
    studio *lab = *state;
    darkroom_open(lab, "default");
    fill_with(lab, RGB(0.8, 0.4, 0.2));
    studio_load(lab, "%s", "");
    studio_set(lab, "/rendering/exposure=3 rembrandt/exposure=0.5");
    studio_render(lab);
    assert_color(shown(lab, 80, 45), RGB(1, 0.6, 0.3), 1);
}

static void bloom_follows_the_glow_of_a_material(void **state)
{
    static const double glows[] = { 0, 0.5, 1, 2.5 };
    studio *lab = *state;
    darkroom_open(lab, "default");
    lay_card(lab, -500, -500, 500, 500,
             (finish){ .diffuse = { 0.4, 0.4, 0.4 }, .emission = { 0.6, 0.6, 0.6 } });
    studio_load(lab, "<effect><inherits-from>Effects/model-default</inherits-from>"
                     "<parameters><glow><use>/glow</use></glow></parameters>"
                     "<object-name>shape</object-name></effect>");
    studio_light(lab, GREY(0), GREY(0), GREY(0));
    for (int hdr = 0; hdr <= 1; hdr++) {
        for (size_t i = 0; i < COUNT_OF(glows); i++) {
            studio_set(lab, "hdr/enabled=%d rembrandt/bloom-strength=0.5 /glow=%g", hdr, glows[i]);
            studio_render(lab);
            /* Blurring an even field changes nothing. */
            assert_color(shown(lab, 80, 45), GREY(0.24 * (1 + 0.5 * glows[i])), 2);
        }
    }
}

static void the_wide_bloom_spreads_the_excess_smoothly(void **state)
{
    enum { SIDE = 512, MIDDLE = SIDE / 2, QUARTER = SIDE / 4 };
    studio *lab = *state;
    lab->width = lab->height = SIDE;
    darkroom_open(lab, "default");
    lay_card(lab, MIDDLE - 8, MIDDLE - 8, MIDDLE + 8, MIDDLE + 8, WHITE);
    studio_load(lab, "%s", "");
    studio_light(lab, GREY(9), GREY(0), GREY(0));
    studio_set(lab, "hdr/enabled=true hdr/bloom-threshold=2");
    studio_keep(lab, "glare");
    studio_render(lab);

    double sum = 0;
    for (int i = 0; i < QUARTER * QUARTER; i++)
        sum += 16 * studio_pixel(lab, "glare", i % QUARTER, i / QUARTER).g;
    const double excess = 16 * 16 * (9 - 2);
    assert_float_equal(sum, excess, 0.02 * excess);

    /* It falls all the way to 100 pixels from the centre, and is the same on every side. */
    for (int step = 1; step <= 25; step++) {
        const int centre = QUARTER / 2;
        const double level = studio_pixel(lab, "glare", centre + step, centre).g;
        assert_true(level > 0 && level < studio_pixel(lab, "glare", centre + step - 1, centre).g);
        assert_float_equal(studio_pixel(lab, "glare", centre, centre - 1 - step).g, level,
                           0.02 * level);
    }
}

static void cinematic_gives_way_to_the_user(void **state)
{
    studio *lab = *state;
    darkroom_open(lab, "cinematic");
    studio_load(lab, "%s", "");
    studio_render(lab);
    assert_true(studio_has_step(lab, "tone-mapping") && studio_has_step(lab, "occlusion"));

    studio_set(lab, "hdr/enabled=false");
    assert_true(chiaro_load_config(
        lab->engine, sandbox_write(lab->box, "plain.xml",
                                   "<PropertyList><sim><rendering><occlusion><fine>false</fine>"
                                   "</occlusion></rendering></sim></PropertyList>")));
    studio_render(lab);
    assert_false(studio_has_step(lab, "tone-mapping") || studio_has_step(lab, "occlusion"));
}

static void checking_cinematic_leaves_the_properties_alone(void **state)
{
    studio *lab = *state;
    studio_open(lab, "default");
    assert_true(chiaro_check(lab->engine, "pipelines/cinematic.xml"));
    assert_string_equal(chiaro_get_string(lab->engine, "hdr/enabled"), "false");
}

static void an_effect_that_is_off_again_costs_nothing(void **state)
{
    static const char *const switches[] = { "hdr/enabled", "occlusion/fine", "motion-blur/enabled",
                                            "anti-aliasing/temporal" };
    studio *lab = *state;
    darkroom_open(lab, "default");
    studio_load(lab, "%s", "");
    studio_render(lab);
    const chiaro_stats plain = chiaro_get_stats(lab->engine);
    for (size_t i = 0; i < COUNT_OF(switches); i++) {
        studio_set(lab, "%s=true", switches[i]);
        studio_render(lab);
        assert_true(chiaro_get_stats(lab->engine).buffer_count > plain.buffer_count);
        studio_set(lab, "%s=false", switches[i]);
        studio_render(lab);
        const chiaro_stats again = chiaro_get_stats(lab->engine);
        assert_int_equal(again.buffer_count, plain.buffer_count);
        assert_int_equal(again.step_count, plain.step_count);
        assert_int_equal(again.gpu_memory_bytes, plain.gpu_memory_bytes);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(each_curve_maps_the_exposed_light),
        STUDIO_TEST(both_exposures_scale_a_picture_without_hdr),
        STUDIO_TEST(bloom_follows_the_glow_of_a_material),
        STUDIO_TEST(the_wide_bloom_spreads_the_excess_smoothly),
        STUDIO_TEST(cinematic_gives_way_to_the_user),
        STUDIO_TEST(checking_cinematic_leaves_the_properties_alone),
        STUDIO_TEST(an_effect_that_is_off_again_costs_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
