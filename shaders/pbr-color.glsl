// Between linear light and sRGB, which is how screens and most pictures hold colours.

vec3 srgb_to_linear(vec3 encoded)
{
    vec3 curve = pow((max(encoded, 0.0) + 0.055) / 1.055, vec3(2.4));
    return mix(encoded / 12.92, curve, greaterThan(encoded, vec3(0.04045)));
}

vec3 linear_to_srgb(vec3 linear)
{
    vec3 curve = 1.055 * pow(max(linear, 1e-6), vec3(1.0 / 2.4)) - 0.055;
    return mix(12.92 * linear, curve, greaterThan(linear, vec3(0.0031308)));
}

float brightest(vec3 color)
{
    return max(color.r, max(color.g, color.b));
}

float luminance(vec3 color)
{
    return dot(color, vec3(0.2126, 0.7152, 0.0722));
}
