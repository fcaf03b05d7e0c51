#version 450 core
// Writes a surface into the G-buffer. Link this file, or include it.

#include "gbuffer-functions.frag"
#include "glow.glsl"

uniform float material_glow = 1.0;

layout(location = 0) out vec4 gbuffer_normal;
layout(location = 1) out vec4 gbuffer_diffuse;
layout(location = 2) out vec4 gbuffer_spec_emis;
layout(location = 3) out vec4 gbuffer_depth; // attached only with use-color-for-depth

// `normal` is a unit vector in eye space, `shininess` runs to 128, and `depth` is gl_FragCoord.z.
void encode_gbuffer(vec3 normal, vec3 color, int material_id, float specular, float shininess,
                    float emission, float depth)
{
    gbuffer_normal = vec4(normal_encode(normal), 0.0, 1.0);
    gbuffer_diffuse = vec4(color, float(material_id) / 255.0);
    gbuffer_spec_emis = vec4(specular, shininess / 128.0, emission, glow_encode(material_glow));
    gbuffer_depth = vec4(float_to_color(depth), 1.0);
}
