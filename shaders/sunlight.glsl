// Sunlight and its shadows. effects/sun-shadows.xml supplies the defines and samplers.

#include "surface.glsl"

uniform vec3 chiaro_SunDirection;
uniform vec4 fg_SunDiffuseColor;
uniform vec4 fg_SunSpecularColor;

// Each of these has sun_visibility(point, normal): how much of the sun a point sees, in eye space.
#if !SHADOWS
float sun_visibility(vec3 point, vec3 normal)
{
    return 1.0;
}
#elif TWO_SIDED_CASTERS || AUTOMATIC_SPLITS || CASCADE_BLEND || POISSON_16 || POISSON_64 || PCSS
#include "shadow-fine.glsl"
#else
#include "shadow-classic.glsl"
#endif

// For a point in the air.
float sun_visibility(vec3 point)
{
    return sun_visibility(point, chiaro_SunDirection);
}

vec3 sunlight(Surface surface)
{
    vec3 diffuse = max(dot(surface.normal, chiaro_SunDirection), 0.0) * surface.color;
    float specular = gloss_boost(surface) * surface.specular
                     * highlight(surface, chiaro_SunDirection, -normalize(surface.position));
    return sun_visibility(surface.position, surface.normal)
           * (diffuse * fg_SunDiffuseColor.rgb + specular * fg_SunSpecularColor.rgb);
}
