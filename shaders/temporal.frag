#version 450 core
// The history's alpha counts the frames in it, so a new buffer, which is zero, has no weight.

#include "finite.glsl"

const float FRAMES_AT_REST = 12.0;
const float FRAMES_IN_MOTION = 5.0; // fewer, since each is resampled again

uniform sampler2D picture_tex;
uniform sampler2D history_tex;
uniform sampler2D velocity_tex;
uniform float chiaro_SettlingFrame;

out vec4 history;

struct Neighbourhood {
    vec3 centre, lowest, highest;
    vec2 velocity; // of the nearest, so that an edge moves with its object
};

Neighbourhood look_around(ivec2 pixel)
{
    vec3 lowest = vec3(LARGEST_LIGHT), highest = vec3(0.0);
    vec3 nearest = vec3(0.0, 0.0, -1.0);
    for (int i = 0; i < 9; i++) {
        ivec2 place = pixel + ivec2(i % 3, i / 3) - 1;
        vec3 light = clamped_texel(picture_tex, place).rgb;
        if (is_finite(light)) {
            lowest = min(lowest, max(light, 0.0));
            highest = max(highest, light);
        }
        vec3 velocity = clamped_texel(velocity_tex, place).xyz;
        nearest = velocity.z > nearest.z ? velocity : nearest;
    }
    lowest = min(lowest, highest);
    vec3 centre = texelFetch(picture_tex, pixel, 0).rgb;
    return Neighbourhood(is_finite(centre) ? max(centre, 0.0) : lowest, lowest, highest, nearest.xy);
}

// Catmull-Rom, less its corners, in five taps. A linear filter would blur more with every frame.
vec4 history_at(vec2 place, vec2 size)
{
    vec2 texel = floor(place - 0.5) + 0.5;
    vec2 t = place - texel;
    vec2 before = -0.5 * t * (1.0 - t) * (1.0 - t), after = -0.5 * t * t * (1.0 - t);
    vec2 middle = 1.0 - before - after;
    vec2 between = texel + t * (0.5 + t * (2.0 - 1.5 * t)) / middle;

    vec4 sum = middle.x * middle.y * texture(history_tex, between / size)
               + before.x * middle.y * texture(history_tex, vec2(texel.x - 1.0, between.y) / size)
               + after.x * middle.y * texture(history_tex, vec2(texel.x + 2.0, between.y) / size)
               + before.y * middle.x * texture(history_tex, vec2(between.x, texel.y - 1.0) / size)
               + after.y * middle.x * texture(history_tex, vec2(between.x, texel.y + 2.0) / size);
    return sum / (middle.x + middle.y - middle.x * middle.y);
}

// What is brighter than the screen counts for less, or it would keep its jagged edge.
float weight_of(vec3 light)
{
    return 1.0 / max(max(light.r, light.g), max(light.b, 1.0));
}

void main()
{
    Neighbourhood now = look_around(ivec2(gl_FragCoord.xy));
    vec4 past;
    if (chiaro_SettlingFrame > 0.0) {
        // Nothing moves between the frames of a still, so it is their plain mean.
        past = vec4(texelFetch(history_tex, ivec2(gl_FragCoord.xy), 0).rgb, chiaro_SettlingFrame - 1.0);
    } else {
        vec2 size = vec2(textureSize(history_tex, 0));
        vec2 place = gl_FragCoord.xy - now.velocity;
        past = history_at(place, size);
        // A colour that no neighbour has now belongs to something that has gone.
        past.rgb = clamp(past.rgb, now.lowest, now.highest);
        float limit = mix(FRAMES_AT_REST, FRAMES_IN_MOTION, min(length(now.velocity), 1.0));
        past.a = place == clamp(place, vec2(0.0), size) ? clamp(past.a, 0.0, limit) : 0.0;
    }
    float fresh = weight_of(now.centre);
    float share = fresh / (fresh + past.a * weight_of(past.rgb));
    history = vec4(past.rgb * (1.0 - share) + now.centre * share, past.a + 1.0);
}
