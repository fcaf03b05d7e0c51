#version 450 core
// A model with normal, specular, light and reflection maps. Each has a define that is 0 or 1.

#include "gbuffer-encode.frag"

const vec3 LUMINANCE = vec3(0.3, 0.59, 0.11);

uniform sampler2D color_map;
uniform sampler2D normal_map;
uniform sampler2D specular_map;
uniform sampler2D light_map;
uniform sampler2D reflection_map;
uniform samplerCube environment_map;
uniform float normal_strength;
uniform float light_strength;
uniform float reflectivity;
uniform int material_id;

uniform mat4 fg_ViewMatrixInverse;
uniform vec4 fg_FogColor;
uniform vec4 chiaro_MaterialSpecular;
uniform vec4 chiaro_MaterialEmission;
uniform float chiaro_MaterialShininess;

in vec3 point;
in vec3 normal;
in vec4 tangent;
in vec2 uv;
flat in vec4 tint;

vec3 surface_normal()
{
    vec3 bent = normal;
#if NORMAL_MAP
    vec3 bump = 2.0 * texture(normal_map, uv).xyz - 1.0;
    vec3 binormal = cross(normal, tangent.xyz) * tangent.w;
    bent = normal_strength * (bump.x * tangent.xyz + bump.y * binormal) + bump.z * normal;
#endif
    return normalize(gl_FrontFacing ? bent : -bent);
}

// What a mirror would show: the cube map, or else a plain sky over a dark ground.
vec3 surroundings(vec3 facing)
{
    vec3 way = mat3(fg_ViewMatrixInverse) * reflect(normalize(point), facing);
#if ENVIRONMENT_MAP
    return texture(environment_map, vec3(way.x, way.z, -way.y)).rgb;
#else
    vec3 sky = fg_FogColor.rgb * mix(vec3(1.0), vec3(0.5, 0.7, 1.0), max(way.z, 0.0));
    return sky * mix(0.3, 1.0, smoothstep(-0.1, 0.0, way.z));
#endif
}

void main()
{
    vec4 color = tint;
#if TEXTURED
    color *= texture(color_map, uv);
#endif
    vec3 facing = surface_normal();
    float specular = dot(chiaro_MaterialSpecular.rgb, LUMINANCE);
    float emission = dot(chiaro_MaterialEmission.rgb, LUMINANCE);

#if SPECULAR_MAP
    specular *= dot(texture(specular_map, uv).rgb, LUMINANCE);
#endif
#if REFLECTION_MAP || ENVIRONMENT_MAP
    float mirror = reflectivity * dot(texture(reflection_map, uv).rgb, LUMINANCE);
    color.rgb = mix(color.rgb, surroundings(facing), mirror);
#endif
#if LIGHT_MAP
    // The G-buffer has one colour for both, so a surface takes its light's hue as it brightens.
    vec3 glow = texture(light_map, uv).rgb * light_strength * (emission > 0.0 ? emission : 1.0);
    emission = max(glow.r, max(glow.g, glow.b));
    color.rgb = mix(color.rgb, glow / max(emission, 1e-6), min(emission, 1.0));
#endif

    if (color.a < 0.1)
        discard;
    encode_gbuffer(facing, color.rgb, material_id, specular, chiaro_MaterialShininess, emission,
                   gl_FragCoord.z);
}
