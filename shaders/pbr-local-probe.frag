#version 450 core
// Blurs what one of the scene's probes sees into its row.

#include "pbr-probe-filter.glsl"

uniform samplerCube chiaro_Cube;

in vec2 uv;
out vec4 color;

vec4 light_within(vec3 direction, float solid_angle)
{
    float texels = 6.0 * square(float(textureSize(chiaro_Cube, 0).x));
    return textureLod(chiaro_Cube, direction, 0.5 * log2(solid_angle * texels / (4.0 * PI)) + 0.5);
}

void main()
{
    ProbeTexel texel = probe_texel(uv, 2.0);
    color = texel.samples > 0 ? blurred(texel.direction, texel.alpha, texel.samples)
                              : textureLod(chiaro_Cube, texel.direction, 0.5);
}
