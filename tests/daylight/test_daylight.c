#include "scene/daylight.h"
#include "support/sandbox.h"

typedef struct fixture {
    sandbox *box;
    prop *root;
    daylight_model *day;
} fixture;

static fixture start(void **state)
{
    sandbox *box = *state;
    prop *root = prop_tree_create(box->memory);
    return (fixture){ box, root, daylight_create(box->memory, root, &box->messages->sink) };
}

static const daylight_state *set(const fixture *fx, const char *path, const char *value)
{
    prop_set_text(prop_make(fx->root, path), value);
    return daylight_update(fx->day);
}

static double get(const fixture *fx, const char *path)
{
    return prop_get_double(fx->root, path, NAN);
}

static daylight_state at_elevation(const fixture *fx, double degrees)
{
    prop_set_double(prop_make(fx->root, "/rendering/sun/elevation-deg"), degrees);
    return *daylight_update(fx->day);
}

static void test_angles_give_the_directions(void **state)
{
    const fixture fx = start(state);
    set(&fx, "/rendering/sun/azimuth-deg", "90");
    set(&fx, "/rendering/moon/azimuth-deg", "180");
    set(&fx, "/rendering/moon/elevation-deg", "0");
    const daylight_state now = at_elevation(&fx, 30);
    assert_near(now.sun_direction.x, sqrt(3) / 2, 1e-12);
    assert_near(now.sun_direction.y, 0, 1e-12);
    assert_near(now.sun_direction.z, 0.5, 1e-12);
    assert_near(now.moon_direction.y, -1, 1e-12);
    assert_near(get(&fx, "/sim/time/sun-angle-rad"), 60 * RADIANS_PER_DEGREE, 1e-12);
    expect_quiet(fx.box);
}

static void test_light_reddens_and_fades_without_a_jump(void **state)
{
    const fixture fx = start(state);
    daylight_state before = at_elevation(&fx, -90);
    assert_true(before.ambient[2] > before.ambient[0] && before.ambient[0] > 0);
    for (int tenths = -899; tenths <= 900; tenths++) {
        const daylight_state now = at_elevation(&fx, tenths / 10.0);
        for (int i = 0; i < 3; i++) {
            assert_near(now.diffuse[i], before.diffuse[i], 0.06);
            assert_near(now.fog_color[i], before.fog_color[i], 0.01);
            assert_int_equal(now.diffuse[i] > 0, tenths > 0);
            assert_int_equal(now.specular[i] > 0, tenths > 0);
        }
        before = now;
    }
    const daylight_state low = at_elevation(&fx, 4);
    assert_true(low.diffuse[0] > 2 * low.diffuse[2]);
    assert_near(get(&fx, "/rendering/scene/diffuse/green"), low.diffuse[1], 1e-6);
    expect_quiet(fx.box);
}

static void test_own_colors_need_automatic_off(void **state)
{
    const fixture fx = start(state);
    const float automatic = daylight_update(fx.day)->ambient[0];
    assert_near(set(&fx, "/rendering/scene/ambient/red", "0.9")->ambient[0], automatic, 0);
    expect_message(fx.box, DIAG_WARNING, NULL, 0, "/rendering/scene/automatic");

    sandbox_forget_messages(fx.box);
    set(&fx, "/rendering/scene/ambient/red", "0.8");
    set(&fx, "/rendering/scene/automatic", "false");
    set(&fx, "/rendering/scene/ambient/red", "0.7");
    assert_near(at_elevation(&fx, -30).ambient[0], 0.7, 1e-6);
    expect_quiet(fx.box);
}

static void test_color_set_before_the_first_frame_is_noticed(void **state)
{
    const fixture fx = start(state);
    set(&fx, "/rendering/dome/fog/blue", "0");
    expect_message(fx.box, DIAG_WARNING, NULL, 0, "/rendering/dome/fog/blue");
}

static void test_colors_left_unset_start_from_the_hour(void **state)
{
    const fixture fx = start(state);
    assert_true(set(&fx, "/rendering/scene/automatic", "false")->diffuse[0] > 0.5);
    set(&fx, "/rendering/scene/diffuse/red", "0.1");
    assert_true(set(&fx, "/rendering/scene/automatic", "true")->diffuse[0] > 0.5);
    expect_quiet(fx.box);
}

static void test_a_hundredth_shows_at_the_visibility(void **state)
{
    const fixture fx = start(state);
    const double density = set(&fx, "/environment/visibility-m", "60")->fog_density;
    assert_near(exp(-pow(density * 60, 2)), 0.01, 1e-12);
    assert_near(set(&fx, "/environment/visibility-m", "0")->fog_density, density, 0);
    expect_message(fx.box, DIAG_ERROR, NULL, 0, "/environment/visibility-m");
}

static void test_date_places_the_sun(void **state)
{
    const fixture fx = start(state);
    prop_set_double(prop_make(fx.root, "/rendering/sun/elevation-deg"), 5);
    set(&fx, "/rendering/sun/date", "2025-06-21");
    set(&fx, "/position/latitude-deg", "60");
    assert_near(get(&fx, "/rendering/sun/elevation-deg"), 90 - 60 + 23.44, 0.05);
    expect_quiet(fx.box);

    assert_true(at_elevation(&fx, -10).sun_direction.z > 0);
    expect_message(fx.box, DIAG_WARNING, NULL, 0, "/rendering/sun/date");
    set(&fx, "/rendering/sun/date", "");
    assert_true(at_elevation(&fx, -10).sun_direction.z < 0);
}

static void test_bad_date_or_place_is_reported_once(void **state)
{
    const fixture fx = start(state);
    set(&fx, "/rendering/sun/date", "2025-02-30");
    expect_message(fx.box, DIAG_ERROR, NULL, 0, "/rendering/sun/date is '2025-02-30'");
    sandbox_forget_messages(fx.box);
    at_elevation(&fx, 10);
    expect_quiet(fx.box);

    set(&fx, "/position/latitude-deg", "91");
    expect_message(fx.box, DIAG_ERROR, NULL, 0, "/position/latitude-deg");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(test_angles_give_the_directions),
        SANDBOX_TEST(test_light_reddens_and_fades_without_a_jump),
        SANDBOX_TEST(test_own_colors_need_automatic_off),
        SANDBOX_TEST(test_color_set_before_the_first_frame_is_noticed),
        SANDBOX_TEST(test_colors_left_unset_start_from_the_hour),
        SANDBOX_TEST(test_a_hundredth_shows_at_the_visibility),
        SANDBOX_TEST(test_date_places_the_sun),
        SANDBOX_TEST(test_bad_date_or_place_is_reported_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
