#include "window/calendar.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { ZONE_TEXT_SIZE = 8 };

static const double julian_date_of_1970 = 2440587.5, seconds_per_day = 86400;

/* Otherwise the clock shows mean solar time. */
static bool has_zone(chiaro *engine)
{
    const char *name = chiaro_get_string(engine, "/position/time-zone");
    return *name && *name != '/' && !strpbrk(name, ".:") && strcmp(name, "LMST") != 0;
}

/* To the nearest minute. */
static time_t unix_time(double julian_date)
{
    return 60 * llround(seconds_per_day / 60 * (julian_date - julian_date_of_1970));
}

/* Fills in "+hh:mm", and returns that many days. */
static double zone_offset(double julian_date, char text[ZONE_TEXT_SIZE])
{
    struct tm clock;
    const time_t moment = unix_time(julian_date);
    if (!localtime_r(&moment, &clock) || !strftime(text, ZONE_TEXT_SIZE, "%z", &clock))
        text[0] = '\0';
    const char sign = text[0] == '-' ? '-' : '+';
    const int digits = abs((int)strtol(text, NULL, 10)), hours = digits / 100 % 100,
              minutes = digits % 100;
    snprintf(text, ZONE_TEXT_SIZE, "%c%02d:%02d", sign, hours, minutes);
    return (sign == '-' ? -1 : 1) * (hours + minutes / 60.0) / 24;
}

static void set_date(chiaro *engine, double julian_date)
{
    char zone[ZONE_TEXT_SIZE] = "", day[24], text[48];
    const double longitude = chiaro_get_number(engine, "/position/longitude-deg");
    const double ahead =
        has_zone(engine) ? zone_offset(julian_date, zone) : remainder(longitude, 360) / 360;
    const time_t moment = unix_time(julian_date + ahead);
    struct tm clock;
    if (!gmtime_r(&moment, &clock) || abs(clock.tm_year + 1900) > 9999)
        return;
    const int year = clock.tm_year + 1900;
    strftime(day, sizeof day, "%m-%dT%H:%M", &clock);
    snprintf(text, sizeof text, "%s%04d-%s%s", year < 0 ? "-" : "", abs(year), day, zone);
    chiaro_set_string(engine, "/rendering/sun/date", text);
}

static double present(void)
{
    return julian_date_of_1970 + (double)time(NULL) / seconds_per_day;
}

void calendar_open(chiaro *engine)
{
    if (has_zone(engine)) {
        setenv("TZ", chiaro_get_string(engine, "/position/time-zone"), true);
        tzset();
    }
}

void calendar_step(chiaro *engine, double days)
{
    const double date = chiaro_julian_date(engine);
    set_date(engine, (isnan(date) ? present() : date) + days);
}

void calendar_set_to_now(chiaro *engine)
{
    set_date(engine, present());
}
