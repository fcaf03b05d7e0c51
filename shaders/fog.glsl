uniform vec4 fg_FogColor;
uniform float fg_FogDensity;

// The share of a surface that the fog hides, by its z in eye space.
float fog_amount(float z)
{
    float thickness = fg_FogDensity * z;
    return 1.0 - exp(-thickness * thickness);
}
