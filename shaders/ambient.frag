#version 450 core

#include "gbuffer-read.glsl"

uniform vec4 fg_SunAmbientColor;
uniform sampler2D occlusion_tex;
uniform float occlusion_strength;

in vec2 uv;
in vec3 ray;
out vec4 color;

void main()
{
    vec3 light = fg_SunAmbientColor.rgb;
#if OCCLUSION
    light *= mix(1.0, texture(occlusion_tex, uv).r, occlusion_strength);
#endif
    color = vec4(read_surface(uv, ray).color * light, 1.0);
}
