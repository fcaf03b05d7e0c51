#include "lamps/night.h"

#define GLASS                                                          \
    "<effect><inherits-from>Effects/model-transparent</inherits-from>" \
    "<object-name>glass</object-name></effect>"
#define OPACITY 0.6

static const char *const pipelines[] = { "default", "forward" };
static const dvec3 tint = { 1, 0.5, 0.25 };

/* A pane over a black floor, with a plate above its middle. */
static void load_pane(studio *lab, const char *lamps)
{
    add_plate(lab, XYZ(0, 0, -0.1), 20, (finish){ 0 });
    studio_floor(lab, 8, (finish){ .name = "glass", .diffuse = tint, .transparency = 1 - OPACITY });
    studio_box(lab, XYZ(0, 0, 3), XYZ(0.5, 0.5, 0.01), (finish){ 0 });
    studio_load(lab, GLASS "%s", lamps);
}

static void expect_pane(studio *lab, dvec3 point, double light)
{
    assert_color(studio_at(lab, "picture", point), dvec3_scale(tint, OPACITY * light), 2);
}

static void glass_takes_lamps_when_it_is_asked_to(void **state)
{
    const dvec3 lamp = { 0, 0, 4 }, under = { 1, -1, 0 }, clear = { 3, -1, 0 };
    for (int i = 0; i < 4; i++) {
        const bool casts = i % 2;
        studio *lab = open_night(state, pipelines[i / 2]);
        load_pane(lab, white_lamp(lab, lamp, ORIGIN, casts ? CASTS : ""));
        studio_render(lab);
        expect_pane(lab, clear, 0);
        studio_set(lab, "transparent/lamps=true");
        studio_render(lab);
        expect_pane(lab, clear, light_from(lab, lamp, clear));
        expect_pane(lab, under, casts ? 0 : light_from(lab, lamp, under));
        studio_set(lab, "shaders/lights=0");
        studio_render(lab);
        expect_pane(lab, clear, 0);
    }
}

static void glass_takes_the_suns_shadow_when_it_is_asked_to(void **state)
{
    for (size_t i = 0; i < COUNT_OF(pipelines); i++) {
        studio *lab = open_night(state, pipelines[i]);
        studio_light(lab, GREY(0), GREY(0.9), GREY(0));
        load_pane(lab, white_lamp(lab, XYZ(3, 0, 1), ORIGIN, ""));
        studio_render(lab);
        expect_pane(lab, ORIGIN, 0.9);
        studio_set(lab, "transparent/shadows=true");
        studio_render(lab);
        expect_pane(lab, ORIGIN, 0);
        expect_pane(lab, XYZ(2, 0, 0), 0.9);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(glass_takes_lamps_when_it_is_asked_to),
        STUDIO_TEST(glass_takes_the_suns_shadow_when_it_is_asked_to),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
