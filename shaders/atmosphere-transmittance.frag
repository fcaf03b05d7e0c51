#version 450 core
// The table that transmittance() reads. It holds optical depth, which filters better than its exponential.
#include "atmosphere-air.glsl"

in vec2 place;
out vec4 color;

const int STEPS = 96;

void main()
{
    float top_to_horizon = sqrt(rise(air_height)), to_horizon = place.y * top_to_horizon;
    float height = height_of_rise(to_horizon * to_horizon);
    float to_top = max(mix(air_height - height, to_horizon + top_to_horizon, place.x), LEAST);
    float mu = (rise(air_height) - rise(height) - to_top * to_top)
               / (2.0 * (planet_radius + height) * to_top);

    // The steps lengthen, since a rising ray starts in the thickest air.
    vec3 depth = vec3(0.0);
    for (int i = 0; i < STEPS; i++) {
        float share = (i + 0.5) / STEPS;
        float along = share * share * to_top;
        depth += air_at(height_along(height, clamp(mu, -1.0, 1.0), along)).extinction * share;
    }
    color = vec4(depth * 2.0 * to_top / STEPS, 1.0);
}
