// Anti-aliasing after Lottes's FXAA: finds the stair step that a pixel lies on, and from its place
// along that step how much of the pixel across the edge should show.

#include "finite.glsl"

const float LEAST_CONTRAST = 0.04;
const float LEAST_RELATIVE_CONTRAST = 0.14;
const float SPECK_SOFTENING = 0.5;
const float PROBES[] = { 2.5, 4.5, 8.0 }; // pixels along the edge

float luma_of(vec4 color)
{
    return dot(color.rgb, vec3(0.3, 0.59, 0.11));
}

float luma_at(sampler2D picture, ivec2 pixel, int x, int y)
{
    return luma_of(clamped_texel(picture, pixel + ivec2(x, y)));
}

// Where a linear filter should read, in place of `coords`.
vec2 fxaa(sampler2D picture, vec2 coords)
{
    vec2 size = vec2(textureSize(picture, 0));
    ivec2 pixel = ivec2(coords * size);
    float own = luma_at(picture, pixel, 0, 0);
    // West, east, south, north; south-west, south-east, north-west, north-east.
    vec4 sides = vec4(luma_at(picture, pixel, -1, 0), luma_at(picture, pixel, 1, 0),
                      luma_at(picture, pixel, 0, -1), luma_at(picture, pixel, 0, 1));
    vec4 corners = vec4(luma_at(picture, pixel, -1, -1), luma_at(picture, pixel, 1, -1),
                        luma_at(picture, pixel, -1, 1), luma_at(picture, pixel, 1, 1));
    float highest = max(own, max(max(sides.x, sides.y), max(sides.z, sides.w)));
    float contrast = highest - min(own, min(min(sides.x, sides.y), min(sides.z, sides.w)));
    bool is_edge = contrast > max(LEAST_CONTRAST, LEAST_RELATIVE_CONTRAST * highest);

    vec2 bend = 2.0 * abs(sides.xz + sides.yw - 2.0 * own)
                + abs(corners.xx + corners.yz - 2.0 * sides.zx)
                + abs(corners.zy + corners.ww - 2.0 * sides.wy);
    bool is_level = bend.y >= bend.x;
    vec2 rises = (is_level ? sides.zw : sides.xy) - own;
    bool faces_back = abs(rises.x) > abs(rises.y);
    float rise = faces_back ? rises.x : rises.y;
    vec2 along = (is_level ? vec2(1.0, 0.0) : vec2(0.0, 1.0)) / size;
    vec2 across = (is_level ? vec2(0.0, 1.0) : vec2(1.0, 0.0)) / size * (faces_back ? -1.0 : 1.0);

    // Follows the edge both ways until its mean brightness changes. The first step is known already.
    vec2 on_edge = (vec2(pixel) + 0.5) / size + 0.5 * across;
    float edge_luma = own + 0.5 * rise;
    vec2 beyond = is_level ? (faces_back ? corners.xy : corners.zw)
                           : (faces_back ? corners.xz : corners.yw);
    vec2 changes = 0.5 * ((is_level ? sides.xy : sides.zw) + beyond) - edge_luma;
    vec2 lengths = vec2(1.0);
    for (int i = 0; i < PROBES.length(); i++) {
        bvec2 goes_on = lessThan(abs(changes), vec2(0.25 * abs(rise)));
        vec2 found = vec2(luma_of(texture(picture, on_edge - PROBES[i] * along)),
                          luma_of(texture(picture, on_edge + PROBES[i] * along)));
        changes = mix(changes, found - edge_luma, goes_on);
        lengths = mix(lengths, vec2(PROBES[i]), goes_on);
    }
    float nearer_change = lengths.x < lengths.y ? changes.x : changes.y;
    float share = nearer_change * rise > 0.0
                      ? 0.5 - (min(lengths.x, lengths.y) - 0.5) / (lengths.x + lengths.y - 1.0)
                      : 0.0;

    float around = dot(2.0 * sides + corners, vec4(1.0 / 12.0));
    float speck = smoothstep(0.0, 1.0, abs(around - own) / max(contrast, LEAST_CONTRAST));
    return is_edge ? coords + across * max(share, SPECK_SOFTENING * speck * speck) : coords;
}
