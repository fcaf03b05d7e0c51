#version 450 core

uniform mat4 osg_ModelViewProjectionMatrix;
uniform mat4 chiaro_PreviousModelViewMatrix;

in vec4 osg_Vertex;
out vec3 before;

void main()
{
    gl_Position = osg_ModelViewProjectionMatrix * osg_Vertex;
    // Nothing tests this depth. It only clips what is behind the eye, in any depth mode.
    gl_Position.z = 0.5 * gl_Position.w - 0.001;
    before = (chiaro_PreviousModelViewMatrix * osg_Vertex).xyz;
}
