/* Rembrandt's lighting equations, in the world and in doubles. */
#pragma once

#include "support/snippets.h"

#define UP XYZ(0, 0, 1)

static inline dvec3 tinted(dvec3 a, dvec3 b)
{
    return RGB(a.x * b.x, a.y * b.y, a.z * b.z);
}

static inline dvec3 mixed(dvec3 a, dvec3 b, double share)
{
    return dvec3_add(dvec3_scale(a, 1 - share), dvec3_scale(b, share));
}

static inline dvec3 clamped(dvec3 color)
{
    return RGB(dmin(color.x, 1), dmin(color.y, 1), dmin(color.z, 1));
}

static inline double luminance(dvec3 color)
{
    return dvec3_dot(color, RGB(0.3, 0.59, 0.11));
}

static inline double fog_share(double depth, double visibility)
{
    return 1 - pow(0.01, pow(depth / visibility, 2));
}

typedef struct incident_light {
    dvec3 direction; /* toward it */
    dvec3 ambient, diffuse, specular;
} incident_light;

/* What a point of a floor sends to the eye. */
static inline dvec3 reflected(studio *lab, const finish *floor, dvec3 point, incident_light light)
{
    const dvec3 to_eye = dvec3_unit(dvec3_sub(studio_eye(lab), point));
    const dvec3 half = dvec3_unit(dvec3_add(light.direction, to_eye));
    const double facing = dmax(light.direction.z, 0);
    const double gloss = facing > 0 ? pow(half.z, floor->shininess) : 0;
    return dvec3_add(
        tinted(floor->diffuse, dvec3_add(light.ambient, dvec3_scale(light.diffuse, facing))),
        dvec3_scale(light.specular, luminance(floor->specular) * gloss));
}

/* A grid on the floor, each point at the centre of its pixel. */
enum { FLOOR_POINT_COUNT = 63 };

static inline dvec3 floor_point(studio *lab, int index)
{
    const int column = index % 9 - 4, row = index / 9 - 3;
    return studio_snap(lab, XYZ(column, row, 0), UP);
}
