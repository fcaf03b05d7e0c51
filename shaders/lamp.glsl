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

vec3 lamp_light(Lamp lamp, Surface surface, vec3 to_eye)
{
    vec3 offset = lamp.position - surface.position;
    float squared = max(dot(offset, offset), 1e-12);
    float inverse_length = inversesqrt(squared);
    vec3 to_lamp = offset * inverse_length;

    float falloff = dot(lamp.attenuation, vec3(1.0, squared * inverse_length, squared));
    float strength = squared <= lamp.range_squared ? 1.0 / max(falloff, 1e-6) : 0.0;
    float boost = 1.0;
    if (lamp.is_spot) {
        float aim = -dot(to_lamp, lamp.direction);
        strength *= aim >= lamp.cos_cutoff ? pow(max(aim, 1e-6), lamp.exponent) : 0.0;
        boost = gloss_boost(surface);
    }

    bool is_water = abs(surface.material_id - WATER_ID) < 0.5;
    float gloss = boost * (is_water ? min(10.0 * strength, 1.0) : strength * surface.specular);
    float facing = max(dot(surface.normal, to_lamp), 0.0);
    return strength * surface.color * (lamp.ambient + facing * lamp.diffuse)
           + gloss * highlight(surface, to_lamp, to_eye) * lamp.specular;
}
