#version 450 core
// Turns a physical surface into the nearest that Blinn's lighting can show, and writes it into the
// G-buffer; with BLENDED it is lit here instead. A physically based pipeline substitutes its own
// file for this one.

#include "physical-surface.glsl"
#include "surface.glsl"

uniform int material_id;

// This lighting works on colours as they are displayed.
vec3 displayed(vec3 linear)
{
    return mix(12.92 * linear, 1.055 * pow(max(linear, 1e-6), vec3(1.0 / 2.4)) - 0.055,
               step(0.0031308, linear));
}

float brightest(vec3 color)
{
    return max(color.r, max(color.g, color.b));
}

Surface blinn_likeness(PhysicalSurface surface)
{
    // Ambient light cannot be dimmed alone, so all light is, by half as much. One colour serves for
    // reflection and emission, which is a share of it.
    vec3 sum = surface.base_color * (0.5 + 0.5 * surface.occlusion) + surface.emissive;
    vec3 color = displayed(sum / max(brightest(sum), 1.0));
    float glow = displayed(vec3(min(brightest(surface.emissive), 1.0))).r;
    float emission = min(glow / max(brightest(color), 1e-6), 1.0);

    float width = max(surface.roughness * surface.roughness, 0.01);
    float shininess = clamp(2.0 / (width * width) - 2.0, 2.0, 128.0);
    float specular = mix(0.5, 1.0, surface.metallic) * (1.0 - surface.roughness);
    return Surface(surface.position, surface.normal, color, float(material_id), specular,
                   shininess, emission);
}

#if BLENDED
#include "fog.glsl"
#include "sunlight.glsl"
#if RELIT
#include "scene-lamps.glsl"
#endif

uniform vec4 fg_SunAmbientColor;
uniform vec2 chiaro_TargetSize;

layout(location = 0) out vec4 blended_color;

void encode_physical(PhysicalSurface physical)
{
    Surface surface = blinn_likeness(physical);
    vec3 light = surface.color * (fg_SunAmbientColor.rgb + surface.emission) + sunlight(surface);
#if RELIT
    light += scene_lamps(surface, gl_FragCoord.xy / chiaro_TargetSize);
#endif
    blended_color = vec4(mix(min(light, 1.0), fg_FogColor.rgb, fog_amount(surface.position)),
                         physical.alpha);
}
#else
#include "gbuffer-encode.frag"

void encode_physical(PhysicalSurface physical)
{
    Surface surface = blinn_likeness(physical);
    encode_gbuffer(surface.normal, surface.color, material_id, surface.specular, surface.shininess,
                   surface.emission, gl_FragCoord.z);
}
#endif
