#version 450 core
// Keeps angles and circles. The point behind the eye is infinitely far out.

const float WIDEST = radians(179.5);

float plane_radius(float angle)
{
    return 2.0 * tan(min(angle, WIDEST) / 2.0);
}

vec3 direction_at(vec2 point)
{
    return vec3(point, dot(point, point) / 4.0 - 1.0);
}
