#version 450 core
// Keeps angles, and upright lines upright.

const float PI = 3.14159265;

float plane_radius(float angle)
{
    return angle;
}

vec3 direction_at(vec2 point)
{
    return abs(point.x) <= PI ? vec3(sin(point.x), sinh(point.y), -cos(point.x)) : vec3(0.0);
}
