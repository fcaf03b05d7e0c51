#version 450 core
// Takes the place of gbuffer-encode.frag in pbr.xml. What a shader written for Rembrandt's layout
// puts in these buffers reads as a rough dielectric with no emission.

#include "gbuffer-functions.frag"
#include "pbr-blinn.glsl"

layout(location = 0) out vec4 gbuffer_normal;
layout(location = 1) out vec4 gbuffer_diffuse;
layout(location = 2) out vec4 gbuffer_emission;

void store_surface(PhysicalSurface surface)
{
    gbuffer_normal = vec4(normal_encode(surface.normal), 1.0 - surface.roughness,
                          1.0 - surface.metallic);
    gbuffer_diffuse = vec4(sqrt(max(surface.base_color, 0.0)), 1.0 - surface.occlusion);
    gbuffer_emission = vec4(min(surface.emissive, 60000.0), 0.25); // 0 would be the sky
}

void encode_gbuffer(vec3 normal, vec3 color, int material_id, float specular, float shininess,
                    float emission, float depth)
{
    store_surface(physical_likeness(normal, vec4(color, 1.0), specular, shininess, emission));
}
