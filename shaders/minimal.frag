#version 450 core
// The least that lights a G-buffer: ambient light and the sun, over a plain sky.

#include "gbuffer-functions.frag"

layout(binding = 0) uniform sampler2D depth_tex;
layout(binding = 1) uniform sampler2D normal_tex;
layout(binding = 2) uniform sampler2D color_tex;

uniform vec3 chiaro_SunDirection; // in eye space, as the normals are
uniform vec4 fg_SunAmbientColor;
uniform vec4 fg_SunDiffuseColor;
uniform vec4 fg_FogColor;

out vec4 color;

void main()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec3 normal = normal_decode(texelFetch(normal_tex, pixel, 0).xy);
    float facing = max(dot(normal, chiaro_SunDirection), 0.0);
    vec3 light = fg_SunAmbientColor.rgb + facing * fg_SunDiffuseColor.rgb;
    bool is_sky = texelFetch(depth_tex, pixel, 0).r == 1.0;
    color = vec4(is_sky ? fg_FogColor.rgb : light * texelFetch(color_tex, pixel, 0).rgb, 1.0);
}
