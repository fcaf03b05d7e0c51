#version 450 core

#include "gbuffer-read.glsl"
#include "velocity.glsl"

in vec2 uv;
in vec3 ray;
out vec4 velocity;

void main()
{
    vec3 point = position(ray, nearest_texel(depth_tex, uv).rgb);
    // A surface that is drawn after the lighting has a depth, but no mask.
    bool is_sky = nearest_texel(spec_emis_tex, uv).a < 0.1 && !(point.z > 0.5 * fg_Planes.x);
    velocity = velocity_encode(is_sky ? vec4(ray, 0.0) : vec4(point, 1.0),
                               is_sky ? 0.0 : -1.0 / point.z);
}
