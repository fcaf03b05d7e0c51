#version 450 core
// Takes the place of gbuffer-physical.frag in pbr.xml.

#if BLENDED
#include "pbr-light.glsl"

uniform vec2 chiaro_TargetSize;

layout(location = 0) out vec4 blended_color;

void encode_physical(PhysicalSurface surface)
{
    blended_color = vec4(shade(surface, gl_FragCoord.xy / chiaro_TargetSize), surface.alpha);
}
#else
#include "pbr-encode.frag"

void encode_physical(PhysicalSurface surface)
{
    store_surface(surface);
}
#endif
