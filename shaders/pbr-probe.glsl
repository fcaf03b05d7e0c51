// The layout of a probe. Along the bottom lie octahedral maps of the light that a surface reflects,
// each a quarter rougher and half as wide as the last. At the top right is the diffuse light.

#include "pbr-math.glsl"

const vec2 PROBE_SIZE = vec2(512.0, 256.0);
const float ROUGHEST_LEVEL = 4.0;
const vec3 DIFFUSE_TILE = vec3(480.0, 224.0, 32.0); // left, bottom and side, in texels

vec3 glossy_tile(float side)
{
    return vec3(PROBE_SIZE.x - 2.0 * side, 0.0, side);
}

// Turns the lower half of an octahedron out into the corners of a square, or back.
vec2 folded(vec2 place, float height)
{
    return place + mix(vec2(1.0), vec2(-1.0), lessThan(place, vec2(0.0))) * max(-height, 0.0);
}

// From 0 to 1.
vec2 octahedral(vec3 direction)
{
    direction /= dot(abs(direction), vec3(1.0));
    return 0.5 + 0.5 * folded(direction.xy, direction.z);
}

vec3 from_octahedral(vec2 share)
{
    vec2 place = 2.0 * share - 1.0;
    float height = 1.0 - abs(place.x) - abs(place.y);
    return normalize(vec3(place - sign(place) * max(-height, 0.0), height));
}

vec3 read_tile(sampler2D probe, vec3 tile, vec2 share)
{
    return textureLod(probe, (tile.xy + 0.5 + share * (tile.z - 1.0)) / PROBE_SIZE, 0.0).rgb;
}

// The irradiance over pi.
vec3 diffuse_light(sampler2D probe, vec3 normal)
{
    return read_tile(probe, DIFFUSE_TILE, octahedral(normal));
}

// The side of the sharper of the two tiles that a roughness lies between, and the other's share.
vec2 glossy_level(float roughness)
{
    int sharper = min(int(roughness * ROUGHEST_LEVEL), int(ROUGHEST_LEVEL) - 1);
    return vec2(int(PROBE_SIZE.y) >> sharper, roughness * ROUGHEST_LEVEL - float(sharper));
}

vec3 glossy_light(sampler2D probe, vec3 direction, float roughness)
{
    vec2 level = glossy_level(roughness), share = octahedral(direction);
    return mix(read_tile(probe, glossy_tile(level.x), share),
               read_tile(probe, glossy_tile(0.5 * level.x), share), level.y);
}
