/* An atmosphere in double precision, integrated by brute force. Lengths are in kilometres, from the
 * planet's centre, and each `air` is for one colour. */
#pragma once

#include "base/dmath.h"

#include <stdint.h>

typedef struct air {
    double radius, height;
    double rayleigh, mie, mie_absorption, ozone; /* per 1000 km */
} air;

static inline air earth(int channel)
{
    static const double rayleigh[] = { 5.802, 13.558, 33.1 }, ozone[] = { 0.65, 1.881, 0.085 };
    return (air){ 6360, 100, rayleigh[channel], 3.996, 0.444, ozone[channel] };
}

static inline dvec3 along(dvec3 start, dvec3 direction, double length)
{
    return dvec3_add(start, dvec3_scale(direction, length));
}

/* The scattering by gas in x and by dust in y, and the extinction in z. */
static inline dvec3 coefficients(const air *sky, dvec3 point)
{
    const double height = dvec3_length(point) - sky->radius;
    const double gas = sky->rayleigh * exp(-height / 8), dust = exp(-height / 1.2);
    const double absorbed =
        sky->mie_absorption * dust + sky->ozone * dmax(0, 1 - fabs(height - 25) / 15);
    return dvec3_scale((dvec3){ gas, sky->mie * dust, gas + sky->mie * dust + absorbed }, 1e-3);
}

/* To the ground or out of the air; 0 if it meets neither. */
static inline double ray_length(const air *sky, dvec3 start, dvec3 direction, bool *meets_ground)
{
    const double nearest = -dvec3_dot(start, direction);
    const double miss = dvec3_dot(start, start) - nearest * nearest;
    const double top = sky->radius + sky->height;
    *meets_ground = nearest > 0 && miss < sky->radius * sky->radius;
    if (*meets_ground)
        return nearest - sqrt(sky->radius * sky->radius - miss);
    return miss < top * top ? dmax(nearest + sqrt(top * top - miss), 0) : 0;
}

static inline double transmitted(const air *sky, dvec3 start, dvec3 direction, double length,
                                 int steps)
{
    double depth = 0;
    for (int i = 0; i < steps; i++)
        depth += coefficients(sky, along(start, direction, (i + 0.5) * length / steps)).z;
    return exp(-depth * length / steps);
}

static inline double sun_share(const air *sky, dvec3 point, dvec3 sun, int steps)
{
    bool is_hidden;
    const double length = ray_length(sky, point, sun, &is_hidden);
    return is_hidden ? 0 : transmitted(sky, point, sun, length, steps);
}

static inline double rayleigh_phase(double cosine)
{
    return 3 * (1 + cosine * cosine) / (16 * M_PI);
}

/* The radiance of light that is scattered once along a stretch of a ray, for a sun of 1 lux. */
static inline double scattered_once(const air *sky, dvec3 eye, dvec3 view, double length, dvec3 sun)
{
    enum { STEPS = 2000, SUN_STEPS = 300 };
    const double g = 0.8, cosine = dvec3_dot(view, sun), step = length / STEPS;
    const double mie_phase = 2 * rayleigh_phase(cosine) * (1 - g * g) /
                             ((2 + g * g) * pow(1 + g * g - 2 * g * cosine, 1.5));
    double sum = 0, depth = 0;
    for (int i = 0; i < STEPS; i++) {
        const dvec3 point = along(eye, view, (i + 0.5) * step), here = coefficients(sky, point);
        sum += exp(-depth - here.z * step / 2) * sun_share(sky, point, sun, SUN_STEPS) *
               (here.x * rayleigh_phase(cosine) + here.y * mie_phase);
        depth += here.z * step;
    }
    return sum * step;
}

static inline double chance(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return ((double)(*seed >> 32) + 0.5) / 4294967296.0;
}

/* One random path through pure gas over black ground. Their mean is the radiance after any number
 * of bounces. Collisions are drawn as in the densest air, and those with no gas are passed over. */
static inline double traced_path(const air *sky, dvec3 point, dvec3 view, dvec3 sun, uint64_t *seed)
{
    const double densest = 1e-3 * sky->rayleigh;
    double sum = 0, weight = 1;
    for (;;) {
        bool meets_ground;
        const double flight = -log(chance(seed)) / densest;
        if (flight >= ray_length(sky, point, view, &meets_ground))
            return sum;
        point = along(point, view, flight);
        if (chance(seed) * densest > coefficients(sky, point).x)
            continue;
        sum += weight * rayleigh_phase(dvec3_dot(view, sun)) * sun_share(sky, point, sun, 40);
        const double z = 2 * chance(seed) - 1, turn = 2 * M_PI * chance(seed);
        const dvec3 next = { sqrt(1 - z * z) * cos(turn), sqrt(1 - z * z) * sin(turn), z };
        weight *= 4 * M_PI * rayleigh_phase(dvec3_dot(view, next));
        view = next;
    }
}
