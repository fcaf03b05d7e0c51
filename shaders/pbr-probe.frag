#version 450 core
// Blurs the surroundings into the tiles of a probe.

#include "pbr-probe-filter.glsl"
#include "pbr-surroundings.glsl"

uniform sampler2D environment_tex;

in vec2 uv;
out vec4 color;

vec4 light_within(vec3 direction, float solid_angle)
{
    vec2 size = vec2(textureSize(environment_tex, 0));
    vec2 coords = vec2(fract(atan(direction.y, direction.x + 1e-20) / (2.0 * PI)),
                       0.5 + 0.5 * direction.z);
    float level = 0.5 * log2(solid_angle * size.x * size.y / (4.0 * PI));
    return textureLod(environment_tex, coords, level + 0.5);
}

void main()
{
    ProbeTexel texel = probe_texel(uv, 1.0);
    color = texel.samples > 0 ? blurred(texel.direction, texel.alpha, texel.samples)
                              : vec4(surroundings(texel.direction, PI / PROBE_SIZE.y, 0.0).rgb, 1.0);
}
