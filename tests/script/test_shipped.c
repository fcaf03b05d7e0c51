#include "fixture.h"

/* Three spots, a, b and c, that point north, and then the shipped script. */
static rig rig_with(sandbox *box, const char *script, const char *parameters)
{
    const rig on = rig_create(
        box, arena_printf(box->memory,
                          "<script><code>for name in ('abc'):gmatch('.') do\n"
                          "  chiaro.add_light{name = name, direction = {0, 1, 0}}\n"
                          "end</code></script>"
                          "<script><path>scripts/%s.lua</path><parameters>%s</parameters></script>",
                          script, parameters));
    expect_quiet(box);
    return on;
}

static lamp_values lamp_at(const rig *on, const char *name, double time)
{
    assert_true(scripts_update(on->scripts, time, 0));
    return scene_find_lamp(on->world, name, -1)->values;
}

static void the_strobe_flashes_twice_a_period(void **state)
{
    const rig on =
        rig_with(*state, "strobe", "<light>b</light><period>1</period><duration>0.1</duration>");
    for (int tenth = 0; tenth < 20; tenth++)
        assert_near(lamp_at(&on, "b", (tenth + 0.5) / 10).intensity,
                    tenth % 10 == 0 || tenth % 10 == 2, 0);
    assert_near(lamp_at(&on, "a", 0.5).intensity, 1, 0);
}

static void the_beacon_turns_clockwise(void **state)
{
    const rig on = rig_with(*state, "beacon", "<period>8</period><pitch>30</pitch>");
    const dvec3 direction = lamp_at(&on, "a", 2).direction;
    assert_near(direction.x, sqrt(3) / 2, 1e-12);
    assert_near(direction.y, 0, 1e-12);
    assert_near(direction.z, 0.5, 1e-12);
}

static void the_flicker_depends_on_time_alone(void **state)
{
    const rig on = rig_with(*state, "flicker", "<depth>0.4</depth>");
    const double first = lamp_at(&on, "a", 1.23).intensity;
    double least = 1, most = 0;
    for (int frame = -100; frame < 500; frame++) {
        const double intensity = lamp_at(&on, "a", frame / 30.0).intensity;
        least = dmin(intensity, least);
        most = dmax(intensity, most);
    }
    assert_true(least >= 0.6 && least < 0.7 && most > 0.9 && most <= 1);
    assert_near(lamp_at(&on, "a", 1.23).intensity, first, 0);
    assert_true(lamp_at(&on, "b", 1.23).intensity != first);
}

static void the_chase_follows_the_order_given(void **state)
{
    const rig on = rig_with(*state, "chase", "<light>c</light><light>a</light><period>2</period>");
    assert_near(lamp_at(&on, "c", 0.25).intensity, 0.75, 1e-12);
    assert_near(lamp_at(&on, "a", 0.25).intensity, 0, 0);
    assert_near(lamp_at(&on, "a", 1).intensity, 1, 1e-12);
}

static void at_an_equinox_the_sun_is_south_at_noon_and_sets_in_the_west(void **state)
{
    const rig on = rig_with(*state, "day-cycle",
                            "<period>24</period><hour>0</hour><latitude>50</latitude>"
                            "<declination>0</declination>");
    static const double hours[][4] = { { 12, 180, 90 - 50, 0 }, { 18, 270, 0, 1 } };
    for (size_t i = 0; i < COUNT_OF(hours); i++) {
        assert_near(lamp_at(&on, "a", hours[i][0]).intensity, hours[i][3], 1e-9);
        const prop *sun = prop_find(on.properties, "/rendering/sun");
        assert_near(prop_get_double(sun, "azimuth-deg", 0), hours[i][1], 1e-9);
        assert_near(prop_get_double(sun, "elevation-deg", 0), hours[i][2], 1e-9);
    }
}

static void each_runs_with_no_parameters_and_no_lamps(void **state)
{
    static const char *const paths[] = { "scripts/strobe.lua", "scripts/beacon.lua",
                                         "scripts/flicker.lua", "scripts/chase.lua",
                                         "scripts/day-cycle.lua" };
    const rig on = rig_create(*state, NULL);
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        assert_true(scripts_add_file(on.scripts, paths[i]));
    assert_true(scripts_update(on.scripts, 1, 0));
    expect_quiet(*state);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(the_strobe_flashes_twice_a_period),
        SANDBOX_TEST(the_beacon_turns_clockwise),
        SANDBOX_TEST(the_flicker_depends_on_time_alone),
        SANDBOX_TEST(the_chase_follows_the_order_given),
        SANDBOX_TEST(at_an_equinox_the_sun_is_south_at_noon_and_sets_in_the_west),
        SANDBOX_TEST(each_runs_with_no_parameters_and_no_lamps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
