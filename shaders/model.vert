#version 450 core
// The vertex shader of the default model effect.

#include "instance.glsl"

uniform mat4 osg_ModelViewProjectionMatrix;
uniform mat3 osg_NormalMatrix;
uniform mat4 chiaro_TextureMatrix;
uniform vec4 chiaro_MaterialSpecular;
uniform vec4 chiaro_MaterialEmission;
uniform float chiaro_MaterialShininess;
uniform int material_id;

const vec3 LUMINANCE = vec3(0.3, 0.59, 0.11);

in vec4 osg_Vertex;
in vec3 osg_Normal;
in vec4 osg_Color;
in vec4 osg_MultiTexCoord0;

out vec3 normal; // in eye space
out vec2 uv;
flat out vec4 tint;
flat out vec4 finish; // specular, shininess, emission, material id

void main()
{
    gl_Position = osg_ModelViewProjectionMatrix * chiaro_placed(osg_Vertex);
    normal = osg_NormalMatrix * chiaro_placed(vec4(osg_Normal, 0.0)).xyz;
    normal.z += 1e-9; // lines have no normal, and so face the eye
    uv = (chiaro_TextureMatrix * osg_MultiTexCoord0).xy;
    tint = osg_Color;
    finish = vec4(dot(chiaro_MaterialSpecular.rgb, LUMINANCE), chiaro_MaterialShininess,
                  dot(chiaro_MaterialEmission.rgb, LUMINANCE), material_id);
}
