#version 450 core
// Walks along the longest streak nearby. Each point on it mixes with this pixel if the nearer of the
// two moves far enough, so a moving object blurs past its outline and a still one in front stays sharp.

#include "finite.glsl"
#include "streak.glsl"

const float PIXELS_PER_TAP = 2.0;

uniform sampler2D picture_tex;
uniform sampler2D tiles_tex;

in vec2 uv;
out vec4 color;

void main()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec3 own_light = made_finite(texelFetch(picture_tex, pixel, 0).rgb);
    vec3 own = texelFetch(velocity_tex, pixel, 0).xyz;
    vec2 own_streak = streak_of(own.xy);
    vec2 longest = clamped_texel(tiles_tex, ivec2(uv * vec2(textureSize(tiles_tex, 0)))).xy;
    // Its own direction is better where it is nearly as fast, since that has no tiles in it.
    vec2 streak = length(own_streak) > 0.7 * length(longest) ? own_streak : longest;

    float reach = length(streak);
    int taps = 2 * int(reach / PIXELS_PER_TAP + 0.75) + 1;
    float dither = fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403)));
    vec3 sum = vec3(0.0);
    for (int i = 0; i < taps; i++) {
        float along = 2.0 * (float(i) + dither) / float(taps) - 1.0;
        ivec2 place = ivec2(floor(gl_FragCoord.xy + along * streak));
        vec3 light = clamped_texel(picture_tex, place).rgb;
        vec3 other = clamped_texel(velocity_tex, place).xyz;
        vec2 nearer = other.z > own.z ? streak_of(other.xy) : own_streak;
        bool mixes = length(nearer) >= abs(along) * reach && is_finite(light);
        sum += mixes ? max(light, 0.0) : own_light;
    }
    color = vec4(sum / float(taps), 1.0);
}
