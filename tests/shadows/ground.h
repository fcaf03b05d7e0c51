/* Reads shadows off white ground. */
#pragma once

#include "support/studio.h"

#define FINE "shadows/two-sided=true shadows/cascade-blend=0.1"

static const finish white = { .diffuse = { 1, 1, 1 } };

/* From straight above, with north up. */
static inline void look_down(studio *lab, double x, double y, double height)
{
    studio_set(lab,
               "/camera/x-m=%.17g /camera/y-m=%.17g /camera/z-m=%.17g /camera/heading-deg=0 "
               "/camera/pitch-deg=-90",
               x, y, height);
}

/* So bright that level ground in the open is nearly white. */
static inline void place_sun(studio *lab, double azimuth_deg, double elevation_deg)
{
    const dvec3 sun = studio_sun(lab, azimuth_deg, elevation_deg);
    studio_light(lab, GREY(0), GREY(0.9 / sun.z), GREY(0));
}

static inline double light_at(studio *lab, dvec3 point)
{
    return studio_at(lab, "picture", point).g;
}

typedef struct shadow_edge {
    double distance; /* of its middle, from the dark end */
    double width;    /* of the disc that would blur a sharp edge as much */
} shadow_edge;

/* Light rises across an edge like a cumulative distribution, whose mean and variance this takes.
 * A disc's variance along a line is a sixteenth of its squared width. */
static inline shadow_edge measure_edge(studio *lab, dvec3 dark, dvec3 lit)
{
    enum { SAMPLES = 2000 };
    const dvec3 way = dvec3_sub(lit, dark);
    const double full = light_at(lab, lit), step = dvec3_length(way) / SAMPLES;
    assert_true(full > 0.5);
    assert_near(light_at(lab, dark), 0, 0.01);
    double mean = 0, mean_square = 0;
    for (int i = 0; i < SAMPLES; i++) {
        const double shade =
            1 - light_at(lab, dvec3_add(dark, dvec3_scale(way, (i + 0.5) / SAMPLES))) / full;
        mean += shade * step;
        mean_square += 2 * (i + 0.5) * step * shade * step;
    }
    return (shadow_edge){ mean, 4 * sqrt(dmax(mean_square - mean * mean, 0)) };
}

/* A roof over all that is west of x = 0. With the sun in the north, that is its shadow's edge. */
static inline void add_roof(studio *lab, double height)
{
    studio_quad(lab, XYZ(-200, 0, height), XYZ(0, 200, 0), XYZ(200, 0, 0), white);
}

static inline shadow_edge roof_edge(studio *lab, double y, double reach)
{
    shadow_edge edge = measure_edge(lab, XYZ(-reach, y, 0), XYZ(reach, y, 0));
    edge.distance -= reach;
    return edge;
}
