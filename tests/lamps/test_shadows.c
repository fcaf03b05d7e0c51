#include "lamps/night.h"

static const char *const pipelines[] = { "default", "forward" };
static const dvec3 overhead = { 0, 0, 4 };

/* Where the floor is half lit, between a dark point and a lit one. */
static dvec3 find_edge(studio *lab, dvec3 lamp, dvec3 dark, dvec3 lit)
{
    for (int i = 0; i < 12; i++) {
        const dvec3 middle = dvec3_scale(dvec3_add(dark, lit), 0.5);
        const bool is_lit = studio_at(lab, "picture", middle).r > light_from(lab, lamp, middle) / 2;
        *(is_lit ? &lit : &dark) = middle;
    }
    return lit;
}

static void a_shadow_ends_where_the_casters_edge_projects(void **state)
{
    for (int i = 0; i < 4; i++) {
        studio *lab = open_night(state, pipelines[i / 2]);
        studio_floor(lab, 10, WHITE);
        add_plate(lab, XYZ(0, 0, 3), 0.5, WHITE);
        studio_load(lab, "%s", white_lamp(lab, overhead, i % 2 ? DOWN : ORIGIN, CASTS));
        studio_render(lab);
        assert_dark(lab, XYZ(1.5, -1, 0));
        assert_lit(lab, overhead, XYZ(2.5, -1, 0));
        /* A pixel is 6 cm wide there. */
        const double edge = 0.5 * overhead.z / (overhead.z - 3);
        assert_near(find_edge(lab, overhead, XYZ(1, -1, 0), XYZ(3, -1, 0)).x, edge, 0.07);
        assert_near(find_edge(lab, overhead, XYZ(0, -1, 0), XYZ(0, -3, 0)).y, -edge, 0.07);
    }
}

static void add_room(studio *lab, dvec3 centre, double half)
{
    for (int wall = 0; wall < 6; wall++) {
        const double sign = wall % 2 ? -1 : 1;
        const dvec3 axes[] = { { half, 0, 0 }, { 0, half, 0 }, { 0, 0, half } };
        studio_quad(lab, dvec3_add(centre, dvec3_scale(axes[wall / 2], sign)),
                    dvec3_scale(axes[(wall / 2 + 1) % 3], -sign), axes[(wall / 2 + 2) % 3], WHITE);
    }
}

/* The walls face inward, so from outside the camera sees through the near ones. */
static void a_cabin_light_stays_inside_a_one_sided_hull(void **state)
{
    for (size_t i = 0; i < COUNT_OF(pipelines); i++) {
        studio *lab = open_night(state, pipelines[i]);
        studio_floor(lab, 10, WHITE);
        add_room(lab, XYZ(0, 0, 0.5), 1);
        const dvec3 bulb = { 0.2, 0.1, 1.2 };
        studio_load(lab, "%s",
                    white_lamp(lab, bulb, ORIGIN, CASTS "<ambient><b>0.01</b></ambient>"));
        studio_look(lab, XYZ(0, -4, 3), ORIGIN);
        studio_render(lab);
        assert_true(studio_at(lab, "picture", XYZ(0.9, -0.9, 0)).r > 0.5);
        for (int step = -20; step <= 20; step++) {
            assert_dark(lab, XYZ(step / 10.0, -1.04, 0));
            assert_dark(lab, XYZ(step / 10.0, -1.5, 0));
        }
    }
}

