#version 450 core
// The fragment shader of the default model effect.

#include "gbuffer-encode.frag"

// Promises that only a material with emission glows, so that bloom can rest while none is in view.
// Remove this line if you work the emission out in another way.
const bool CHIARO_GLOWS_AS_MATERIAL = true;

uniform sampler2D color_map;

in vec3 normal;
in vec2 uv;
flat in vec4 tint;
flat in vec4 finish; // specular, shininess, emission, material id

void main()
{
    vec4 color = tint;
#if TEXTURED
    color *= texture(color_map, uv);
#endif
#if TEXTURED || TRANSLUCENT
    if (color.a < 0.1)
        discard;
#endif
    encode_gbuffer(normalize(gl_FrontFacing ? normal : -normal), color.rgb, int(finish.w),
                   finish.x, finish.y, finish.z, gl_FragCoord.z);
}
