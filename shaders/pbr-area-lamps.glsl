// Lamps that have a size. The illuminance is exact; the highlight is that of the lamp's point
// nearest the mirrored ray. `offset` runs from the surface to the lamp's centre.

#include "pbr-brdf.glsl"

// How a lamp's light falls on a surface.
struct Incidence {
    float cosine; // the illuminance, over that of a point as bright that shone head-on
    vec3 to_light;
    float gloss;
};

// A lamp spreads its highlight over its own solid angle as well as that of the surface's lobe.
float spread_gloss(PhysicalSurface surface, float solid_angle)
{
    float lobe = 4.0 * PI * square(alpha_of(surface));
    return lobe / (lobe + solid_angle);
}

Incidence sphere_incidence(PhysicalSurface surface, vec3 to_eye, vec3 offset, float radius)
{
    float sine = min(radius / length(offset), 0.9999);
    float cosine = clamp(dot(surface.normal, normalize(offset)), -0.9999, 0.9999);

    // The form factor of a sphere that the horizon cuts.
    float cotangent = sqrt(1.0 / square(sine) - 1.0), level = sqrt(1.0 - square(cosine));
    float cut = clamp(-cotangent * cosine / level, -1.0, 1.0);
    float chord = level * sqrt(1.0 - square(cut));
    float partial = (cosine * acos(cut) - cotangent * chord + atan(chord / cotangent) / square(sine))
                    / PI;

    vec3 mirrored = reflect(-to_eye, surface.normal);
    vec3 to_ray = dot(offset, mirrored) * mirrored - offset;
    return Incidence(max(abs(cosine) > sine ? cosine : partial, 0.0),
                     normalize(offset + to_ray * min(radius / (length(to_ray) + 1e-9), 1.0)),
                     spread_gloss(surface, PI * square(sine)));
}

// An edge's part in Lambert's formula for a polygon: its angle, along the normal of its plane.
vec3 edge_vector(vec3 from, vec3 to)
{
    vec3 axis = cross(from, to);
    float sine = length(axis) + 1e-20;
    return axis * (atan(sine, dot(from, to)) / sine);
}

Incidence rectangle_incidence(PhysicalSurface surface, vec3 to_eye, vec3 offset, vec3 across,
                              vec3 up)
{
    vec3 corners[4] = vec3[](offset - across - up, offset + across - up, offset + across + up,
                             offset - across + up);
    // Each edge is cut at the horizon, and one more runs along it from where they set to where they rise.
    vec3 sum = vec3(0.0), sets = offset, rises = offset;
    for (int i = 0; i < 4; i++) {
        vec3 from = corners[i], to = corners[(i + 1) % 4];
        float start = dot(from, surface.normal), end = dot(to, surface.normal);
        vec3 crossing = mix(from, to, saturate(start / (start - end + 1e-20)));
        sum += edge_vector(start > 0.0 ? from : crossing, end > 0.0 ? to : crossing);
        sets = start > 0.0 && end <= 0.0 ? crossing : sets;
        rises = start <= 0.0 && end > 0.0 ? crossing : rises;
    }
    sum = 0.5 * (sum + edge_vector(sets, rises));

    vec3 face = 4.0 * cross(across, up);
    vec3 mirrored = reflect(-to_eye, surface.normal);
    float depth = dot(offset, face);
    vec3 hit = mirrored * (depth * depth / max(depth * dot(mirrored, face), 1e-4 * depth * depth + 1e-20))
               - offset;
    vec3 nearest = offset + across * clamp(dot(hit, across) / dot(across, across), -1.0, 1.0)
                   + up * clamp(dot(hit, up) / dot(up, up), -1.0, 1.0);
    return Incidence(abs(dot(sum, surface.normal)) * dot(offset, offset) / length(face),
                     normalize(nearest), spread_gloss(surface, length(sum)));
}
