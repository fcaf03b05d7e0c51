#version 450 core

uniform mat4 osg_ModelViewMatrix;
uniform mat4 osg_ModelViewProjectionMatrix;

in vec4 osg_Vertex;
out vec3 back_face; // in eye space

void main()
{
    gl_Position = osg_ModelViewProjectionMatrix * osg_Vertex;
    back_face = (osg_ModelViewMatrix * osg_Vertex).xyz;
}
