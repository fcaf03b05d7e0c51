#version 450 core
// What old OpenGL did with the fragments of a pass that has no program: textures, then fog.
// The engine defines FOG, SHADING and, for each texture unit N, STAGEN as one of the calls below.
// With RELIT, from effects/transparent-lighting.eff, it takes shadows and lamps too. With
// PHYSICAL, from effects/pbr-transparent.eff, its light is linear.

#include "fog.glsl"

layout(binding = 0) uniform sampler2D unit0;
layout(binding = 1) uniform sampler2D unit1;
layout(binding = 2) uniform sampler2D unit2;
layout(binding = 3) uniform sampler2D unit3;

SHADING in vec4 front_color;
SHADING in vec4 back_color;
in vec3 eye_point;
in vec2 uv0, uv1, uv2, uv3;

out vec4 result;

#if PHYSICAL
#include "pbr-plain.glsl"
#elif LIGHTING && RELIT
#include "scene-lamps.glsl"
#include "sunlight.glsl"

uniform vec4 chiaro_MaterialSpecular;
uniform float chiaro_MaterialShininess;
uniform vec2 chiaro_TargetSize;

SHADING in vec3 unsunned_color;
SHADING in vec3 diffuse_color;
SHADING in vec3 eye_normal;

vec3 relit(vec3 sunlit)
{
    vec3 normal = normalize(gl_FrontFacing ? eye_normal : -eye_normal);
    float specular = dot(chiaro_MaterialSpecular.rgb, vec3(0.3, 0.59, 0.11));
    Surface surface = Surface(eye_point, normal, diffuse_color, 0.0, specular,
                              chiaro_MaterialShininess, 0.0);
    return mix(unsunned_color, sunlit, sun_visibility(eye_point, normal))
           + scene_lamps(surface, gl_FragCoord.xy / chiaro_TargetSize);
}
#endif

// By <environment> mode: modulate, replace, add, blend, decal.
vec4 environment(int mode, vec4 color, vec4 texel, vec4 constant)
{
    switch (mode) {
    case 1: return texel;
    case 2: return vec4(min(color.rgb + texel.rgb, 1.0), color.a * texel.a);
    case 3: return vec4(mix(color.rgb, constant.rgb, texel.rgb), color.a * texel.a);
    case 4: return vec4(mix(color.rgb, texel.rgb, texel.a), color.a);
    default: return color * texel;
    }
}

// By <texenv-combine> mode: modulate, replace, add, add-signed, subtract, interpolate, dot3.
vec4 combine(int mode, vec4 a, vec4 b, vec4 c, int scale)
{
    vec4 results[7] = vec4[](a * b, a, a + b, a + b - 0.5, a - b, mix(b, a, c),
                             vec4(4.0 * dot(a.rgb - 0.5, b.rgb - 0.5)));
    return clamp(results[mode] * float(scale), 0.0, 1.0);
}

void main()
{
    vec4 primary = gl_FrontFacing ? front_color : back_color;
#if LIGHTING && RELIT
    primary.rgb = relit(primary.rgb);
#endif
    vec4 texel0 = texture(unit0, uv0), texel1 = texture(unit1, uv1);
    vec4 texel2 = texture(unit2, uv2), texel3 = texture(unit3, uv3);
    vec4 color = primary;
#ifdef STAGE0
    color = STAGE0;
#endif
#ifdef STAGE1
    color = STAGE1;
#endif
#ifdef STAGE2
    color = STAGE2;
#endif
#ifdef STAGE3
    color = STAGE3;
#endif
#if PHYSICAL
    color.rgb = finished(color.rgb, eye_point);
#elif FOG
    color.rgb = mix(color.rgb, fg_FogColor.rgb, fog_amount(eye_point));
#endif
    result = color;
}
