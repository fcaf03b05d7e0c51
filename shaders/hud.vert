#version 450 core

uniform mat4 osg_ModelViewProjectionMatrix;

in vec4 osg_Vertex;
in vec4 osg_Color;
in vec4 osg_MultiTexCoord0;
out vec2 uv;
out vec4 tint;

void main()
{
    gl_Position = osg_ModelViewProjectionMatrix * osg_Vertex;
    uv = osg_MultiTexCoord0.xy;
    tint = osg_Color;
}
