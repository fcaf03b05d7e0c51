#version 450 core

#define PASSED out
#include "light-volume.glsl"

uniform mat4 osg_ModelViewMatrix;
uniform mat4 osg_ModelViewProjectionMatrix;
uniform vec4 LightPosition;
uniform vec4 LightDirection;
uniform vec4 Ambient;
uniform vec4 Diffuse;
uniform vec4 Specular;
uniform vec3 Attenuation;
uniform float Exponent;
uniform float CosCutoff;
uniform float Near;
uniform float Far;
uniform int Extras;

in vec4 osg_Vertex;

void main()
{
    gl_Position = osg_ModelViewProjectionMatrix * osg_Vertex;
    back_face = (osg_ModelViewMatrix * osg_Vertex).xyz;
    vec3 direction = LightDirection.xyz / max(length(LightDirection.xyz), 1e-12);
    own = VolumeLamp(LightPosition.xyz, direction, Ambient.rgb, Diffuse.rgb, Specular.rgb,
                     Attenuation, CosCutoff < -1.0 ? 0.0 : Exponent, CosCutoff,
                     LAMP_NEAR != 0 ? Near : 0.0, Far);
#if LAMP_SHADOWS || LAMP_MASKS
    own_extras = read_lamp_extras(Extras);
#endif
}
