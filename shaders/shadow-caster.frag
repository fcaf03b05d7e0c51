#version 450 core
// Only depth is written. With CUT_OUT, the clear parts of a texture let the sun through.

uniform sampler2D color_map;
uniform vec4 chiaro_MaterialDiffuse;

in vec2 uv;

void main()
{
#if CUT_OUT
    if (chiaro_MaterialDiffuse.a * texture(color_map, uv).a <= 0.05)
        discard;
#endif
}
