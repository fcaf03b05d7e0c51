#version 450 core
// The mean of four texels along one axis, less those of another depth. The two ends count half each.

#include "finite.glsl"

const float DEPTH_TOLERANCE = 0.06;

uniform sampler2D source_tex;
uniform vec2 direction;

out vec2 openness;

// The openness of a texel times its weight, and that weight.
vec2 tap(int steps, float weight, float nearness)
{
    vec2 other = clamped_texel(source_tex, ivec2(gl_FragCoord.xy) + steps * ivec2(direction)).rg;
    bool is_alike = abs(other.g - nearness) <= DEPTH_TOLERANCE * nearness;
    return is_alike ? weight * vec2(other.r, 1.0) : vec2(0.0);
}

void main()
{
    vec2 own = texelFetch(source_tex, ivec2(gl_FragCoord.xy), 0).rg;
    vec2 sum = vec2(own.r, 1.0) + tap(-2, 0.5, own.g) + tap(-1, 1.0, own.g) + tap(1, 1.0, own.g)
               + tap(2, 0.5, own.g);
    openness = vec2(sum.x / sum.y, own.g);
}
