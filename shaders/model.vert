#version 450 core
// The vertex shader of the default model effect.

uniform mat4 osg_ModelViewProjectionMatrix;
uniform mat3 osg_NormalMatrix;
uniform mat4 chiaro_TextureMatrix;

in vec4 osg_Vertex;
in vec3 osg_Normal;
in vec4 osg_Color;
in vec4 osg_MultiTexCoord0;

out vec3 normal; // in eye space
out vec2 uv;
flat out vec4 tint;

void main()
{
    gl_Position = osg_ModelViewProjectionMatrix * osg_Vertex;
    normal = osg_NormalMatrix * osg_Normal;
    normal.z += 1e-9; // lines have no normal, and so face the eye
    uv = (chiaro_TextureMatrix * osg_MultiTexCoord0).xy;
    tint = osg_Color;
}
