#version 450 core

uniform sampler2D lighting_tex;
uniform sampler2D bloom_tex;
uniform float bloom_strength;

in vec2 uv;
out vec4 color;

#if SHOW_BUFFERS
uniform sampler2D top_left_tex;
uniform sampler2D top_right_tex;
uniform sampler2D bottom_left_tex;
uniform sampler2D bottom_right_tex;
uniform vec4 corner_enabled;

const float CORNER_SIZE = 0.2;

void show(sampler2D source, float enabled, vec2 corner)
{
    vec2 coords = (uv - corner * (1.0 - CORNER_SIZE)) / CORNER_SIZE;
    if (enabled != 0.0 && coords == clamp(coords, 0.0, 1.0))
        color.rgb = textureLod(source, coords, 0.0).rgb;
}
#endif

void main()
{
    color = vec4(textureLod(lighting_tex, uv, 0.0).rgb, 1.0);
#if BLOOM
    color.rgb += bloom_strength * textureLod(bloom_tex, uv, 0.0).rgb;
#endif
#if SHOW_BUFFERS
    show(top_left_tex, corner_enabled.x, vec2(0.0, 1.0));
    show(top_right_tex, corner_enabled.y, vec2(1.0, 1.0));
    show(bottom_left_tex, corner_enabled.z, vec2(0.0, 0.0));
    show(bottom_right_tex, corner_enabled.w, vec2(1.0, 0.0));
#endif
}
