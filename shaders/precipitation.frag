#version 450 core

in vec2 corner;
flat in vec4 tint;
out vec4 color;

void main()
{
    color = vec4(tint.rgb, tint.a * clamp(1.5 - 1.5 * dot(corner, corner), 0.0, 1.0));
}
