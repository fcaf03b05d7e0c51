// For fixed-function.frag in pbr.xml: lights its colour as a physical surface, or makes it linear.

#include "pbr-blinn.glsl"

#if LIGHTING
#include "pbr-light.glsl"

uniform vec4 chiaro_MaterialSpecular;
uniform vec4 chiaro_MaterialEmission;
uniform float chiaro_MaterialShininess;
uniform vec2 chiaro_TargetSize;

SHADING in vec3 diffuse_color;
SHADING in vec3 eye_normal;

vec3 relit(vec3 sunlit)
{
    return diffuse_color;
}

vec3 finished(vec3 color, vec3 point)
{
    PhysicalSurface surface = physical_likeness(normalize(gl_FrontFacing ? eye_normal : -eye_normal),
                                                vec4(color, 1.0), luminance(chiaro_MaterialSpecular.rgb),
                                                chiaro_MaterialShininess,
                                                luminance(chiaro_MaterialEmission.rgb));
    surface.position = point;
    return shade(surface, gl_FragCoord.xy / chiaro_TargetSize);
}
#else
vec3 finished(vec3 color, vec3 point)
{
    return srgb_to_linear(color);
}
#endif
