#version 450 core
// The surroundings on a cylinder whose texels are of equal area, so that its mipmaps lose no light.

#include "pbr-surroundings.glsl"

uniform vec2 chiaro_TargetSize;

in vec2 uv;
out vec4 color;

void main()
{
    vec3 sum = vec3(0.0);
    for (int i = 0; i < MAPPED_LIGHT * 15 + 1; i++) {
        vec2 place = uv + MAPPED_LIGHT * (vec2(i % 4, i / 4) - 1.5) / (4.0 * chiaro_TargetSize);
        sum += surroundings(from_polar(2.0 * place.y - 1.0, place.x), 2.0 / chiaro_TargetSize.x,
                            0.0).rgb;
    }
    color = vec4(sum / float(MAPPED_LIGHT * 15 + 1), 1.0);
}