/* In a room of half side 5 about (0, 0, 5), but for the creases, where a filter sees both walls. */
static void expect_same_walls(studio *lab, chiaro_pixels a, chiaro_pixels b)
{
    enum { STEPS = 90 };
    int compared = 0;
    for (int i = 0; i < 6 * STEPS * STEPS; i++) {
        const int wall = i % 6, column = i / 6 % STEPS, row = i / 6 / STEPS;
        double point[3];
        point[wall / 2] = wall % 2 ? -5 : 5;
        point[(wall / 2 + 1) % 3] = 9.0 * column / STEPS - 4.5;
        point[(wall / 2 + 2) % 3] = 9.0 * row / STEPS - 4.5;
        const dvec3 seen = studio_project(lab, XYZ(point[0], point[1], point[2] + 5));
        if (seen.z <= 0 || fabs(seen.x - 0.5) >= 0.5 || fabs(seen.y - 0.5) >= 0.5)
            continue;
        const size_t at = 4 * ((size_t)(seen.y * a.height) * a.width + (size_t)(seen.x * a.width));
        assert_near(a.values[at], b.values[at], 2.0 / 255);
        compared++;
    }
    assert_true(compared > 2 * STEPS * STEPS);
}

/* Nothing in a bare room is in shadow, so any darkening is acne or a seam. */
static void a_bare_room_looks_as_it_does_without_shadows(void **state)
{
    studio *lab = open_night(state, "default");
    add_room(lab, XYZ(0, 0, 5), 5);
    studio_load(lab, "%s", white_lamp(lab, XYZ(1, -2, 0.7), ORIGIN, CASTS));
    studio_set(lab, "/camera/fov-deg=100");
    for (int side = -1; side <= 1; side += 2) {
        studio_look(lab, XYZ(4 * side, 4 * side, 6), XYZ(0, 0, 4));
        const chiaro_pixels plain = picture_with(lab, "lamps/shadow-budget=0");
        for (int taps = 1; taps <= 4; taps++) {
            studio_set(lab, "lamps/shadow-budget=1 lamps/shadow-filtering=%d", taps);
            studio_render(lab);
            expect_same_walls(lab, plain, studio_read(lab, "picture"));
        }
    }
}

/* Two rings of blades, whose shadows fall on every face of the cube and across its edges. */
static void each_face_of_a_point_lamp_shows_its_own_casters(void **state)
{
    studio *lab = open_night(state, "default");
    const dvec3 bulb = { 0, 0, 2 };
    studio_floor(lab, 10, WHITE);
    enum { BLADES = 14 };
    dvec3 spots[BLADES];
    for (size_t i = 0; i < COUNT_OF(spots); i++) {
        const double angle = 2 * M_PI * (double)i / BLADES, radius = i % 2 ? 2.1 : 3.6;
        spots[i] = XYZ(radius * cos(angle + 0.2), radius * sin(angle + 0.2), 0);
        add_plate(lab, dvec3_add(dvec3_scale(bulb, 0.9), dvec3_scale(spots[i], 0.1)), 0.04, WHITE);
    }
    studio_load(lab, "%s", white_lamp(lab, bulb, ORIGIN, CASTS));
    studio_look(lab, XYZ(0, -0.01, 10), ORIGIN);
    studio_render(lab);
    for (size_t i = 0; i < COUNT_OF(spots); i++) {
        assert_dark(lab, spots[i]);
        assert_lit(lab, bulb, dvec3_scale(spots[i], i % 2 ? 3.6 / 2.1 : 2.1 / 3.6));
    }
}

static void a_wider_filter_spreads_the_edge_over_more_texels(void **state)
{
    studio *lab = open_night(state, "default");
    studio_floor(lab, 10, WHITE);
    add_plate(lab, XYZ(-1, 0, 3), 1, WHITE);
    studio_load(lab, "%s", white_lamp(lab, overhead, DOWN, CASTS));
    studio_look(lab, XYZ(0, -0.001, 1), ORIGIN);
    /* One lamp has a quarter of the atlas, less a margin of three texels. */
    const double texel_m = 2 * overhead.z / (256.0 / 2 - 6);
    const double pixel_m =
        0.1 / (studio_project(lab, XYZ(0.1, 0, 0)).x - studio_project(lab, ORIGIN).x) / lab->width;
    for (int taps = 1; taps <= 4; taps++) {
        studio_set(lab, "lamps/shadow-map-size=256 lamps/shadow-filtering=%d", taps);
        studio_render(lab);
        int partly_lit = 0;
        for (int x = 0; x < lab->width; x++)
            partly_lit += fabs(studio_pixel(lab, "picture", x, lab->height / 2).r - 0.5) < 0.4;
        assert_near(partly_lit * pixel_m, 0.8 * taps * texel_m, 0.25 * texel_m);
    }
}

