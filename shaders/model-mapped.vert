#version 450 core

#include "instance.glsl"

uniform mat4 osg_ModelViewMatrix;
uniform mat4 osg_ModelViewProjectionMatrix;
uniform mat3 osg_NormalMatrix;
uniform mat4 chiaro_TextureMatrix;

in vec4 osg_Vertex;
in vec3 osg_Normal;
in vec4 osg_Color;
in vec4 osg_MultiTexCoord0;
layout(location = 6) in vec4 mesh_tangent; // w is the handedness

// All in eye space.
out vec3 point;
out vec3 normal;
out vec4 tangent;
out vec2 uv;
flat out vec4 tint;

void main()
{
    vec4 vertex = chiaro_placed(osg_Vertex);
    vec3 outward = chiaro_placed(vec4(osg_Normal, 0.0)).xyz;
    vec3 along = chiaro_placed(vec4(mesh_tangent.xyz, 0.0)).xyz;
    gl_Position = osg_ModelViewProjectionMatrix * vertex;
    point = (osg_ModelViewMatrix * vertex).xyz;
    normal = normalize(osg_NormalMatrix * outward + vec3(0.0, 0.0, 1e-9));
    tangent = vec4(normalize(mat3(osg_ModelViewMatrix) * along + 1e-9), mesh_tangent.w);
    uv = (chiaro_TextureMatrix * osg_MultiTexCoord0).xy;
    tint = osg_Color;
}
