#include "stages/cascade.h"

#define SUN_DISTANCE 10000.0

/* The share of a cascade that filters may read beyond the point that they shade. */
#define FILTER_MARGIN 0.02

typedef struct sphere {
    dvec3 centre;
    double radius;
} sphere;

dmat4 cascade_axes(dvec3 toward_sun)
{
    const dvec3 up = fabs(toward_sun.z) < 0.9999 ? (dvec3){ 0, 0, 1 } : (dvec3){ 0, 1, 0 };
    return dmat4_look((dvec3){ 0, 0, 0 }, dvec3_scale(toward_sun, -1), up);
}

/* Corners 0 to 7 of a slice of the view, in eye space. */
static dvec3 corner_of(const view *seen, double near, double far, unsigned corner)
{
    const dvec3 ray = { corner & 1U ? seen->tan_x : -seen->tan_x,
                        corner & 2U ? seen->tan_y : -seen->tan_y, -1 };
    return dvec3_scale(ray, corner & 4U ? far : near);
}

/* Grown from corner to corner in Rembrandt's order, which gives its texel size. */
static sphere bounding_sphere(const view *seen, double near, double far)
{
    static const unsigned order[] = { 7, 4, 3 };
    sphere ball = { corner_of(seen, near, far, 0), 0 };
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        const dvec3 way = dvec3_sub(corner_of(seen, near, far, order[i]), ball.centre);
        const double growth = dmax(dvec3_length(way) - ball.radius, 0) / 2;
        ball.centre = dvec3_add(ball.centre, dvec3_scale(dvec3_unit(way), growth));
        ball.radius += growth;
    }
    return ball;
}

static bool is_as_fine(const cascade *fitted, double radius)
{
    return fabs(fitted->radius - radius) <= 1e-9 * radius;
}

cascade cascade_fit(const view *seen, double near, double far, const dmat4 *to_light,
                    const cascade *previous, int texels)
{
    const sphere ball = bounding_sphere(seen, near, far);
    cascade fitted = { *to_light, dmat4_point(to_light, dmat4_point(&seen->to_world, ball.centre)),
                       ball.radius };
    if (previous && is_as_fine(previous, ball.radius)) {
        const double texel = 2 * ball.radius / texels;
        fitted.centre.x -= remainder(fitted.centre.x - previous->centre.x, texel);
        fitted.centre.y -= remainder(fitted.centre.y - previous->centre.y, texel);
    }
    return fitted;
}

bool cascade_covers(const cascade *fitted, const view *seen, double near, double far, int texels)
{
    const cascade fresh = cascade_fit(seen, near, far, &fitted->to_light, NULL, texels);
    if (!is_as_fine(fitted, fresh.radius) || fabs(fresh.centre.z - fitted->centre.z) > fresh.radius)
        return false;
    const dmat4 eye_to_light = dmat4_mul(&fitted->to_light, &seen->to_world);
    for (unsigned corner = 0; corner < 8; corner++) {
        const dvec3 point = dmat4_point(&eye_to_light, corner_of(seen, near, far, corner));
        const dvec3 old = dvec3_sub(point, fitted->centre), now = dvec3_sub(point, fresh.centre);
        const double room = (1 - FILTER_MARGIN) * fitted->radius, texel = 2 * fresh.radius / texels;
        /* A corner that a fresh cascade would hardly hold is not asked to be held better. */
        if (fabs(old.x) > dmax(room, fabs(now.x) + texel) ||
            fabs(old.y) > dmax(room, fabs(now.y) + texel))
            return false;
    }
    return true;
}

dmat4 cascade_view(const cascade *fitted)
{
    const dmat4 shift = dmat4_translation(
        (dvec3){ -fitted->centre.x, -fitted->centre.y, -fitted->centre.z - SUN_DISTANCE });
    return dmat4_mul(&shift, &fitted->to_light);
}

dmat4 cascade_projection(const cascade *fitted)
{
    dmat4 projection =
        dmat4_scaling((dvec3){ 1 / fitted->radius, 1 / fitted->radius, -2 / (CASCADE_DEPTH - 1) });
    projection.m[3][2] = -(CASCADE_DEPTH + 1) / (CASCADE_DEPTH - 1);
    return projection;
}

/* Open toward the sun. Nothing beyond the far side of the slice can shade it. */
frustum cascade_frustum(const cascade *fitted)
{
    const dmat4 to_world = dmat4_inverse(&fitted->to_light);
    static const dvec3 normals[] = {
        { 1, 0, 0 }, { -1, 0, 0 }, { 0, 1, 0 }, { 0, -1, 0 }, { 0, 0, 1 }
    };
    frustum volume = { .count = COUNT_OF(normals) };
    for (int i = 0; i < volume.count; i++) {
        const double reach = normals[i].z > 0 ? 2.5 * fitted->radius : fitted->radius;
        volume.planes[i] = (dplane){ dmat4_direction(&to_world, normals[i]),
                                     reach - dvec3_dot(normals[i], fitted->centre) };
    }
    return volume;
}