static void what_is_within_near_m_casts_no_shadow(void **state)
{
    studio *lab = open_night(state, "default");
    studio_floor(lab, 10, WHITE);
    studio_sphere(lab, overhead, 0.1, WHITE);
    studio_load(lab, "%s", white_lamp(lab, overhead, ORIGIN, CASTS "<near-m>0.15</near-m>"));
    studio_render(lab);
    assert_lit(lab, overhead, XYZ(1, -1, 0));
}

/* Spots at x = -4 and 4, each with a plate under it. */
static void load_pair(studio *lab, const char *west, const char *east, const char *more)
{
    studio_floor(lab, 10, (finish){ .diffuse = GREY(1), .name = "floor" });
    add_plate(lab, XYZ(-4, 0, 2), 0.3, (finish){ .name = "west" });
    add_plate(lab, XYZ(4, 0, 2), 0.3, (finish){ .name = "east" });
    studio_load(lab, "%s%s%s", white_lamp(lab, XYZ(-4, 0, 3), DOWN, west),
                white_lamp(lab, XYZ(4, 0, 3), DOWN, east), more);
}

static void expect_shadows(studio *lab, bool west, bool east)
{
    studio_render(lab);
    assert_color(studio_at(lab, "picture", XYZ(-4, 0, 0)), GREY(!west), 2);
    assert_color(studio_at(lab, "picture", XYZ(4, 0, 0)), GREY(!east), 2);
}

static void the_budget_goes_by_priority_and_then_by_distance(void **state)
{
    studio *lab = open_night(state, "default");
    load_pair(lab, CASTS, CASTS, "");
    expect_shadows(lab, true, true);
    studio_set(lab, "lamps/shadow-budget=1");
    studio_look(lab, XYZ(-1, -8, 8), ORIGIN);
    expect_shadows(lab, true, false);
    studio_look(lab, XYZ(1, -8, 8), ORIGIN);
    expect_shadows(lab, false, true);
    load_pair(lab, CASTS "<priority>0.5</priority>", CASTS, "");
    expect_shadows(lab, true, false);
    studio_set(lab, "lamps/shadow-budget=0");
    expect_shadows(lab, false, false);
}

static size_t draws_in_a_frame(studio *lab)
{
    studio_render(lab);
    return chiaro_get_stats(lab->engine).draw_calls;
}

static void only_the_tile_whose_caster_moves_is_drawn_again(void **state)
{
    studio *lab = open_night(state, "default");
    studio_set(lab, "/shift=0");
    load_pair(lab, CASTS, CASTS,
              "<animation><type>translate</type><object-name>east</object-name>"
              "<property>/shift</property><axis><x>1</x></axis></animation>");
    const size_t first = draws_in_a_frame(lab), steady = draws_in_a_frame(lab);
    studio_look(lab, XYZ(0.5, -7, 8), ORIGIN);
    assert_int_equal(draws_in_a_frame(lab), steady);

    /* The floor and a plate, for each tile. */
    assert_int_equal(first, steady + 4);
    studio_set(lab, "/shift=0.5");
    assert_int_equal(draws_in_a_frame(lab), steady + 2);
    expect_shadows(lab, true, false);
    studio_set(lab, "shadows/cache=false");
    assert_int_equal(draws_in_a_frame(lab), first);
}

