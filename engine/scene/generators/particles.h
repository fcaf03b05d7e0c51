/* What a <particlesystem> says. */
#pragma once

#include "scene/animations/driver.h"
#include "scene/generators/generator.h"

enum { PARTICLE_SIZE = 4, PARTICLE_CHANNELS }; /* after red, green, blue and alpha */

typedef enum placer_kind { PLACER_POINT, PLACER_SECTOR, PLACER_SEGMENTS } placer_kind;

typedef struct particle_system {
    generator base;
    const expression *condition;
    bool is_local, is_billboard;
    size_t *emitter_count; /* of the whole scene, whose emitters share a budget */

    placer_kind placer;
    span sector_radius, sector_angle;
    ARRAY(dvec3) corners;
    double path_length;

    driver rate, life, speed;
    double speed_spread;
    span theta, phi, spin; /* in radians */
    driver first[PARTICLE_CHANNELS], last[PARTICLE_CHANNELS];

    /* Its acceleration is down * z - (linear_drag + square_drag * |v|) * v, for v in the fluid. */
    double down, linear_drag, square_drag;
    const prop *wind_heading, *wind_speed; /* NULL if it ignores the wind */
} particle_system;

void *particles_start(const generator *self, arena *memory, uint64_t seed);
bool particles_update(void *state, const dmat4 *world, const scene_moment *moment, generated *out);
