// Sunlight and its shadows. SHADOWS is 0 or 1, and FILTERING is 1, 2 or 3.

#include "surface.glsl"

uniform vec3 chiaro_SunDirection;
uniform vec4 fg_SunDiffuseColor;
uniform vec4 fg_SunSpecularColor;

#if SHADOWS
uniform sampler2DShadow shadow_tex;
uniform int fg_ShadowNumber;
uniform vec4 fg_ShadowDistances;
uniform mat4 chiaro_ShadowSpace;    // from eye space to the sun's
uniform vec4 chiaro_ShadowTiles[4]; // from there to each cascade: an offset, and a scale in w

float shadow_tap(vec3 point, vec4 tile)
{
    vec3 in_sun = mat3(chiaro_ShadowSpace) * point;
    return textureLod(shadow_tex, vec3(in_sun.xy * tile.w, in_sun.z) + tile.xyz, 0.0);
}

float filtered_shadow(vec3 point, vec4 tile)
{
#if FILTERING <= 1
    return shadow_tap(point, tile);
#elif FILTERING == 2
    vec3 rising = vec3(0.003, 0.002, 0.0) * point.z;
    vec3 falling = vec3(0.003, -0.002, 0.0) * point.z;
    return (2.0 * shadow_tap(point, tile)
            + shadow_tap(point + rising, tile) + shadow_tap(point - rising, tile)
            + shadow_tap(point + falling, tile) + shadow_tap(point - falling, tile)) / 6.0;
#else
    const float weights[5] = float[](1.0, 4.0, 6.0, 4.0, 1.0);
    float sum = 0.0;
    for (int y = 0; y < 5; y++)
        for (int x = 0; x < 5; x++)
            sum += weights[x] * weights[y]
                   * shadow_tap(point + vec3(x - 2, y - 2, 0.0) * 0.0025 * point.z, tile);
    return sum / 256.0;
#endif
}

// How much of the sun a point sees. Beyond the last cascade, all of it.
float sun_visibility(vec3 point)
{
    bvec4 within = lessThan(vec4(-point.z), fg_ShadowDistances);
    vec4 tile = within.x ? chiaro_ShadowTiles[0]
              : within.y ? chiaro_ShadowTiles[1]
              : within.z ? chiaro_ShadowTiles[2] : chiaro_ShadowTiles[3];
    int cascade = within.x ? 0 : within.y ? 1 : within.z ? 2 : within.w ? 3 : 4;
    return max(filtered_shadow(point, tile), float(cascade >= fg_ShadowNumber));
}
#else
float sun_visibility(vec3 point)
{
    return 1.0;
}
#endif

vec3 sunlight(Surface surface)
{
    vec3 diffuse = max(dot(surface.normal, chiaro_SunDirection), 0.0) * surface.color;
    float specular = gloss_boost(surface) * surface.specular
                     * highlight(surface, chiaro_SunDirection, -normalize(surface.position));
    return sun_visibility(surface.position)
           * (diffuse * fg_SunDiffuseColor.rgb + specular * fg_SunSpecularColor.rgb);
}
