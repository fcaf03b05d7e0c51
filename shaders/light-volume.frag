#version 450 core
// One lamp, on what lies before the back faces of its volume. SPOT is 0 or 1.

#include "gbuffer-read.glsl"
#include "lamp.glsl"

uniform vec2 chiaro_TargetSize;
uniform vec4 LightPosition;
uniform vec4 LightDirection;
uniform vec4 Ambient;
uniform vec4 Diffuse;
uniform vec4 Specular;
uniform vec3 Attenuation;
uniform float Exponent;
uniform float CosCutoff;
uniform float Far;

in vec3 back_face;
out vec4 color;

void main()
{
    Surface surface = read_surface(gl_FragCoord.xy / chiaro_TargetSize, back_face);
    if (surface.position.z < back_face.z)
        discard;
    Lamp lamp = Lamp(LightPosition.xyz, Far * Far, Ambient.rgb, Diffuse.rgb, Specular.rgb,
                     Attenuation, SPOT != 0, normalize(LightDirection.xyz), CosCutoff, Exponent);
    color = vec4(lamp_light(lamp, surface, -normalize(surface.position)), 1.0);
}
