// How strongly a surface blooms, kept in the alpha of spec-emis. That is Rembrandt's mask: 0 on the
// sky, and 1 from shaders that know nothing of glow. Its upper half holds 0 to 6.3, in steps of 0.05.

float glow_encode(float glow)
{
    return glow == 1.0 ? 1.0 : (128.0 + clamp(round(20.0 * glow), 0.0, 126.0)) / 255.0;
}

float glow_decode(float mask)
{
    float steps = round(255.0 * mask) - 128.0;
    return steps >= 0.0 && steps <= 126.0 ? steps / 20.0 : 1.0;
}
