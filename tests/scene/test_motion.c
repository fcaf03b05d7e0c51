/* Animations that move and hide. */
#include "scene/rig.h"

#define ONE "<path>one.ac</path>"
#define TWO "<path>two.ac</path>"

static void rotate_turns_about_its_centre_within_limits(void **state)
{
    rig *r = rig_create(state);
    rig_load(r,
             ONE ANIMATION(
                 "rotate", "a",
                 BY("/v") ALONG(
                     "z") "<center><x-m>2</x-m></center>"
                          "<factor>10</factor><offset-deg>20</offset-deg><max-deg>90</max-deg>"));
    rig_set(r, "/v", 1);
    assert_at(rig_corner(r, 0), 2 - sqrt(3), -1, 0);
    rig_set(r, "/v", 100);
    assert_at(rig_corner(r, 0), 2, -2, 0);
    expect_quiet(r->box);
}

static void two_points_give_an_axis_and_a_centre(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, ONE ANIMATION("rotate", "a",
                              "<offset-deg>90</offset-deg>"
                              "<axis><x1-m>3</x1-m><x2-m>3</x2-m><y2-m>5</y2-m></axis>"));
    assert_at(rig_corner(r, 0), 3, 0, 3);
}

static void a_modelled_line_gives_the_axis_and_is_hidden(void **state)
{
    rig *r = rig_create(state);
    arena *memory = r->box->memory;
    write_ac(r->box, "hinge.ac", 2,
             arena_printf(memory,
                          "%sOBJECT poly\nname a-axis\nnumvert 2\n0 1 0\n4 1 0\n"
                          "numsurf 1\nSURF 0x2\nmat 0\nrefs 2\n0 0 0\n1 0 0\nkids 0\n",
                          ac_triangle(memory, "a", (dvec3){ 0, 0, 0 }, 0, 0)));
    assert_int_equal(rig_load(r, "<path>hinge.ac</path>" ANIMATION("rotate", "a",
                                                                   "<offset-deg>90</offset-deg>")),
                     1);
    /* The axis points west, 1 m above the corner. */
    assert_at(rig_corner(r, 0), 0, -1, 1);
}

static void the_last_animation_acts_first(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, ONE ANIMATION("rotate", "a", BY("/turn") ALONG("z"))
                    ANIMATION("translate", "a", "<offset-m>3</offset-m>" ALONG("x")));
    rig_set(r, "/turn", 90);
    assert_at(rig_corner(r, 0), 0, 3, 0);
}

static void an_animation_of_a_name_or_of_the_whole_model_goes_outside(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, ONE ANIMATION("translate", "a", "<name>arm</name><offset-m>3</offset-m>" ALONG("x"))
                    ANIMATION("rotate", "arm",
                              "<offset-deg>90</offset-deg>" ALONG(
                                  "z")) "<animation><type>rotate</type><offset-deg>90</"
                                        "offset-deg>" ALONG("x") "</animation>");
    assert_at(rig_corner(r, 0), 0, 0, 3);
}

static void a_knob_takes_its_objects_name(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, ONE ANIMATION("knob", "a", BY("/turn") ALONG("z"))
                    ANIMATION("slider", "a", "<offset-m>3</offset-m>" ALONG("x")));
    rig_set(r, "/turn", 90);
    assert_at(rig_corner(r, 1), 3, 1, 0);
}

static void tables_and_expressions_replace_the_factor(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, ONE ANIMATION(
                    "translate", "a",
                    BY("/v") ALONG("x") "<factor>9</factor><interpolation>"
                                        "<entry><ind>0</ind><dep>10</dep></entry><entry><ind>4</"
                                        "ind><dep>30</dep></entry></interpolation>")
                    ANIMATION("translate", "a",
                              ALONG("y") "<factor>9</factor><expression><div><value>6</value>" BY(
                                  "/v") "</div></expression>"));
    assert_at(rig_corner(r, 0), 10, 0, 0); /* not infinitely far */
    rig_set(r, "/v", 2);
    assert_at(rig_corner(r, 0), 20, 3, 0);
}

static void a_false_condition_holds_the_last_value(void **state)
{
    rig *r = rig_create(state);
    assert_non_null(rig_try(r, ONE ANIMATION("translate", "a", BY("/v") ALONG("x") WHEN("/on"))));
    rig_set(r, "/v", 2);
    rig_set(r, "/v", 5);
    assert_at(rig_corner(r, 0), 2, 0, 0);
    rig_set(r, "/on", 1);
    assert_at(rig_corner(r, 0), 5, 0, 0);
}

static void scale_has_a_factor_for_each_axis(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, ONE ANIMATION("scale", "a",
                              BY("/v") "<x-factor>2</x-factor><y-max>1.5</y-max>"
                                       "<center><y-m>-1</y-m></center>"));
    rig_set(r, "/v", 3);
    assert_at(rig_corner(r, 1), 6, 0.5, 0);
}

