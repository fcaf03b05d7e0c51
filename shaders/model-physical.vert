#version 450 core
// The vertex shader of the physical material. Each map has its own coordinates.

#include "instance.glsl"

uniform mat4 osg_ModelViewMatrix;
uniform mat4 osg_ModelViewProjectionMatrix;
uniform mat3 osg_NormalMatrix;
uniform mat4 chiaro_TextureMatrix;
uniform vec4 base_color_factor;
uniform mat3 color_transform = mat3(1.0);
uniform mat3 normal_transform = mat3(1.0);
uniform mat3 emission_transform = mat3(1.0);
uniform mat3 metallic_roughness_transform = mat3(1.0);
uniform mat3 occlusion_transform = mat3(1.0);

in vec4 osg_Vertex;
in vec3 osg_Normal;
in vec4 osg_Color;
in vec4 osg_MultiTexCoord0;
in vec4 osg_MultiTexCoord1;

out vec3 point; // in eye space, as is the normal
out vec3 normal;
out vec4 tint;
out vec2 color_uv, normal_uv, emission_uv, metallic_roughness_uv, occlusion_uv;

vec2 map_coordinates(int set, mat3 transform)
{
    vec4 uv = set == 0 ? chiaro_TextureMatrix * osg_MultiTexCoord0 : osg_MultiTexCoord1;
    return (transform * vec3(uv.xy, 1.0)).xy;
}

void main()
{
    vec4 vertex = chiaro_placed(osg_Vertex);
    gl_Position = osg_ModelViewProjectionMatrix * vertex;
    point = (osg_ModelViewMatrix * vertex).xyz;
    // Lines have no normal, and so face the eye.
    normal = normalize(osg_NormalMatrix * chiaro_placed(vec4(osg_Normal, 0.0)).xyz
                       + vec3(0.0, 0.0, 1e-9));
    tint = VERTEX_COLORS != 0 ? base_color_factor * osg_Color : base_color_factor;
    color_uv = map_coordinates(COLOR_SET, color_transform);
    normal_uv = map_coordinates(NORMAL_SET, normal_transform);
    emission_uv = map_coordinates(EMISSION_SET, emission_transform);
    metallic_roughness_uv = map_coordinates(METALLIC_ROUGHNESS_SET, metallic_roughness_transform);
    occlusion_uv = map_coordinates(OCCLUSION_SET, occlusion_transform);
}
