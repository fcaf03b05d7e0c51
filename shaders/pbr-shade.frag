#version 450 core
// Lights a pixel of the G-buffer that pbr-encode.frag wrote.

#include "gbuffer-read.glsl"
#include "pbr-light.glsl"

uniform sampler2D occlusion_tex;
uniform float occlusion_strength;

in vec2 uv;
in vec3 ray;
out vec4 color;

void main()
{
    vec4 normal = nearest_texel(normal_tex, uv), diffuse = nearest_texel(color_tex, uv);
    PhysicalSurface surface = PhysicalSurface(position(ray, nearest_texel(depth_tex, uv).rgb),
                                              normal_decode(normal.xy), diffuse.rgb * diffuse.rgb,
                                              1.0, 1.0 - normal.w, 1.0 - normal.z, 1.0 - diffuse.a,
                                              vec3(0.0));
#if EMISSION
    vec4 emission = nearest_texel(spec_emis_tex, uv);
    surface.emissive = emission.a < 0.5 ? emission.rgb : vec3(0.0); // else Rembrandt's layout
#endif
#if OCCLUSION
    surface.occlusion *= mix(1.0, texture(occlusion_tex, uv).r, occlusion_strength);
#endif
    color = vec4(shade(surface, uv), 1.0);
}
