#version 450 core
// A step down or up the bloom's pyramid. Neither adds or loses light.

uniform sampler2D source_tex;
uniform sampler2D detail_tex;
uniform float spread;

in vec2 uv;
out vec4 glare;

// On the way down, these four taps weigh four texels each way as 1, 3, 3, 1.
vec3 blurred(sampler2D source)
{
    vec2 reach = 0.75 / vec2(textureSize(source, 0));
    vec2 mirrored = vec2(reach.x, -reach.y);
    return 0.25 * (texture(source, uv + reach).rgb + texture(source, uv - reach).rgb
                   + texture(source, uv + mirrored).rgb + texture(source, uv - mirrored).rgb);
}

void main()
{
    glare = vec4(blurred(source_tex), 1.0);
#if RISES
    glare.rgb = mix(blurred(detail_tex), glare.rgb, clamp(spread, 0.0, 1.0));
#endif
}
