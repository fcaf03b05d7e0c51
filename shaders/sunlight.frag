#version 450 core
// The sun's light, and what a surface gives off by itself.

#include "gbuffer-read.glsl"
#include "sunlight.glsl"

in vec2 uv;
in vec3 ray;
out vec4 color;

void main()
{
    Surface surface = read_surface(uv, ray);
    color = vec4(surface.emission * surface.color, 1.0);
#if SUN
    color.rgb += sunlight(surface);
#endif
}
