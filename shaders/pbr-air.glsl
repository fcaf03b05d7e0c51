// All that pbr.xml asks of the atmosphere. effects/pbr-air.xml supplies the table, which
// pipelines/parts/air.xml makes. Directions are unit vectors in the world.

#include "fog.glsl"
#include "pbr-scattering.glsl"

uniform sampler2D sky_table;
uniform vec3 fg_SunDirection;

// In cd/m^2, without the sun's disc. Below the horizon it is the ground's.
vec3 sky_radiance(vec3 direction)
{
    float sunward = dot(direction.xy, fg_SunDirection.xy)
                    * inversesqrt(dot(direction.xy, direction.xy)
                                  * dot(fg_SunDirection.xy, fg_SunDirection.xy) + 1e-12);
    vec2 share = vec2(sqrt(saturate(0.5 - 0.5 * sunward)),
                      0.5 + 0.5 * sign(direction.z) * sqrt(abs(direction.z)));
    return textureLod(sky_table, table_coords(share, vec2(textureSize(sky_table, 0))), 0.0).rgb;
}

// In lux, on a surface that faces the sun at that height in metres.
vec3 sun_illuminance(float height)
{
    return sunlight_at(GROUND_RADIUS + height / 1000.0, fg_SunDirection.z);
}

// What the air before a point in eye space lets through, and the radiance that it adds.
void aerial_perspective(vec3 point, vec3 direction, out vec3 transmittance, out vec3 scattered)
{
    transmittance = vec3(1.0);
    scattered = vec3(0.0);
#if HAZE
    transmittance -= fog_amount(point);
    scattered = fog_amount(point) * sky_radiance(vec3(direction.xy, max(direction.z, 0.0)));
#endif
}