static void spin_depends_on_time_and_carries_on_when_its_rate_changes(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, ONE ANIMATION("spin", "a", BY("/rpm") ALONG("z")));
    rig_set(r, "/rpm", 15);
    rig_at_time(r, 4002);
    assert_at(rig_corner(r, 1), -1, 0, 0);
    rig_at_time(r, 1);
    assert_at(rig_corner(r, 1), 0, 1, 0);
    rig_set(r, "/rpm", 30);
    rig_at_time(r, 2);
    assert_at(rig_corner(r, 1), 0, -1, 0);
}

static void a_billboard_faces_the_view(void **state)
{
    rig *r = rig_create(state);
    const dvec3 east_and_down = dvec3_unit((dvec3){ 1, 0, -1 });
    rig_load(r, ONE ANIMATION("billboard", "a", ""));
    rig_look(r, (dvec3){ -5, 0, 5 }, east_and_down);
    assert_at(rig_corner(r, 1), 0, -1, 0);
    assert_at(rig_corner(r, 2), east_and_down.x, 0, east_and_down.z);

    rig_load(r, ONE ANIMATION("billboard", "a", "<spherical>false</spherical>"));
    assert_at(rig_corner(r, 2), 1, 0, 0);
}

static void dist_scale_and_flash_follow_the_eye(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, ONE ANIMATION("dist-scale", "a", "<factor>0.5</factor><offset>1</offset>"));
    rig_look(r, (dvec3){ 0, 8, 6 }, (dvec3){ 1, 0, 0 });
    assert_at(rig_corner(r, 1), 6, 0, 0);
    rig_load(r, ONE ANIMATION("flash", "a", "<power>2</power>"));
    assert_at(rig_corner(r, 1), 0.36, 0, 0);
    rig_look(r, (dvec3){ 0, 8, -6 }, (dvec3){ 1, 0, 0 });
    assert_at(rig_corner(r, 1), 0, 0, 0);
}

static void locked_track_aims_at_a_target_that_moves_in_the_same_frame(void **state)
{
    rig *r = rig_create(state);
    rig_load(
        r, TWO ANIMATION("locked-track", "a",
                         "<lock-axis><z>1</z></lock-axis><track-axis><x>1</x></track-axis>"
                         "<target-name>b</target-name><target-center><x-m>10</x-m></target-center>")
               ANIMATION("translate", "b", BY("/y") ALONG("y")));
    rig_keep_slab(r, -2, 2);
    rig_set(r, "/y", 7.5);
    assert_at(rig_corner(r, 1), 0.8, 0.6, 0);
}

static void range_measures_to_the_centre_of_its_objects(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, TWO ANIMATION("range", "b", "<min-m>2</min-m><max-property>/far</max-property>"));
    const dvec3 down = { 0, 0, -1 };
    assert_int_equal(rig_look(r, (dvec3){ 10.5, 0.5, 1.9 }, down), 1);
    assert_int_equal(rig_look(r, (dvec3){ 10.5, 0.5, 50 }, down), 2);
    assert_int_equal(rig_set(r, "/far", 49.9), 1);
    assert_int_equal(rig_set(r, "/far", 50.1), 2);
}

static void timed_shows_its_objects_in_turn(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, TWO ANIMATION("timed", "b",
                              "<object-name>a</object-name><duration-sec>3</duration-sec>"
                              "<branch-duration-sec>1</branch-duration-sec>"));
    for (int second = -4; second < 8; second++) {
        assert_int_equal(rig_at_time(r, second + 0.5), 1);
        assert_near(rig_corner(r, 0).x, second % 4 == 0 ? 10 : 0, 1e-6);
    }
}

static void invisible_mouse_targets_are_not_drawn(void **state)
{
    rig *r = rig_create(state);
    assert_int_equal(rig_load(r, TWO ANIMATION("pick", "a", "<visible>false</visible>")
                                     ANIMATION("pick", "b", "")),
                     1);
    assert_near(rig_corner(r, 0).x, 10, 1e-6);
    assert_int_equal(rig_load(r, TWO ANIMATION("knob", "a", "<proxy-name>b</proxy-name>")), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(rotate_turns_about_its_centre_within_limits),
        SANDBOX_TEST(two_points_give_an_axis_and_a_centre),
        SANDBOX_TEST(a_modelled_line_gives_the_axis_and_is_hidden),
        SANDBOX_TEST(the_last_animation_acts_first),
        SANDBOX_TEST(an_animation_of_a_name_or_of_the_whole_model_goes_outside),
        SANDBOX_TEST(a_knob_takes_its_objects_name),
        SANDBOX_TEST(tables_and_expressions_replace_the_factor),
        SANDBOX_TEST(a_false_condition_holds_the_last_value),
        SANDBOX_TEST(scale_has_a_factor_for_each_axis),
        SANDBOX_TEST(spin_depends_on_time_and_carries_on_when_its_rate_changes),
        SANDBOX_TEST(a_billboard_faces_the_view),
        SANDBOX_TEST(dist_scale_and_flash_follow_the_eye),
        SANDBOX_TEST(locked_track_aims_at_a_target_that_moves_in_the_same_frame),
        SANDBOX_TEST(range_measures_to_the_centre_of_its_objects),
        SANDBOX_TEST(timed_shows_its_objects_in_turn),
        SANDBOX_TEST(invisible_mouse_targets_are_not_drawn),
    };
    return cmocka_run_group_tests_name("scene motion", tests, NULL, NULL);
}
