// The cascades that the shadow stage has drawn.

#include "eye-distance.glsl"

uniform sampler2DShadow shadow_tex;
uniform int fg_ShadowNumber;
uniform vec4 fg_ShadowDistances;       // the view depth at which each ends
uniform mat4 chiaro_ShadowSpace;       // turns eye space so that the sun shines along +z
uniform vec4 chiaro_ShadowTiles[4];    // from there to the atlas: an offset, and x and y's scale in w
uniform vec4 chiaro_ShadowDepthScales; // and z's scale

// A point in shadow space lies at point * scale + offset in the atlas.
struct Cascade {
    vec3 scale;
    vec3 offset;
};

// 4 beyond the last.
int cascade_at(float depth)
{
    bvec4 within = lessThan(vec4(depth), fg_ShadowDistances);
    return within.x ? 0 : within.y ? 1 : within.z ? 2 : within.w ? 3 : 4;
}

// Choosing is faster than indexing by a number that differs from pixel to pixel.
float of_cascade(vec4 values, int i)
{
    return i == 0 ? values.x : i == 1 ? values.y : i == 2 ? values.z : values.w;
}

Cascade cascade_number(int i)
{
    vec4 tile = i == 0 ? chiaro_ShadowTiles[0]
              : i == 1 ? chiaro_ShadowTiles[1]
              : i == 2 ? chiaro_ShadowTiles[2] : chiaro_ShadowTiles[3];
    return Cascade(vec3(tile.ww, of_cascade(chiaro_ShadowDepthScales, i)), tile.xyz);
}
