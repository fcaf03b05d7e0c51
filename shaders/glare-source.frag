#version 450 core
// What blooms in a block of 4 x 4 pixels: their emission or their light above the threshold.

#include "finite.glsl"
#include "glow.glsl"

const float BRIGHTEST = 16.0; // or a single glint would flash across the picture

uniform sampler2D picture_tex;
uniform sampler2D color_tex;
uniform sampler2D spec_emis_tex;
uniform float exposure;
uniform float threshold;

in vec2 uv;
out vec4 glare;

vec3 glare_of(ivec2 place)
{
    vec3 light = texelFetch(picture_tex, place, 0).rgb;
    vec4 spec_emis = texelFetch(spec_emis_tex, place, 0);
    light = is_finite(light) ? clamp(exposure * light, 0.0, BRIGHTEST) : vec3(0.0);
    float peak = max(max(light.r, light.g), max(light.b, 1e-4));
    // No more than shows, since something may be in front of it.
    vec3 emitted = min(light, exposure * spec_emis.b * texelFetch(color_tex, place, 0).rgb);
    return max(emitted, light * (1.0 - threshold / peak)) * glow_decode(spec_emis.a);
}

void main()
{
    ivec2 size = textureSize(picture_tex, 0);
    ivec2 corner = max(ivec2(uv * vec2(size) - 1.5), 0);
    vec3 sum = vec3(0.0);
    for (int i = 0; i < 16; i++)
        sum += glare_of(min(corner + ivec2(i & 3, i >> 2), size - 1));
    glare = vec4(sum / 16.0, 1.0);
}
