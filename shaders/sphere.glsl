// Where a pixel's ray meets the sphere of sphere.vert. All is in eye space.

#include "depth.glsl"

flat in vec4 sphere;
flat in vec4 tint;
in vec3 offset;

struct Chord {
    vec3 direction; // of the ray; a unit vector
    vec3 middle;    // from the centre, in radii
    float reach;    // from the middle to either end, in radii
    float metres;   // from the eye to the middle
};

float near_plane()
{
    return fg_Planes.y / fg_Planes.x;
}

// Discards the fragment if the ray misses.
Chord sphere_chord()
{
    vec3 direction = normalize(sphere.xyz / sphere.w + offset);
    vec3 middle = offset - dot(offset, direction) * direction;
    float room = 1.0 - dot(middle, middle);
    if (!(room > 0.0))
        discard;
    return Chord(direction, middle, sqrt(room), dot(sphere.xyz, direction));
}

struct Hit {
    vec3 position;
    vec3 normal;
    float depth; // for encode_gbuffer()
};

// Moves the fragment onto the sphere's near side, or discards it.
Hit sphere_hit()
{
    Chord chord = sphere_chord();
    vec3 point = chord.direction * (chord.metres - chord.reach * sphere.w);
    if (-point.z < near_plane())
        discard;
    return Hit(point, chord.middle - chord.reach * chord.direction, write_depth(-point.z));
}
