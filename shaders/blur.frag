#version 450 core
// A Gaussian blur of nine texels along one axis. Linear filtering reads them two at a time.

uniform sampler2D source_tex;
uniform vec2 direction;

in vec2 uv;
out vec4 color;

vec4 both_sides(float texels)
{
    vec2 offset = texels * direction / vec2(textureSize(source_tex, 0));
    return texture(source_tex, uv + offset) + texture(source_tex, uv - offset);
}

void main()
{
    color = 0.227027 * texture(source_tex, uv)
            + 0.316217 * both_sides(1.384615) + 0.070270 * both_sides(3.230769);
}
