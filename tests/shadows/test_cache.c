/* What is kept from frame to frame is what would have been drawn. */
#include "ground.h"

enum { POSTS = 8 };

/* A row of posts that are each a draw call, and a crate that properties move and hide. The view
 * lies within the one cascade. */
static void open_yard(studio *lab, const char *settings)
{
    studio_open(lab, "default");
    studio_set(lab,
               "shadows/num-cascades=1 shadows/cascade-far-m=20 /crate/east=0 /crate/shown=true %s",
               settings);
    place_sun(lab, 200, 50);
    studio_floor(lab, 20, (finish){ .name = "floor", .diffuse = GREY(1) });
    for (int i = 0; i < POSTS; i++)
        studio_box(lab, XYZ(1.5 * i - 5, 3, 0.5), XYZ(0.2, 0.2, 0.5),
                   (finish){ .diffuse = GREY(0.1 * i) });
    studio_box(lab, XYZ(-5, 0, 0.5), GREY(0.5), (finish){ .name = "crate", .diffuse = GREY(1) });
    studio_load(lab, "%s",
                "<animation><type>translate</type><object-name>crate</object-name>"
                "<property>/crate/east</property><axis><x>1</x></axis></animation>"
                "<animation><type>translate</type><object-name>crate</object-name>"
                "<property>/crate/north</property><axis><y>1</y></axis></animation>"
                "<animation><type>select</type><object-name>crate</object-name>"
                "<condition><property>/crate/shown</property></condition></animation>");
}

static size_t draw_calls(studio *lab)
{
    studio_render(lab);
    return chiaro_get_stats(lab->engine).draw_calls;
}

/* How many more this frame takes than the next, in which nothing changes. */
static size_t caster_draws(studio *lab)
{
    const size_t first = draw_calls(lab);
    return first - draw_calls(lab);
}

static void test_only_what_lies_near_a_move_is_drawn_again(void **state)
{
    studio *lab = *state;
    open_yard(lab, "/crate/north=-2");
    const size_t everything = POSTS + 2;
    assert_int_equal(caster_draws(lab), everything);
    studio_set(lab, "/crate/east=0.1");
    assert_int_equal(caster_draws(lab), 2); /* the crate and the floor */
    studio_set(lab, "/crate/east=500");
    studio_render(lab);
    studio_set(lab, "/crate/east=501");
    assert_int_equal(caster_draws(lab), 0);
    place_sun(lab, 200, 51);
    assert_int_equal(caster_draws(lab), everything - 1);
}

static void test_a_repaired_map_equals_a_fresh_one(void **state)
{
    static const char *const moves[] = {
        "/crate/east=0.03",   "/crate/east=4 /crate/north=2.6",  "/crate/east=4.4",
        "/crate/shown=false", "/crate/shown=true /crate/east=9", "/crate/east=90"
    };
    static const char *const settings[] = { "", FINE
                                            " shadows/num-cascades=3 shadows/map-size=333 "
                                            "shadows/cascade-far-m=9 shadows/cascade-far-m[1]=12" };
    studio *lab = *state;
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        open_yard(lab, settings[i]);
        studio_keep(lab, "shadow");
        studio_set(lab, "/crate/north=0");
        studio_render(lab);
        for (size_t move = 0; move < COUNT_OF(moves); move++) {
            const chiaro_pixels before = studio_snapshot(lab, "shadow");
            studio_set(lab, "%s", moves[move]);
            studio_render(lab);
            const chiaro_pixels repaired = studio_snapshot(lab, "shadow");
            assert_true(largest_difference(before, repaired) > 0);

            studio_set(lab, "shadows/cache=false");
            studio_render(lab);
            assert_near(largest_difference(repaired, studio_read(lab, "shadow")), 0, 0);
            studio_set(lab, "shadows/cache=true");
            studio_render(lab);
        }
    }
}

static void test_the_map_outlasts_a_new_plan(void **state)
{
    studio *lab = *state;
    open_yard(lab, "/crate/north=0");
    studio_render(lab);
    const chiaro_pixels first = studio_snapshot(lab, "picture");
    lab->width *= 2;
    lab->height *= 2;
    assert_int_equal(caster_draws(lab), 0);

    /* But not its texture's going and coming. */
    studio_set(lab, "shadows/enabled=false");
    studio_render(lab);
    studio_set(lab, "shadows/enabled=true");
    lab->width /= 2;
    lab->height /= 2;
    studio_render(lab);
    assert_near(largest_difference(first, studio_read(lab, "picture")), 0, 0);
}

/* Of the shadow map, in texels. */
static int covered_area(chiaro_pixels map)
{
    int count = 0;
    for (size_t i = 0; i < (size_t)map.width * map.height; i++)
        count += map.values[4 * i] < 1;
    return count;
}

static void test_a_simplified_caster_differs_only_along_its_outline(void **state)
{
    studio *lab = *state;
    studio_open(lab, "default");
    studio_set(lab, "shadows/num-cascades=1 shadows/cascade-far-m=40 shadows/map-size=256 "
                    "shadows/cache=false");
    studio_keep(lab, "shadow");
    studio_sphere(lab, ORIGIN, 2, white);
    studio_load(lab, "%s", "");
    studio_render(lab);
    const chiaro_pixels full = studio_snapshot(lab, "shadow");
    for (int frame = 0; frame < 10; frame++)
        studio_render(lab);
    const chiaro_pixels simple = studio_snapshot(lab, "shadow");
    assert_true(largest_difference(full, simple) > 0);

    /* No more is lost than a ring as wide as the error. */
    const double area = covered_area(full), outline = 2 * sqrt(area * 180 * RADIANS_PER_DEGREE);
    assert_true(area > 100);
    assert_near(covered_area(simple), area, 0.25 * outline);

    studio_set(lab, "optimize=false");
    studio_render(lab);
    assert_near(largest_difference(full, studio_read(lab, "shadow")), 0, 0);
}

static void test_simplified_casters_do_not_shade_their_originals(void **state)
{
    studio *lab = *state;
    studio_open(lab, "default");
    studio_set(lab, FINE " shadows/num-cascades=1 shadows/cascade-far-m=40 shadows/map-size=256 "
                         "shadows/cache=false");
    studio_sphere(lab, ORIGIN, 2, white);
    /* A scene may go at any stage of the work. */
    const char *path = studio_save_shapes(lab, "ball.ac");
    for (int frames = 1; frames <= 10; frames++) {
        studio_load(lab, "<model><path>%s</path></model>", path);
        studio_render(lab);
        const double lit = light_at(lab, XYZ(0, -1.2, 1.6));
        assert_near(lit, 0.8, 0.05);
        for (int frame = 0; frame < frames; frame++)
            studio_render(lab);
        assert_near(light_at(lab, XYZ(0, -1.2, 1.6)), lit, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(test_only_what_lies_near_a_move_is_drawn_again),
        STUDIO_TEST(test_a_repaired_map_equals_a_fresh_one),
        STUDIO_TEST(test_the_map_outlasts_a_new_plan),
        STUDIO_TEST(test_a_simplified_caster_differs_only_along_its_outline),
        STUDIO_TEST(test_simplified_casters_do_not_shade_their_originals),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
