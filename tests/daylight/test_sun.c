#include "scene/sun.h"
#include "support/sandbox.h"

static const double axial_tilt_deg = 23.44;

static observer at(const char *date, double latitude_deg, double longitude_deg)
{
    observer from = { .latitude_deg = latitude_deg, .longitude_deg = longitude_deg };
    assert_null(sun_read_date(date, longitude_deg, &from.days));
    return from;
}

static double days_of(const char *date)
{
    return at(date, 0, 0).days;
}

static sky_position sun_at(const char *date, double latitude_deg, double longitude_deg)
{
    const observer from = at(date, latitude_deg, longitude_deg);
    return sun_position(&from);
}

static double degrees_from_sun_to_moon(observer from)
{
    return acos(
               dvec3_dot(sky_direction(sun_position(&from)), sky_direction(moon_position(&from)))) /
           RADIANS_PER_DEGREE;
}

static void test_dates_count_days_from_2000(void **state)
{
    (void)state;
    assert_near(days_of("2000-01-01T12:00:00Z"), 0, 1e-9);
    assert_near(days_of("2000-03-01"), 31 + 29, 1e-9);
    assert_near(days_of("2100-03-01") - days_of("2100-02-28"), 1, 1e-9);
    assert_near(days_of("1600-01-01"), -(400 * 365 + 97), 1e-9);
    assert_near(days_of("2000-01-01 18:00:00.250Z"), 0.25, 1e-5);
    assert_near(days_of("2000-01-01T24:00Z"), 0.5, 1e-9);
}

static void test_zones(void **state)
{
    (void)state;
    assert_near(days_of("2000-01-01T17:30+05:30"), 0, 1e-9);
    assert_near(days_of("2000-01-01T17:30+0530"), 0, 1e-9);
    assert_near(days_of("2000-01-01T04:00-08"), 0, 1e-9);
    assert_near(at("2000-01-01T18:00", 0, 90).days, 0, 1e-9);
    assert_near(at("2000-01-01T12:00Z", 0, 90).days, 0, 1e-9);
}

static void test_bad_dates_are_refused(void **state)
{
    (void)state;
    static const char *const dates[] = {
        "",
        "noon",
        "2025-6-21",
        "2025-13-01",
        "2025-00-10",
        "2025-02-29",
        "2025-06-21T",
        "2025-06-21T25:00",
        "2025-06-21T12:60",
        "2025-06-21T12:00:",
        "2025-06-21T12:00+",
        "2025-06-21T12:00+02:",
        "2025-06-21T12:00 CET",
        "2025-06-21T12:00Zulu",
    };
    for (size_t i = 0; i < COUNT_OF(dates); i++) {
        double days = 0;
        assert_non_null(sun_read_date(dates[i], 0, &days));
    }
}

/* At the solstices the true sun is within two minutes, or half a degree, of the mean sun. */
static void test_noon_height_follows_the_tilt_of_the_axis(void **state)
{
    (void)state;
    assert_near(sun_at("2025-06-21", 50, 8).elevation_deg, 90 - 50 + axial_tilt_deg, 0.05);
    assert_near(sun_at("2025-12-21", 50, -120).elevation_deg, 90 - 50 - axial_tilt_deg, 0.05);
    assert_near(sun_at("2025-12-21", 50, -120).azimuth_deg, 180, 1);
    assert_near(remainder(sun_at("2025-06-21", -35, 150).azimuth_deg, 360), 0, 1);
    assert_near(sun_at("2025-06-21T00:00", 90, 0).elevation_deg, axial_tilt_deg, 0.05);
}

/* In March the true sun is up to eight minutes, or two degrees, behind. */
static void test_equinox_sun_rises_east_and_sets_west(void **state)
{
    (void)state;
    assert_near(sun_at("2025-03-20T06:00", 45, 30).azimuth_deg, 90, 2);
    assert_near(sun_at("2025-03-20T06:00", 45, 30).elevation_deg, 0, 2);
    assert_near(sun_at("2025-03-20T18:00", 45, 30).azimuth_deg, 270, 2);
}

static void test_moon_lines_up_at_eclipses(void **state)
{
    (void)state;
    assert_near(degrees_from_sun_to_moon(at("2024-04-08T18:42Z", 32.8, -96.8)), 0, 0.5);
    assert_near(degrees_from_sun_to_moon(at("1999-08-11T10:34Z", 48.8, 9.2)), 0, 0.5);
    assert_near(degrees_from_sun_to_moon(at("2018-07-27T20:22Z", -19, 56)), 180, 0.5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_dates_count_days_from_2000),
        cmocka_unit_test(test_zones),
        cmocka_unit_test(test_bad_dates_are_refused),
        cmocka_unit_test(test_noon_height_follows_the_tilt_of_the_axis),
        cmocka_unit_test(test_equinox_sun_rises_east_and_sets_west),
        cmocka_unit_test(test_moon_lines_up_at_eclipses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
