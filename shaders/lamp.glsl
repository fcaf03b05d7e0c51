// The light of one lamp.

#include "surface.glsl"

struct Lamp {
    vec3 position; // in eye space, as is the direction
    float range_squared;
    vec3 ambient;
    vec3 diffuse;
    vec3 specular;
    vec3 attenuation; // constant, linear, quadratic
    bool is_spot;
    vec3 direction;
    float cos_cutoff;
    float exponent;
};

// The light that lamps have shed on a surface so far, and what they all need to know of it.
struct LampSum {
    vec3 diffuse;
    vec3 specular;
    vec3 to_eye;
    float facing_eye;
    vec2 gloss; // a factor on a lamp's strength, and a limit
    float spot_boost;
};

LampSum begin_lamps(Surface surface)
{
    vec3 to_eye = -normalize(surface.position);
    bool is_water = abs(surface.material_id - WATER_ID) < 0.5;
    return LampSum(vec3(0.0), vec3(0.0), to_eye, dot(surface.normal, to_eye),
                   is_water ? vec2(10.0, 1.0) : vec2(surface.specular, 1e30), gloss_boost(surface));
}

// `share` is how much of the lamp reaches the surface. Without `shines` it leaves no highlight.
void add_lamp(inout LampSum sum, Lamp lamp, Surface surface, float share, bool shines)
{
    vec3 offset = lamp.position - surface.position;
    float squared = dot(offset, offset) + 1e-12;
    float inverse_length = inversesqrt(squared);
    float falloff = lamp.attenuation.x + 1e-6
                    + squared * (lamp.attenuation.y * inverse_length + lamp.attenuation.z);
    float strength = squared <= lamp.range_squared ? share / falloff : 0.0;
    float boost = 1.0;
    if (lamp.is_spot) {
        float aim = -dot(offset, lamp.direction) * inverse_length;
        strength *= aim >= lamp.cos_cutoff ? pow(max(aim, 1e-6), lamp.exponent) : 0.0;
        boost = sum.spot_boost;
    }

    float facing = dot(surface.normal, offset) * inverse_length;
    sum.diffuse += strength * lamp.ambient + strength * max(facing, 0.0) * lamp.diffuse;
    if (shines) {
        // Blinn's highlight, without forming the halfway vector.
        float halfway_squared = 2.000001 + 2.0 * dot(offset, sum.to_eye) * inverse_length;
        float alignment = (facing + sum.facing_eye) * inversesqrt(halfway_squared);
        float shine = facing > 0.0 ? pow(max(alignment, 1e-6), surface.shininess) : 0.0;
        sum.specular += boost * min(strength * sum.gloss.x, sum.gloss.y) * shine * lamp.specular;
    }
}

vec3 end_lamps(LampSum sum, Surface surface)
{
    return sum.diffuse * surface.color + sum.specular;
}
