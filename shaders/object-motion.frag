#version 450 core

#include "gbuffer-functions.frag"
#include "velocity.glsl"

uniform sampler2D depth_tex;

in vec3 before;
out vec4 velocity;

void main()
{
    // Only where this is the surface that was drawn, which also leaves out its holes.
    vec3 stored = texelFetch(depth_tex, ivec2(gl_FragCoord.xy), 0).rgb;
    float depth = -position(vec3(0.0, 0.0, -1.0), stored).z;
    float tolerance = min(0.002 + 2e-6 * depth, 0.05);
    if (!(abs(depth * gl_FragCoord.w - 1.0) < tolerance))
        discard;
    velocity = velocity_encode(vec4(before, 1.0), gl_FragCoord.w);
}
