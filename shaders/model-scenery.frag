#version 450 core
// A Scenery3d material. Each feature has a define that is 0 or 1.

#if TRANSLUCENT
#include "fog.glsl"
#include "sunlight.glsl"
#if RELIT
#include "scene-lamps.glsl"
#endif
#else
#include "gbuffer-encode.frag"
#endif

const bool CHIARO_GLOWS_AS_MATERIAL = true;

uniform sampler2D color_map;
uniform sampler2D normal_map;
uniform sampler2D height_map;
uniform sampler2D light_map;
uniform float parallax;
uniform float threshold;
uniform vec4 fg_SunAmbientColor;

in vec3 point;
in vec3 normal;
in vec4 tangent;
in vec2 uv;
flat in vec4 tint;
flat in vec3 finish; // specular, shininess, material id
flat in vec3 night_light;

vec3 surface_normal()
{
    vec3 bent = normal;
#if NORMAL_MAP
    mat3 axes = mat3(tangent.xyz, cross(normal, tangent.xyz) * tangent.w, normal);
    vec2 coords = uv;
#if HEIGHT_MAP
    coords += (normalize(-point) * axes).xy * parallax * (texture(height_map, uv).r - 0.5);
#endif
    bent = axes * (2.0 * texture(normal_map, coords).xyz - 1.0);
#endif
    return normalize(gl_FrontFacing ? bent : -bent);
}

#if TRANSLUCENT
uniform vec4 chiaro_MaterialAmbient;
uniform vec4 chiaro_MaterialSpecular;
uniform vec2 chiaro_TargetSize;

out vec4 result;

// With no G-buffer in the way, Ka and the colour of Ks count too.
void shade(vec3 facing, vec4 texel, vec3 glow)
{
    Surface surface = Surface(point, facing, tint.rgb * texel.rgb, finish.z, finish.x, finish.y, 0.0);
    vec3 diffuse = surface.color * fg_SunDiffuseColor.rgb * max(dot(facing, chiaro_SunDirection), 0.0);
    vec3 gloss = sign(finish.x) * chiaro_MaterialSpecular.rgb * fg_SunSpecularColor.rgb
                 * highlight(surface, chiaro_SunDirection, normalize(-point));
    vec3 color = texel.rgb * chiaro_MaterialAmbient.rgb * fg_SunAmbientColor.rgb + glow
                 + sun_visibility(point, facing) * (diffuse + gloss);
#if RELIT
    color += scene_lamps(surface, gl_FragCoord.xy / chiaro_TargetSize);
#endif
    result = vec4(mix(color, fg_FogColor.rgb, fog_amount(point)), tint.a * texel.a);
}
#else
void shade(vec3 facing, vec4 texel, vec3 glow)
{
    vec3 color = tint.rgb * texel.rgb;
    float emission = max(glow.r, max(glow.g, glow.b));
#if EMISSIVE
    // The G-buffer has one colour. This one gives the right sum while the sun is down.
    vec3 ambient = fg_SunAmbientColor.rgb + 1e-6;
    color = (color * ambient + glow) / (ambient + emission);
#endif
    encode_gbuffer(facing, color, int(finish.z), finish.x, finish.y, emission, gl_FragCoord.z);
}
#endif

void main()
{
    vec4 texel = vec4(1.0);
    vec3 glow = vec3(0.0);
#if TEXTURED
    texel = texture(color_map, uv);
#endif
#if EMISSIVE
    glow = night_light;
#endif
#if EMISSIVE && LIGHT_MAP
    glow *= texture(light_map, uv).rgb;
#endif
    vec3 facing = surface_normal();
#if CUT_OUT
    if (texel.a < threshold)
        discard;
#endif
    shade(facing, texel, glow);
}
