#version 450 core
// Equirectangular: x is the longitude and y the latitude.

const float PI = 3.14159265;

float plane_radius(float angle)
{
    return angle;
}

vec3 direction_at(vec2 point)
{
    if (abs(point.x) > PI || abs(point.y) > PI / 2.0)
        return vec3(0.0);
    return vec3(cos(point.y) * sin(point.x), sin(point.y), -cos(point.y) * cos(point.x));
}
