#version 450 core

#include "binned-lamps.glsl"
#include "gbuffer-read.glsl"

in vec2 uv;
in vec3 ray;
out vec4 color;

void main()
{
    color = vec4(binned_lamps(read_surface(uv, ray), uv), 1.0);
}
