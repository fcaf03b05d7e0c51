#version 450 core
// A sphere that shows what is behind it: a clear ball or, with GASEOUS, a puff that thins outward.

#include "sphere.glsl"

#include "fog.glsl"
#include "gbuffer-functions.frag"
#include "sunlight.glsl"
#if RELIT
#include "scene-lamps.glsl"
#endif

uniform sampler2D scene_depth;
uniform vec4 fg_SunAmbientColor;
uniform vec2 chiaro_TargetSize;
uniform float specular, shininess, emission;

out vec4 color;

// The gas from a chord's middle to a point on it, both in radii, as a share of that on a diameter.
// Its density falls with the square of the distance from the centre.
float gas_up_to(float along, float reach)
{
    return 0.25 * along * (3.0 * reach * reach - along * along);
}

void main()
{
    vec2 coords = gl_FragCoord.xy / chiaro_TargetSize;
#if GASEOUS
    // Only what lies between the near plane and the scene shows.
    Chord chord = sphere_chord();
    vec2 ends = vec2(1.001 * near_plane() / -chord.direction.z,
                     length(position(chord.direction, coords, scene_depth)));
    vec2 along = clamp((ends - chord.metres) / sphere.w, -chord.reach, chord.reach);
    float opacity = tint.a * (gas_up_to(along.y, chord.reach) - gas_up_to(along.x, chord.reach));
    vec3 point = chord.direction * max(chord.metres + along.x * sphere.w, ends.x);
    write_depth(-point.z);

    // Light goes through gas, so the far side is dim and not dark. Its shadow is looked up where
    // the light comes in, or the puff would speckle itself.
    vec3 outward = chord.middle + along.x * chord.direction;
    vec3 normal = normalize(outward + 1.5 * chiaro_SunDirection);
    float inside = dot(outward, chiaro_SunDirection);
    float way_out = sqrt(max(inside * inside + 1.0 - dot(outward, outward), 0.0)) - inside;
    vec3 lit_point = point + chiaro_SunDirection * way_out * sphere.w;
#else
    Hit hit = sphere_hit();
    float opacity = tint.a;
    vec3 point = hit.position, lit_point = point, normal = hit.normal;
#endif

    vec3 light = tint.rgb * (fg_SunAmbientColor.rgb + emission);
    light += sunlight(Surface(lit_point, normal, tint.rgb, 0.0, specular, shininess, emission));
#if RELIT
    light += scene_lamps(Surface(point, normal, tint.rgb, 0.0, specular, shininess, emission), coords);
#endif
    color = vec4(mix(light, fg_FogColor.rgb, fog_amount(point)), opacity);
}
