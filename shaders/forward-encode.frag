#version 450 core
// Takes the place of gbuffer-encode.frag in a forward stage: it lights the surface there and then.

#include "fog.glsl"
#include "scene-lamps.glsl"
#include "sunlight.glsl"

uniform mat4 fg_ProjectionMatrixInverse;
uniform vec4 fg_SunAmbientColor;
uniform vec2 chiaro_TargetSize;

#ifndef FRAGMENT_DISTANCE // see depth.glsl
#define FRAGMENT_DISTANCE (1.0 / gl_FragCoord.w)
#endif

layout(location = 0) out vec4 forward_color;

void encode_gbuffer(vec3 normal, vec3 color, int material_id, float specular, float shininess,
                    float emission, float depth)
{
    vec2 coords = gl_FragCoord.xy / chiaro_TargetSize;
    vec3 view_ray = (fg_ProjectionMatrixInverse * vec4(2.0 * coords - 1.0, 0.0, 1.0)).xyz;
    Surface surface = Surface(view_ray * FRAGMENT_DISTANCE, normal, color, float(material_id),
                              specular, shininess, emission);

    vec3 light = color * (fg_SunAmbientColor.rgb + emission);
#if SUN
    light += sunlight(surface);
#endif
    light += scene_lamps(surface, coords);
    forward_color = vec4(mix(min(light, 1.0), fg_FogColor.rgb, fog_amount(surface.position)), 1.0);
}
