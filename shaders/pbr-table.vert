#version 450 core
// The vertex shader of a table. It knows nothing of the camera, so a cached stage outlasts its moves.

in vec4 osg_Vertex;
out vec2 uv;

void main()
{
    gl_Position = osg_Vertex;
    uv = osg_Vertex.xy * 0.5 + 0.5;
}
