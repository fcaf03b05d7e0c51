#version 450
// Works out all that is the same across the sky. It goes to sky.frag as flat values, which llvmpipe
// reads several times faster than uniforms.

#define main place_fullscreen_vertex
#include "fullscreen.vert"
#undef main

uniform mat4 fg_ViewMatrixInverse;
uniform vec3 chiaro_SunDirection, chiaro_MoonDirection;
uniform vec4 fg_SunAmbientColor, fg_SunDiffuseColor, fg_FogColor;
uniform float fg_FogDensity, osg_SimulationTime;

uniform vec3 sky_color, glow_color, cloud_color;
uniform float cloud_cover, cloud_speed, star_brightness, moon_brightness, sea_level;

out vec3 world_ray;
flat out vec3 sun, moon, moon_right, moon_up;
flat out vec3 zenith, horizon, glow, sun_color, ground, cloud_lit, cloud_shade;
flat out float haze_width, cloud_edge, cloud_drift, starlight, moonlight, sea_depth;
flat out vec2 sea_origin;

const float HAZE_HEIGHT_M = 300.0;
const float CLOUD_MAP_WIDTH_M = 5000.0;
const float WAVE_MAP_WIDTH_M = 48.0;
#if SEA
const vec3 GROUND_COLOR = vec3(0.07, 0.3, 0.36);
#else
const vec3 GROUND_COLOR = vec3(0.27, 0.32, 0.38);
#endif

void main()
{
    place_fullscreen_vertex();
    mat3 to_world = mat3(fg_ViewMatrixInverse);
    world_ray = to_world * ray;
    sun = to_world * chiaro_SunDirection;
    moon = to_world * chiaro_MoonDirection;
    moon_right = normalize(vec3(moon.y, 1e-6 - moon.x, 0.0));
    moon_up = cross(moon_right, moon);

    zenith = sky_color;
    horizon = fg_FogColor.rgb;
    glow = glow_color;
    sun_color = fg_SunDiffuseColor.rgb + 0.4 * glow_color;
    ground = GROUND_COLOR * (fg_SunAmbientColor.rgb + fg_SunDiffuseColor.rgb * max(sun.z, 0.0));
    cloud_lit = cloud_color;
    cloud_shade = mix(fg_SunAmbientColor.rgb, fg_FogColor.rgb, 0.4 + 0.5 * max(sun.z, 0.0));

    haze_width = max(fg_FogDensity * HAZE_HEIGHT_M, 1e-4);
    haze_width *= haze_width;
    cloud_edge = 0.8 - 0.7 * cloud_cover;
    cloud_drift = fract(cloud_speed * osg_SimulationTime / CLOUD_MAP_WIDTH_M);
    starlight = star_brightness * smoothstep(0.035, 0.19, -sun.z);
    moonlight = moon_brightness * (1.0 - smoothstep(0.0, 0.25, sun.z));

    vec3 eye = fg_ViewMatrixInverse[3].xyz;
    sea_depth = max(eye.z - sea_level, 0.0) / WAVE_MAP_WIDTH_M;
    sea_origin = fract((eye.xy - 0.3 * osg_SimulationTime) / WAVE_MAP_WIDTH_M);
}
