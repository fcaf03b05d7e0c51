#version 450 core
// Gathers a point of the physical material, and hands it to the pipeline's encode_physical().

#include "gbuffer-physical.frag"

// The values of ALPHA_MODE.
#define opaque 0
#define mask 1
#define blend 2

layout(binding = 0) uniform sampler2D color_map;
layout(binding = 1) uniform sampler2D normal_map;
layout(binding = 2) uniform sampler2D emission_map;
layout(binding = 3) uniform sampler2D metallic_roughness_map;
layout(binding = 4) uniform sampler2D occlusion_map;

uniform float metallic_factor;
uniform float roughness_factor;
uniform vec3 emissive_factor;
uniform float normal_scale;
uniform float occlusion_strength;
uniform float alpha_cutoff;

in vec3 point;
in vec3 normal;
in vec4 tint;
in vec2 color_uv, normal_uv, emission_uv, metallic_roughness_uv, occlusion_uv;

// The part of `way` that lies in the surface, as a unit vector.
vec3 along_surface(vec3 way, vec3 outward)
{
    vec3 level = way - outward * dot(way, outward);
    return level * inversesqrt(max(dot(level, level), 1e-36));
}

// The tangents come from how the map lies on the screen, so they hold under any texture transform,
// mirroring or skinning.
vec3 bumped(vec3 outward)
{
    vec3 bump = (2.0 * texture(normal_map, normal_uv).xyz - 1.0) * vec3(vec2(normal_scale), 1.0);
    vec3 across = dFdx(point), up = dFdy(point);
    vec2 uv_across = dFdx(normal_uv), uv_up = dFdy(normal_uv);
    float turn = sign(uv_across.x * uv_up.y - uv_across.y * uv_up.x);
    vec3 tangent = along_surface(turn * (across * uv_up.y - up * uv_across.y), outward);
    vec3 binormal = along_surface(turn * (up * uv_across.x - across * uv_up.x), outward);
    return normalize(bump.x * tangent + bump.y * binormal + (bump.z + 1e-6) * outward);
}

void main()
{
    vec4 color = tint;
#if COLOR_MAP
    color *= texture(color_map, color_uv);
#endif
    PhysicalSurface surface = PhysicalSurface(point, normalize(normal), color.rgb, color.a,
                                              metallic_factor, roughness_factor, 1.0,
                                              emissive_factor);
#if NORMAL_MAP
    surface.normal = bumped(surface.normal);
#endif
#if EMISSION_MAP
    surface.emissive *= texture(emission_map, emission_uv).rgb;
#endif
#if METALLIC_ROUGHNESS_MAP
    vec4 finish = texture(metallic_roughness_map, metallic_roughness_uv);
    surface.roughness *= finish.g;
    surface.metallic *= finish.b;
#endif
#if OCCLUSION_MAP
    surface.occlusion = mix(1.0, texture(occlusion_map, occlusion_uv).r, occlusion_strength);
#endif
#if ALPHA_MODE == mask
    if (color.a < alpha_cutoff)
        discard;
#endif
    if (!gl_FrontFacing)
        surface.normal = -surface.normal;
    encode_physical(surface);
}
