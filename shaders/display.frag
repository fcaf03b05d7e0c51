#version 450 core

#include "fxaa.glsl"
#include "lens.glsl"
#include "vision.glsl"

uniform sampler2D picture_tex;
uniform sampler2D bloom_tex;
uniform float bloom_strength;
uniform float exposure;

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

// The picture as it comes through the lens.
vec3 projected()
{
    vec2 coords = uv;
#if DISTORTION
    coords = distorted(coords);
    if (coords != clamp(coords, 0.0, 1.0))
        return vec3(0.0);
#endif
#if FXAA
    coords = fxaa(picture_tex, coords);
#endif
#if COLOR_FRINGE
    vec3 light = fringed(picture_tex, coords);
#else
    vec3 light = texture(picture_tex, coords).rgb;
#endif
#if BLOOM
    light += bloom_strength * texture(bloom_tex, coords).rgb;
#endif
#if EXPOSES
    light *= exposure;
#endif
    return light;
}

void main()
{
    color = vec4(projected(), 1.0);
#if COLOR_SHIFT
    color.rgb = color_shifted(color.rgb);
#endif
#if VIGNETTE
    color.rgb *= vignette(uv);
#endif
#if NIGHT_VISION
    color.rgb = night_vision(color.rgb, radius_of(uv));
#endif
#if FAINTS
    color.rgb = fainting(color.rgb, radius_of(uv));
#endif
#if SHOW_BUFFERS
    show(top_left_tex, corner_enabled.x, vec2(0.0, 1.0));
    show(top_right_tex, corner_enabled.y, vec2(1.0, 1.0));
    show(bottom_left_tex, corner_enabled.z, vec2(0.0, 0.0));
    show(bottom_right_tex, corner_enabled.w, vec2(1.0, 0.0));
#endif
}
