#version 450 core
// Letters, and the panel behind them, which has negative texture coordinates.

uniform sampler2D letters;

in vec2 uv;
in vec4 tint;
out vec4 color;

void main()
{
    float coverage = uv.x < 0.0 ? 1.0 : textureLod(letters, uv, 0.0).a;
    color = vec4(tint.rgb, tint.a * coverage);
}
