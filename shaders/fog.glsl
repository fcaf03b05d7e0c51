#include "eye-distance.glsl"

uniform vec4 fg_FogColor;
uniform float fg_FogDensity;

// The share of a surface that the fog hides, by its place in eye space.
float fog_amount(vec3 point)
{
    float thickness = fg_FogDensity * eye_distance(point);
    return 1.0 - exp(-thickness * thickness);
}
