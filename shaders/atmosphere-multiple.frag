#version 450 core
// The table that skylight_at() reads, after Hillaire (2020). If light that has been scattered once is
// alike in all directions and all round the point, each further bounce is the same share of the last.
#define FIRST_BOUNCE 1
#include "atmosphere-march.glsl"

in vec2 place;
out vec4 color;

const int RINGS = 16, SPOKES = 4, STEPS = 16;

void main()
{
    float height = max(place.y * place.y * air_height, 0.001);
    float sun_mu = (2.0 * place.x - 1.0) * abs(2.0 * place.x - 1.0);
    float horizon = horizon_mu(height);

    // Half of the rings are on each side of the horizon, and crowd toward it, where the sky is bright.
    vec3 light = vec3(0.0), scattered = vec3(0.0);
    for (int i = 0; i < RINGS * SPOKES; i++) {
        float ring = 2.0 * (i / SPOKES + 0.5) / RINGS - 1.0, reach = sign(ring) - horizon;
        float mu = horizon + reach * ring * ring;
        float level = sqrt(max((1.0 - mu * mu) * (1.0 - sun_mu * sun_mu), 0.0));
        float nu = mu * sun_mu + level * cos(PI * (i % SPOKES + 0.5) / SPOKES);
        Gathered sum = march_through(Ray(height, mu, sun_mu, nu), ring < 0.0, STEPS);
        float share = 2.0 * reach * ring / (RINGS * SPOKES);
        light += share * sum.light;
        scattered += share * sum.scattered;
    }
    color = vec4(light / max(1.0 - scattered, 0.01), 1.0);
}
