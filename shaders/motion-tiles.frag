#version 450 core
// The longest streak that can reach a tile of 16 x 16 pixels.

#include "finite.glsl"
#include "streak.glsl"

const int STRIDE = 3;
const int REACH = (8 + int(LONGEST_STREAK)) / STRIDE;

in vec2 uv;
out vec2 longest;

void main()
{
    ivec2 centre = ivec2(uv * vec2(textureSize(velocity_tex, 0)));
    vec2 fastest = vec2(0.0);
    for (int y = -REACH; y <= REACH; y++) {
        for (int x = -REACH; x <= REACH; x++) {
            vec2 velocity = clamped_texel(velocity_tex, centre + STRIDE * ivec2(x, y)).xy;
            fastest = dot(velocity, velocity) > dot(fastest, fastest) ? velocity : fastest;
        }
    }
    longest = streak_of(fastest);
}
