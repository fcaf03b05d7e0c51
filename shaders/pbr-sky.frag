#version 450 core
// The surroundings and the sun's disc, exposed.

#include "pbr-surroundings.glsl"

const float SUN_RADIUS = 0.009; // in radians: twice life size, and dimmed to match
const float BRIGHTEST = 60000.0; // that a half float holds

uniform float osg_SimulationTime;

in vec3 world_ray;
flat in vec4 meter;
flat in vec3 sunlit, skylit;
out vec4 color;

void main()
{
    vec3 direction = normalize(world_ray);
#if UNIFORM_LIGHT || MAPPED_LIGHT
    vec3 light = surroundings(direction, length(dFdy(direction)), 0.0).rgb;
#else
    vec4 sky = clouded_sky(direction, osg_SimulationTime, sunlit, skylit);
    float disc = step(distance(direction, fg_SunDirection), SUN_RADIUS)
                 * float(atmosphere_is_open(observer(), direction));
    vec3 light = sky.rgb + meter.rgb * (disc * square(square(sky.a)) / (PI * square(SUN_RADIUS)));
#endif
    color = vec4(min(light * meter.a, BRIGHTEST), 1.0);
}
