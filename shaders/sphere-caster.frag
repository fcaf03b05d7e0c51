#version 450 core
// A sphere's shadow is that of a disc, whose depth no lit point of it lies behind. With DITHERED, a
// texel is covered as often as light would be stopped there.

flat in float pattern;
flat in vec4 tint;
in vec3 offset;

void main()
{
    float room = 1.0 - dot(offset, offset);
    if (!(room > 0.0))
        discard;
#if DITHERED
    float opacity = tint.a * (GASEOUS != 0 ? room * sqrt(room) : 1.0);
    // Only patterns that run in different ways leave the product of their gaps.
    vec2 choice = fract(pattern * vec2(7.0, 31.0));
    vec2 stride = vec2(choice.x < 0.5 ? 0.7548777 : -0.7548777, 0.5698403);
    if (fract(dot(floor(gl_FragCoord.xy), choice.y < 0.5 ? stride : stride.yx) + pattern) >= opacity)
        discard;
#endif
}
