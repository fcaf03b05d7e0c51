#version 450 core

#include "gbuffer-encode.frag"

uniform sampler2D camera_tex;

in vec3 normal;
in vec2 uv;
flat in vec4 tint;
flat in vec4 finish; // specular, shininess, emission, material id

void main()
{
    encode_gbuffer(normalize(gl_FrontFacing ? normal : -normal), tint.rgb * texture(camera_tex, uv).rgb,
                   int(finish.w), finish.x, finish.y, finish.z, gl_FragCoord.z);
}