static void a_scripts_lamp_takes_its_shadow_along(void **state)
{
    studio *lab = open_night(state, "default");
    studio_floor(lab, 10, WHITE);
    add_plate(lab, XYZ(0, 0, 3), 0.1, WHITE);
    studio_load(lab, "<script><code>%s</code></script>",
                "local lamp = chiaro.add_light{attenuation = {1, 0, 0}, cast_shadows = true}\n"
                "function update(time)\n"
                "  lamp.position = {time, 0, 4}\n"
                "  lamp.cast_shadows = lamp.cast_shadows and time ~= 2\n"
                "end");
    studio_render(lab);
    assert_dark(lab, ORIGIN);
    lab->time = 1;
    studio_render(lab);
    assert_lit(lab, XYZ(1, 0, 4), ORIGIN);
    assert_dark(lab, XYZ(-3, 0, 0));
    lab->time = 2;
    studio_render(lab);
    assert_lit(lab, XYZ(2, 0, 4), XYZ(-6, 0, 0));
}

/* Lamps of one face and of six come and go, which leaves the free tiles in pieces. */
static void kept_tiles_match_fresh_ones_as_lamps_come_and_go(void **state)
{
    studio *lab = open_night(state, "default");
    text_builder lamps = { .memory = lab->box->memory };
    studio_floor(lab, 10, WHITE);
    studio_box(lab, XYZ(0, 0, 0.5), GREY(0.5), WHITE);
    for (int i = 0; i < 6; i++)
        text_append(&lamps, white_lamp(lab, XYZ(2 * cos(i), 2 * sin(i), 3), i % 3 ? DOWN : ORIGIN,
                                       arena_printf(lab->box->memory,
                                                    CASTS "<dim-factor><property>/on[%d]</property>"
                                                          "<factor>0.2</factor></dim-factor>",
                                                    i)));
    studio_load(lab, "%s", text_of(&lamps));
    for (unsigned round = 0; round < 12; round++) {
        for (unsigned i = 0; i < 6; i++)
            studio_set(lab, "/on[%u]=%u", i, (round * 27 + 6) >> i & 1U);
        const chiaro_pixels kept = picture_with(lab, "shadows/cache=true");
        assert_near(largest_difference(kept, picture_with(lab, "shadows/cache=false")), 0, 0);
    }
}

static void lamps_that_ask_for_nothing_cost_no_step_and_no_buffer(void **state)
{
    studio *lab = open_night(state, "default");
    load_pair(lab, "", "", "");
    expect_shadows(lab, false, false);
    assert_non_null(studio_step(lab, "lamp-shadows").dropped);
    assert_non_null(studio_step(lab, "lights/volumes").dropped);
    assert_non_null(studio_step(lab, "beams").dropped);
    const size_t bytes = chiaro_get_stats(lab->engine).gpu_memory_bytes;
    studio_set(lab, "lamps/shadow-map-size=4096");
    studio_render(lab);
    assert_int_equal(chiaro_get_stats(lab->engine).gpu_memory_bytes, bytes);
}

static void an_atlas_too_small_for_a_tile_leaves_the_lamps_unshadowed(void **state)
{
    studio *lab = open_night(state, "default");
    load_pair(lab, CASTS, CASTS, "");
    studio_set(lab, "lamps/shadow-map-size=8");
    expect_shadows(lab, false, false);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(a_shadow_ends_where_the_casters_edge_projects),
        STUDIO_TEST(a_cabin_light_stays_inside_a_one_sided_hull),
        STUDIO_TEST(a_bare_room_looks_as_it_does_without_shadows),
        STUDIO_TEST(each_face_of_a_point_lamp_shows_its_own_casters),
        STUDIO_TEST(a_wider_filter_spreads_the_edge_over_more_texels),
        STUDIO_TEST(what_is_within_near_m_casts_no_shadow),
        STUDIO_TEST(the_budget_goes_by_priority_and_then_by_distance),
        STUDIO_TEST(only_the_tile_whose_caster_moves_is_drawn_again),
        STUDIO_TEST(a_scripts_lamp_takes_its_shadow_along),
        STUDIO_TEST(kept_tiles_match_fresh_ones_as_lamps_come_and_go),
        STUDIO_TEST(lamps_that_ask_for_nothing_cost_no_step_and_no_buffer),
        STUDIO_TEST(an_atlas_too_small_for_a_tile_leaves_the_lamps_unshadowed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
