#version 450 core
// The fragment shader of the default model effect.

#include "gbuffer-encode.frag"

// Promises that only a material with emission glows, so that bloom can rest while none is in view.
// Remove this line if you work the emission out in another way.
const bool CHIARO_GLOWS_AS_MATERIAL = true;

const vec3 LUMINANCE = vec3(0.3, 0.59, 0.11);

uniform sampler2D color_map;
uniform int material_id;
uniform vec4 chiaro_MaterialSpecular;
uniform vec4 chiaro_MaterialEmission;
uniform float chiaro_MaterialShininess;

in vec3 normal;
in vec2 uv;
flat in vec4 tint;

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
    encode_gbuffer(normalize(gl_FrontFacing ? normal : -normal), color.rgb, material_id,
                   dot(chiaro_MaterialSpecular.rgb, LUMINANCE), chiaro_MaterialShininess,
                   dot(chiaro_MaterialEmission.rgb, LUMINANCE), gl_FragCoord.z);
}
