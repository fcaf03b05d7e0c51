#version 450 core
// Brings exposed light into the range of the screen with Khronos PBR Neutral, and encodes it as sRGB.

#include "finite.glsl"
#include "pbr-color.glsl"

const float KNEE = 0.76;
const float DESATURATION = 0.15;

uniform sampler2D picture_tex;

in vec2 uv;
out vec4 color;

vec3 neutral(vec3 light)
{
    // Takes away what a dielectric's coat reflects, so that its base colour shows as it was given.
    float darkest = min(min(light.r, light.g), min(light.b, 0.08));
    light -= darkest - darkest * darkest / 0.16;

    float peak = max(brightest(light), KNEE);
    float shown = 1.0 - (1.0 - KNEE) * (1.0 - KNEE) / (peak + 1.0 - 2.0 * KNEE);
    return mix(vec3(shown), light * (shown / peak), 1.0 / (DESATURATION * (peak - shown) + 1.0));
}

void main()
{
    vec3 light = made_finite(textureLod(picture_tex, uv, 0.0).rgb);
    color = vec4(linear_to_srgb(neutral(light)), 1.0);
}
