/* The fine ambient occlusion. */
#include "post/darkroom.h"

#define RADIUS 6.0

static void load_white_floor(studio *lab)
{
    fill_with(lab, GREY(1));
    studio_load(lab, "%s", "");
    studio_set(lab,
               "rembrandt/ambient-occlusion=true rembrandt/ambient-occlusion-strength=1 "
               "occlusion/fine=true occlusion/radius-m=%g",
               RADIUS);
}

static void a_wall_darkens_the_floor_within_the_radius(void **state)
{
    studio *lab = *state;
    lab->width = 320, lab->height = 180;
    darkroom_open(lab, "default");
    studio_quad(lab, XYZ(0, 0, 50), XYZ(200, 0, 0), XYZ(0, 0, 50), WHITE);
    load_white_floor(lab);
    studio_look(lab, XYZ(0, -45, 45), ORIGIN);
    studio_set(lab, "/camera/fov-deg=45");
    studio_render(lab);
    const double corner = studio_at(lab, "picture", XYZ(0, -0.5, 0)).g;
    const double nearby = studio_at(lab, "picture", XYZ(0, -3, 0)).g;
    assert_true(corner < 0.8 && corner < nearby && nearby < 0.99);
    assert_color(studio_at(lab, "picture", XYZ(0, -RADIUS - 1, 0)), GREY(1), 0.5);
    assert_color(studio_at(lab, "picture", XYZ(0, 0, RADIUS + 1)), GREY(1), 0.5);

    studio_set(lab, "rembrandt/ambient-occlusion-strength=0.25");
    studio_render(lab);
    assert_color(studio_at(lab, "picture", XYZ(0, -0.5, 0)), GREY(1 - 0.25 * (1 - corner)), 1);
}

static void what_floats_beyond_the_radius_has_no_halo(void **state)
{
    static const char *const modes[] = { "standard", "reversed", "logarithmic" };
    studio *lab = *state;
    darkroom_open(lab, "default");
    studio_quad(lab, XYZ(80, 45, 1.2 * RADIUS), XYZ(10, 0, 0), XYZ(0, 10, 0), WHITE);
    load_white_floor(lab);
    /* Aslant, where a rough guess at each point would darken the floor itself. */
    studio_look(lab, XYZ(80, 0, 30), XYZ(80, 30, 0));
    studio_set(lab, "/camera/fov-deg=60");
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        studio_set(lab, "depth-mode=%s", modes[i]);
        studio_render(lab);
        for (int pixel = 0; pixel < WIDTH * HEIGHT; pixel++)
            assert_color(shown(lab, pixel % WIDTH, pixel / WIDTH), GREY(1), 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(a_wall_darkens_the_floor_within_the_radius),
        STUDIO_TEST(what_floats_beyond_the_radius_has_no_halo),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
