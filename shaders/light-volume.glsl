// What light-volume.vert hands to the fragment shader of a lamp that is drawn by itself. Define
// PASSED as `out` or `in`. Flat inputs cost a software rasteriser a tenth of what uniforms do.

#include "lamp-extras.glsl"

struct VolumeLamp {
    vec3 position; // in eye space, as is the direction
    vec3 direction;
    vec3 ambient;
    vec3 diffuse;
    vec3 specular;
    vec3 attenuation;
    float exponent;
    float cos_cutoff; // -2 for a point lamp
    float near;
    float far;
};

PASSED vec3 back_face; // in eye space
flat PASSED VolumeLamp own;
flat PASSED LampExtras own_extras;

// Between which distances a unit ray from the eye is within the lamp's range, and within its cone
// if that is narrower than a hemisphere. If it misses, the second is not above the first.
vec2 reach_along(vec3 ray)
{
    float closest = dot(ray, own.position);
    vec3 miss = closest * ray - own.position;
    float half_chord = sqrt(max(own.far * own.far - dot(miss, miss), 0.0));
    vec2 span = vec2(-half_chord, half_chord);

    if (own.cos_cutoff > 0.0) {
        float ray_aim = dot(ray, own.direction), miss_aim = dot(miss, own.direction);
        float squared_cos = own.cos_cutoff * own.cos_cutoff;
        float a = ray_aim * ray_aim - squared_cos;
        float b = ray_aim * miss_aim;
        float c = miss_aim * miss_aim - squared_cos * dot(miss, miss);
        float root = sqrt(max(b * b - a * c, 0.0));
        vec2 cuts = (vec2(-root, root) * sign(a) - b) / (a == 0.0 ? 1e-12 : a);
        // A ray that is steeper than the cone's side stays inside it; any other crosses it, or
        // its mirror image behind the lamp.
        vec2 inside = a <= 0.0 ? (miss_aim > 0.0 ? cuts : vec2(0.0))
                    : ray_aim > 0.0 ? vec2(cuts.y, half_chord) : vec2(-half_chord, cuts.x);
        span = vec2(max(span.x, inside.x), min(span.y, inside.y));
    }
    return vec2(max(closest + span.x, 0.0), closest + span.y);
}
