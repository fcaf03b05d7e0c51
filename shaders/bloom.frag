#version 450 core
// What glows: each surface's colour times its emission.

uniform sampler2D color_tex;
uniform sampler2D spec_emis_tex;

in vec2 uv;
out vec4 glow;

void main()
{
    glow = vec4(textureLod(color_tex, uv, 0.0).rgb * textureLod(spec_emis_tex, uv, 0.0).b, 1.0);
}
