#version 450 core
// The clear sky from the ground, as sky_radiance() in pbr-air.glsl reads it. Sunlight is scattered
// once; an even glow stands for the further bounces.

#include "pbr-scattering.glsl"

const int STEPS = 24;
const float TOP_RADIUS = GROUND_RADIUS + 60.0;
const float MIE_G = 0.8;
const vec3 GROUND_ALBEDO = vec3(0.17, 0.16, 0.14);
const vec3 NIGHT_SKY = vec3(0.05, 0.08, 0.18); // as under a bright moon

uniform vec3 fg_SunDirection;
uniform vec2 chiaro_TargetSize;

out vec4 color;

vec3 scattered_along(vec3 view, vec3 sun)
{
    float cosine = dot(view, sun);
    float rayleigh_phase = 3.0 * (1.0 + cosine * cosine) / (16.0 * PI);
    float mie_phase = 2.0 * rayleigh_phase * (1.0 - square(MIE_G)) / (2.0 + square(MIE_G))
                      * pow(1.0 + square(MIE_G) - 2.0 * MIE_G * cosine, -1.5);
    float rise = GROUND_RADIUS * view.z;
    float reach = sqrt(square(rise) + square(TOP_RADIUS) - square(GROUND_RADIUS)) - rise;
    vec3 glow = sunlight_at(GROUND_RADIUS + 30.0, sun.z) * (RAYLEIGH / RAYLEIGH.b + 0.3)
                * 0.03 * (0.15 + max(sun.z, -0.1));

    vec3 sum = vec3(0.0), transmittance = vec3(1.0);
    for (int i = 0; i < STEPS; i++) {
        float middle = (float(i) + 0.5) / float(STEPS);
        vec3 point = vec3(0.0, 0.0, GROUND_RADIUS) + view * reach * square(middle);
        vec2 density = densities_at(length(point));
        vec3 rayleigh = RAYLEIGH * density.x;
        float mie = MIE * density.y;
        vec3 source = (rayleigh * rayleigh_phase + mie * mie_phase)
                      * sunlight_at(length(point), dot(normalize(point), sun))
                      + (rayleigh + mie) * glow;
        vec3 extinction = rayleigh + 1.11 * mie;
        vec3 passed = exp(-extinction * reach * 2.0 * middle / float(STEPS));
        sum += transmittance * source * (1.0 - passed) / extinction;
        transmittance *= passed;
    }
    return sum + NIGHT_SKY;
}

void main()
{
    vec2 share = floor(gl_FragCoord.xy) / (chiaro_TargetSize - 1.0);
    float height = (2.0 * share.y - 1.0) * abs(2.0 * share.y - 1.0);
    vec3 sun = from_polar(fg_SunDirection.z, 0.0);
    vec3 sky = scattered_along(from_polar(max(height, 0.0), asin(share.x) / PI), sun);

    vec3 skylight = scattered_along(from_polar(0.4, 0.25), sun);
    vec3 ground = GROUND_ALBEDO * (sunlight_at(GROUND_RADIUS, sun.z) * sun.z / PI + skylight);
    color = vec4(mix(ground, sky, exp(25.0 * min(height, 0.0))), 1.0);
}
