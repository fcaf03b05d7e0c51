#include "scene/sun.h"

#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* Dates */

static bool skip(const char **text, char wanted)
{
    if (**text != wanted)
        return false;
    ++*text;
    return true;
}

static bool read_digits(const char **text, int count, int *value)
{
    *value = 0;
    for (int i = 0; i < count; i++, ++*text) {
        if (!text_is_digit(**text))
            return false;
        *value = *value * 10 + (**text - '0');
    }
    return true;
}

static int days_in_month(int year, int month)
{
    static const int lengths[] = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };
    const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return lengths[month - 1] + (month == 2 && leap);
}

/* Days from the start of the year -10000, by the Gregorian calendar. */
static int day_number(int year, int month, int day)
{
    year += 10000;
    int days = 365 * year + (year + 3) / 4 - (year + 99) / 100 + (year + 399) / 400 + day - 1;
    for (int earlier = 1; earlier < month; earlier++)
        days += days_in_month(year, earlier);
    return days;
}

static bool read_time_of_day(const char **text, double *hours)
{
    int hour = 0, minute = 0, second = 0;
    if (!read_digits(text, 2, &hour) || !skip(text, ':') || !read_digits(text, 2, &minute))
        return false;
    if (skip(text, ':')) {
        if (!read_digits(text, 2, &second))
            return false;
        /* The sun moves by less than a hundredth of its width in a second. */
        if (skip(text, '.') || skip(text, ','))
            *text += strspn(*text, "0123456789");
    }
    *hours = hour + minute / 60.0 + second / 3600.0;
    return *hours <= 24 && minute < 60 && second <= 60;
}

/* Leaves `hours_east` alone if there is no zone. */
static bool read_zone(const char *text, double *hours_east)
{
    if (skip(&text, 'Z')) {
        *hours_east = 0;
    } else if (*text == '+' || *text == '-') {
        const int sign = *text++ == '-' ? -1 : 1;
        int hour = 0, minute = 0;
        if (!read_digits(&text, 2, &hour) || hour > 23)
            return false;
        if ((skip(&text, ':') || *text) && (!read_digits(&text, 2, &minute) || minute > 59))
            return false;
        *hours_east = sign * (hour + minute / 60.0);
    }
    return *text == '\0';
}

const char *sun_read_date(const char *text, double longitude_deg, double *days)
{
    int year = 0, month = 0, day = 0;
    const int era = skip(&text, '-') ? -1 : 1;
    if (!read_digits(&text, 4, &year) || !skip(&text, '-') || !read_digits(&text, 2, &month) ||
        !skip(&text, '-') || !read_digits(&text, 2, &day))
        return "it does not start with YYYY-MM-DD";
    if (month < 1 || month > 12)
        return "there is no such month";
    if (day < 1 || day > days_in_month(year, month))
        return "that month has no such day";

    double hours = 12, hours_east = remainder(longitude_deg, 360) / 15;
    if (*text) {
        if (!(skip(&text, 'T') || skip(&text, ' ')) || !read_time_of_day(&text, &hours))
            return "the date is not followed by a time of day, Thh:mm or Thh:mm:ss";
        if (!read_zone(text, &hours_east))
            return "the time zone is not Z, +hh:mm or -hh:mm";
    }
    *days = day_number(era * year, month, day) - day_number(2000, 1, 1) +
            (hours - hours_east - 12) / 24;
    return NULL;
}

bool sun_write_date(char text[DATE_TEXT_SIZE], double days)
{
    static const double day_0_in_unix_time = 946728000, most_days = 1e7;
    const time_t seconds = fabs(days) < most_days ? llround(day_0_in_unix_time + 86400 * days) : 0;
    struct tm moment;
    if (!(fabs(days) < most_days) || !gmtime_r(&seconds, &moment))
        return false;
    const int year = moment.tm_year + 1900;
    const int length = snprintf(text, DATE_TEXT_SIZE, "%s%04d", year < 0 ? "-" : "", abs(year));
    strftime(text + length, (size_t)(DATE_TEXT_SIZE - length), "-%m-%dT%H:%M:%SZ", &moment);
    return abs(year) <= 9999;
}

/* Positions */

static double sin_deg(double degrees)
{
    return sin(degrees * RADIANS_PER_DEGREE);
}

static double cos_deg(double degrees)
{
    return cos(degrees * RADIANS_PER_DEGREE);
}

static dvec3 turned(dvec3 v, dvec3 axis, double degrees)
{
    const dmat4 rotation = dmat4_rotation(axis, degrees);
    return dmat4_direction(&rotation, v);
}

static sky_position from_ecliptic(const observer *from, double longitude, double latitude)
{
    const dvec3 x_axis = { 1, 0, 0 }, z_axis = { 0, 0, 1 };
    const double obliquity = 23.439 - 3.6e-7 * from->days;
    const double sidereal_angle = 280.46062 + 360.98564737 * from->days + from->longitude_deg;

    const dvec3 ecliptic = { cos_deg(latitude) * cos_deg(longitude),
                             cos_deg(latitude) * sin_deg(longitude), sin_deg(latitude) };
    const dvec3 equatorial = turned(ecliptic, x_axis, obliquity);
    const dvec3 east_along_x = turned(equatorial, z_axis, -sidereal_angle - 90);
    const dvec3 local = turned(east_along_x, x_axis, from->latitude_deg - 90);
    return (sky_position){
        .azimuth_deg = fmod(atan2(local.x, local.y) / RADIANS_PER_DEGREE + 360, 360),
        .elevation_deg = asin(dclamp(local.z, -1, 1)) / RADIANS_PER_DEGREE,
    };
}

static double sun_anomaly(double days)
{
    return 357.528 + 0.9856003 * days;
}

sky_position sun_position(const observer *from)
{
    const double anomaly = sun_anomaly(from->days);
    const double longitude =
        280.460 + 0.9856474 * from->days + 1.915 * sin_deg(anomaly) + 0.020 * sin_deg(2 * anomaly);
    return from_ecliptic(from, longitude, 0);
}

sky_position moon_position(const observer *from)
{
    const double anomaly = 134.963 + 13.064993 * from->days;
    const double elongation = 297.850 + 12.190749 * from->days;
    const double from_node = 93.272 + 13.229350 * from->days;
    const double longitude = 218.316 + 13.176396 * from->days + 6.289 * sin_deg(anomaly) +
                             1.274 * sin_deg(2 * elongation - anomaly) +
                             0.658 * sin_deg(2 * elongation) + 0.214 * sin_deg(2 * anomaly) -
                             0.186 * sin_deg(sun_anomaly(from->days));
    const double latitude = 5.128 * sin_deg(from_node) + 0.281 * sin_deg(anomaly + from_node) +
                            0.278 * sin_deg(anomaly - from_node);

    /* It is near enough to look lower from the surface than from the Earth's centre. */
    const double parallax_deg = 0.95;
    sky_position position = from_ecliptic(from, longitude, latitude);
    position.elevation_deg -= parallax_deg * cos_deg(position.elevation_deg);
    return position;
}

dvec3 sky_direction(sky_position position)
{
    const double level = cos_deg(position.elevation_deg);
    return (dvec3){ level * sin_deg(position.azimuth_deg), level * cos_deg(position.azimuth_deg),
                    sin_deg(position.elevation_deg) };
}
