#version 450 core
// An opaque sphere.

#include "sphere.glsl"
#include "gbuffer-encode.frag"

uniform float specular, shininess, emission;

void main()
{
    Hit hit = sphere_hit();
    encode_gbuffer(hit.normal, tint.rgb, 0, specular, shininess, emission, hit.depth);
}
