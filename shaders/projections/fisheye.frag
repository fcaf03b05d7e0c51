#version 450 core
// The distance from the centre is the angle from the axis, as on a dome master.

const float PI = 3.14159265;

float plane_radius(float angle)
{
    return angle;
}

vec3 direction_at(vec2 point)
{
    float angle = max(length(point), 1e-6);
    return angle < PI ? vec3(point * (sin(angle) / angle), -cos(angle)) : vec3(0.0);
}
