#version 450 core
// One lamp, on what lies before the back faces of its volume. SPOT is 0 or 1.

#define PASSED in
#include "gbuffer-read.glsl"
#include "lamp.glsl"
#include "light-volume.glsl"

uniform vec2 chiaro_TargetSize;

out vec4 color;

void main()
{
    Surface surface = read_surface(gl_FragCoord.xy / chiaro_TargetSize, back_face);
    vec3 offset = surface.position - own.position;
    if (surface.position.z < back_face.z || dot(offset, offset) < own.near * own.near)
        discard;
    Lamp lamp = Lamp(own.position, own.far * own.far, own.ambient, own.diffuse, own.specular,
                     own.attenuation, SPOT != 0, own.direction, own.cos_cutoff, own.exponent);
    LampSum sum = begin_lamps(surface);
    add_lamp(sum, lamp, surface, 1.0, true);
    vec3 visible = lamp_visibility(own_extras, offset, surface.normal);
    color = vec4(visible * end_lamps(sum, surface), 1.0);
}
