// Gathers the light that the air scatters along a ray.
#include "atmosphere-air.glsl"

layout(binding = 0) uniform sampler2D transmittance_tex;
layout(binding = 1) uniform sampler2D multiple_tex;
uniform vec3 sun_illuminance;
uniform float sun_radius, night_glow;

struct Ray {
    float height, mu;
    float sun_mu; // where it starts
    float nu;     // the cosine of its angle from the sun
};

struct Gathered {
    vec3 light, transmittance;
    vec3 scattered; // the share of a uniform light that is scattered on the way
};

// The same ray, from further along it.
Ray advance(Ray ray, float along)
{
    float height = height_along(ray.height, ray.mu, along);
    vec2 cosines = ((planet_radius + ray.height) * vec2(ray.mu, ray.sun_mu)
                    + along * vec2(1.0, ray.nu)) / (planet_radius + height);
    return Ray(height, cosines.x, cosines.y, ray.nu);
}

vec3 sunlight_at(Ray ray)
{
    return sun_illuminance * transmittance(transmittance_tex, min(ray.height, air_height), ray.sun_mu)
           * sun_share(ray.height, ray.sun_mu, sun_radius);
}

// The mean radiance there of light that has been scattered already.
vec3 skylight_at(Ray ray)
{
#if FIRST_BOUNCE
    return vec3(0.0);
#else
    float across = 0.5 + 0.5 * sign(ray.sun_mu) * sqrt(abs(ray.sun_mu));
    return table_at(multiple_tex, vec2(across, sqrt(ray.height / max(air_height, LEAST)))).rgb + night_glow;
#endif
}

// Of the gas and of the dust.
vec2 phases(float nu)
{
#if FIRST_BOUNCE
    return vec2(0.25 / PI);
#else
    float g = clamp(mie_anisotropy, -0.99, 0.99), lobe = 1.0 + g * g - 2.0 * g * nu;
    return 3.0 / (8.0 * PI) * (1.0 + nu * nu)
           * vec2(0.5, (1.0 - g * g) / ((2.0 + g * g) * lobe * sqrt(lobe)));
#endif
}

// The steps are shortest where the ray is lowest.
Gathered march(Ray ray, float span, int steps)
{
    float lowest = clamp(-(planet_radius + ray.height) * ray.mu, 0.0, span);
    float first = -sqrt(lowest), stride = (sqrt(span - lowest) - first) / steps;
    vec2 phase = phases(ray.nu);
    Gathered sum = Gathered(vec3(0.0), vec3(1.0), vec3(0.0));
    float start = 0.0;
    for (int i = 1; i <= steps; i++) {
        float root = first + i * stride, end = lowest + root * abs(root);
        Ray here = advance(ray, 0.5 * (start + end));
        Air air = air_at(here.height);
        vec3 passes = exp(-air.extinction * (end - start));
        vec3 weight = sum.transmittance * (1.0 - passes) / air.extinction;
        sum.light += weight * (sunlight_at(here) * (air.rayleigh * phase.x + air.mie * phase.y)
                               + skylight_at(here) * (air.rayleigh + air.mie));
        sum.scattered += weight * (air.rayleigh + air.mie);
        sum.transmittance *= passes;
        start = end;
    }
    return sum;
}

// All the way to space or to the ground, whose own light it includes.
Gathered march_through(Ray ray, bool meets_ground, int steps)
{
    vec2 in_air = max(crossings(ray.height, ray.mu, air_height), 0.0);
    float end = meets_ground ? crossings(ray.height, ray.mu, 0.0).x : in_air.y;
    Gathered sum = march(advance(ray, in_air.x), max(end - in_air.x, 0.0), steps);
    Ray ground = advance(ray, end);
    sum.light += float(meets_ground) * sum.transmittance * ground_albedo
                 * (sunlight_at(ground) * max(ground.sun_mu, 0.0) / PI + skylight_at(ground));
    return sum;
}
