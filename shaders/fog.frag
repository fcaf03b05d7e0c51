#version 450 core

#include "fog.glsl"
#include "gbuffer-read.glsl"

in vec2 uv;
in vec3 ray;
out vec4 color;

void main()
{
    color = vec4(fg_FogColor.rgb, fog_amount(read_surface(uv, ray).position));
}
