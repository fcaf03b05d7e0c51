// The physical surface that is most like one of Blinn's, whose colour is as displayed.

#include "pbr-color.glsl"
#include "physical-surface.glsl"

PhysicalSurface physical_likeness(vec3 normal, vec4 color, float specular, float shininess,
                                  float emission)
{
    // A highlight of exponent h is as wide as GGX's with alpha^2 = 2 / (h + 2); a faint one is rougher.
    float roughness = mix(1.0, sqrt(sqrt(2.0 / (max(shininess, 0.0) + 2.0))),
                          clamp(4.0 * specular, 0.0, 1.0));
    vec3 linear = srgb_to_linear(color.rgb);
    return PhysicalSurface(vec3(0.0), normal, linear, color.a, 0.0, roughness, 1.0,
                           linear * emission * emission);
}
