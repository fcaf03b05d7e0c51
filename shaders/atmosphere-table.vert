#version 450 core
// Covers one of the atmosphere's tables.

uniform vec2 chiaro_TargetSize;

in vec4 osg_Vertex;
out vec2 place; // 0 at the first texel and 1 at the last
flat out vec2 table_size;

void main()
{
    gl_Position = osg_Vertex;
    table_size = chiaro_TargetSize;
    place = ((osg_Vertex.xy * 0.5 + 0.5) * table_size - 0.5) / max(table_size - 1.0, 1.0);
}
