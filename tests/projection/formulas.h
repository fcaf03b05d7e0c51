/* Where each projection puts a direction. The shaders hold only the inverse formulas. */
#pragma once

#include "support/studio.h"

typedef enum projection {
    PERSPECTIVE,
    EQUAL_AREA,
    STEREOGRAPHIC,
    FISHEYE,
    HAMMER,
    CYLINDER,
    MERCATOR,
    ORTHOGRAPHIC,
    PROJECTION_COUNT
} projection;

static const char *const projection_names[PROJECTION_COUNT] = { "perspective",   "equal-area",
                                                                "stereographic", "fisheye",
                                                                "hammer",        "cylinder",
                                                                "mercator",      "orthographic" };

/* `way` is a unit vector in eye space. */
static inline dvec3 on_plane(projection kind, dvec3 way)
{
    const double angle = acos(-way.z), longitude = atan2(way.x, -way.z), latitude = asin(way.y);
    const dvec3 across = XYZ(way.x, way.y, 0);
    switch (kind) {
    case PERSPECTIVE:
        return dvec3_scale(across, -1 / way.z);
    case EQUAL_AREA:
        return dvec3_scale(across, sqrt(2 / (1 - way.z)));
    case STEREOGRAPHIC:
        return dvec3_scale(across, 2 / (1 - way.z));
    case FISHEYE:
        return dvec3_scale(dvec3_unit(across), angle);
    case HAMMER:
        return dvec3_scale(XYZ(2 * cos(latitude) * sin(longitude / 2), way.y, 0),
                           sqrt(2 / (1 + cos(latitude) * cos(longitude / 2))));
    case CYLINDER:
        return XYZ(longitude, latitude, 0);
    case MERCATOR:
        return XYZ(longitude, atanh(way.y), 0);
    default:
        return across;
    }
}

static inline double plane_radius(projection kind, double fov_deg)
{
    const double angle = fov_deg / 2 * RADIANS_PER_DEGREE;
    if (kind == HAMMER || kind == MERCATOR)
        return angle;
    if (kind == EQUAL_AREA)
        return 2 * sin(angle / 2);
    return on_plane(kind, XYZ(sin(angle), 0, -cos(angle))).x;
}

/* In pixels from the bottom left corner. */
static inline dvec3 in_picture(const studio *lab, projection kind, double fov_deg, dvec3 point)
{
    const double scale = dmin(lab->width, lab->height) / (2 * plane_radius(kind, fov_deg));
    return dvec3_add(XYZ(lab->width / 2.0, lab->height / 2.0, 0), dvec3_scale(point, scale));
}
