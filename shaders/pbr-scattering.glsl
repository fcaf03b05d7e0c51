// The Earth's air, in kilometres.

#include "pbr-math.glsl"

const float GROUND_RADIUS = 6360.0;
const float SUN_LUX = 128000.0;
const vec3 RAYLEIGH = vec3(5.802e-3, 13.558e-3, 33.1e-3);
const float MIE = 8e-3;
const vec2 SCALE_HEIGHTS = vec2(8.0, 1.2); // Rayleigh, Mie
const vec3 OZONE = vec3(0.65e-3, 1.881e-3, 0.085e-3) * 15.0; // straight up through its layer
const float OZONE_RADIUS = GROUND_RADIUS + 25.0;

vec2 densities_at(float radius)
{
    return exp((GROUND_RADIUS - radius) / SCALE_HEIGHTS);
}

// The air along a ray to space, as kilometres at the ground's density: a fit to Chapman's function.
vec2 air_columns(float radius, float cos_zenith)
{
    vec2 level = sqrt(0.5 * PI * radius / SCALE_HEIGHTS);
    vec2 rising = densities_at(radius) * level / ((level - 1.0) * abs(cos_zenith) + 1.0);
    float lowest = max(radius * sqrt(1.0 - cos_zenith * cos_zenith), GROUND_RADIUS - 20.0);
    return SCALE_HEIGHTS * (cos_zenith < 0.0 ? 2.0 * level * densities_at(lowest) - rising : rising);
}

// In lux. It fades as the ground hides the sun.
vec3 sunlight_at(float radius, float cos_zenith)
{
    vec2 columns = air_columns(radius, cos_zenith);
    float slant = inversesqrt(max(1.0 - square(radius / OZONE_RADIUS) * (1.0 - square(cos_zenith)),
                                  0.004));
    float horizon = -sqrt(max(1.0 - square(GROUND_RADIUS / radius), 0.0));
    return SUN_LUX * smoothstep(0.0, 0.01, cos_zenith - horizon)
           * exp(-RAYLEIGH * columns.x - 1.11 * MIE * columns.y - OZONE * slant);
}
