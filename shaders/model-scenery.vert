#version 450 core

#include "instance.glsl"

uniform mat4 osg_ModelViewMatrix;
uniform mat4 osg_ModelViewProjectionMatrix;
uniform mat3 osg_NormalMatrix;
uniform vec3 fg_SunDirection;
uniform vec4 chiaro_MaterialSpecular;
uniform vec4 chiaro_MaterialEmission;
uniform float chiaro_MaterialShininess;
uniform int material_id;

const vec3 LUMINANCE = vec3(0.3, 0.59, 0.11);

in vec4 osg_Vertex;
in vec3 osg_Normal;
in vec4 osg_Color;
in vec4 osg_MultiTexCoord0;
layout(location = 6) in vec4 mesh_tangent; // w is the handedness

// All in eye space.
out vec3 point;
out vec3 normal;
out vec4 tangent;
out vec2 uv;
flat out vec4 tint;
flat out vec3 finish; // specular, shininess, material id
flat out vec3 night_light;

void main()
{
    vec4 vertex = chiaro_placed(osg_Vertex);
    vec3 along = chiaro_placed(vec4(mesh_tangent.xyz, 0.0)).xyz;
    gl_Position = osg_ModelViewProjectionMatrix * vertex;
    point = (osg_ModelViewMatrix * vertex).xyz;
    normal = osg_NormalMatrix * chiaro_placed(vec4(osg_Normal, 0.0)).xyz + vec3(0.0, 0.0, 1e-9);
    tangent = vec4(normalize(mat3(osg_ModelViewMatrix) * along + 1e-9), mesh_tangent.w);
    uv = osg_MultiTexCoord0.xy;
    tint = osg_Color;

    // Ns is Phong's exponent, and Blinn's highlight is as wide at four times that.
    float shininess = chiaro_MaterialShininess;
    float specular = shininess > 1e-4 ? dot(chiaro_MaterialSpecular.rgb, LUMINANCE) : 0.0;
    finish = vec3(specular, clamp(4.0 * shininess, 1.0, 128.0), material_id);

    // Lights come on as the sine of the sun's altitude goes from -0.05 to -0.14.
    night_light = chiaro_MaterialEmission.rgb * clamp((-0.05 - fg_SunDirection.z) / 0.09, 0.0, 1.0);
}
