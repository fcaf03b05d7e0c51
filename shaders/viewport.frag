#version 450 core

uniform sampler2D picture_tex;

in vec2 uv;
out vec4 color;

void main()
{
    color = vec4(texture(picture_tex, uv).rgb, 1.0);
}
