// What the lighting knows of the point that it shades.

struct Surface {
    vec3 position; // in eye space, as is the normal
    vec3 normal;
    vec3 color;
    float material_id;
    float specular;
    float shininess;
    float emission;
};

const float WATER_ID = 254.0;

// Blinn's highlight, for unit vectors toward the light and the eye.
float highlight(Surface surface, vec3 to_light, vec3 to_eye)
{
    float alignment = dot(surface.normal, normalize(to_light + to_eye));
    return dot(surface.normal, to_light) > 0.0 ? pow(max(alignment, 1e-6), surface.shininess) : 0.0;
}

// Water and FlightGear's combined model effect, which has the last id, shine more.
float gloss_boost(Surface surface)
{
    return surface.material_id > WATER_ID - 0.5 ? 1.0 + surface.specular : 1.0;
}
