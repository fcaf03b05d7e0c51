#version 450 core
// What glows: each surface's colour times its emission and its glow.

#include "glow.glsl"

uniform sampler2D color_tex;
uniform sampler2D spec_emis_tex;

in vec2 uv;
out vec4 glow;

void main()
{
    // The glow's code cannot be filtered, so the four texels are weighed here.
    vec4 masks = textureGather(spec_emis_tex, uv, 3);
    vec4 emission = textureGather(spec_emis_tex, uv, 2);
    for (int i = 0; i < 4; i++)
        emission[i] *= glow_decode(masks[i]);
    vec2 between = fract(uv * vec2(textureSize(spec_emis_tex, 0)) - 0.5);
    vec2 rows = mix(emission.wx, emission.zy, between.x);
    glow = vec4(texture(color_tex, uv).rgb * mix(rows.x, rows.y, between.y), 1.0);
}
