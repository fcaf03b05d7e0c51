#version 450 core
// Rembrandt's equations light colours as the screen encodes them. So a curve that was made for linear
// light gets their square, and gives its result's root.

#include "finite.glsl"

uniform sampler2D picture_tex;
uniform sampler2D bloom_tex;
uniform float exposure;
uniform float bloom_strength;

in vec2 uv;
out vec4 color;

vec3 tone_curve(vec3 light)
{
#if CURVE_OFF
    return light;
#elif CURVE_SOFT
    // Unchanged below the knee. Each channel fills by itself, so fire goes through gold to white.
    const float KNEE = 0.8;
    const float ROOM = 1.0 - KNEE;
    return min(light, KNEE) + ROOM * (1.0 - exp(min(KNEE - light, 0.0) / ROOM));
#elif CURVE_REINHARD
    return light * inversesqrt(1.0 + light * light);
#elif CURVE_ACES
    // Narkowicz's fit.
    vec3 x = 0.6 * light * light;
    return sqrt(x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14));
#else
#error /sim/rendering/hdr/tone-mapping must be off, soft, reinhard or aces
#endif
}

void main()
{
    vec3 light = texelFetch(picture_tex, ivec2(gl_FragCoord.xy), 0).rgb;
    light = max(exposure, 0.0) * made_finite(light);
#if BLOOM
    light += bloom_strength * texture(bloom_tex, uv).rgb;
#endif
    color = vec4(tone_curve(light), 1.0);
}
