#version 450 core
// The vertex shader of fullscreen passes.

uniform mat4 fg_ProjectionMatrixInverse;

in vec4 osg_Vertex;

out vec2 uv;               // from (0, 0) at the bottom left to (1, 1)
out vec3 ray;              // from the eye through the pixel, in eye space, with z = -1
out vec4 chiaro_TexCoord0; // gl_TexCoord[0] to a GLSL 1.20 shader

void main()
{
    gl_Position = osg_Vertex;
    uv = osg_Vertex.xy * 0.5 + 0.5;
    ray = (fg_ProjectionMatrixInverse * osg_Vertex).xyz;
    chiaro_TexCoord0 = vec4(uv, 0.0, 1.0);
}
