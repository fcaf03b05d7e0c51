/* Where the sun and the moon stand, for a time and a place on Earth. */
#pragma once

#include "base/dmath.h"

#define JULIAN_DATE_OF_DAY_0 2451545.0

enum { DATE_TEXT_SIZE = 32 };

typedef struct sky_position {
    double azimuth_deg; /* from north through east */
    double elevation_deg;
} sky_position;

typedef struct observer {
    double days; /* since noon UTC on 1 January 2000 */
    double latitude_deg, longitude_deg;
} observer;

/* Reads [-]YYYY-MM-DD[Thh:mm[:ss[.s]][Z|+hh[:mm]|-hh[:mm]]] as an observer's `days`. A time with no
 * zone is mean solar time at that longitude, and a date alone is its noon. Returns NULL, or what
 * is wrong. */
const char *sun_read_date(const char *text, double longitude_deg, double *days);

/* In UTC, to the second. False if the year has more than four digits. */
bool sun_write_date(char text[DATE_TEXT_SIZE], double days);

/* Short series with no refraction, meant for a century or two around 2000: the sun is good to a
 * fraction of its width, the moon to about its width. */
sky_position sun_position(const observer *from);
sky_position moon_position(const observer *from);

/* A unit vector in the world: x east, y north, z up. */
dvec3 sky_direction(sky_position position);
