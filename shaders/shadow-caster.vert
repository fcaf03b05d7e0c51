#version 450 core

uniform mat4 osg_ModelViewProjectionMatrix;
uniform mat4 chiaro_TextureMatrix;

in vec4 osg_Vertex;
in vec4 osg_MultiTexCoord0;
out vec2 uv;

void main()
{
    gl_Position = osg_ModelViewProjectionMatrix * osg_Vertex;
    uv = (chiaro_TextureMatrix * osg_MultiTexCoord0).xy;
}
