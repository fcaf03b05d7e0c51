#version 450 core
// The half of the sphere before the eye, seen flat as a disc. Its rays still meet at the eye.

float plane_radius(float angle)
{
    return sin(min(angle, radians(90.0)));
}

vec3 direction_at(vec2 point)
{
    float square = dot(point, point);
    return square <= 1.0 ? vec3(point, -sqrt(1.0 - square)) : vec3(0.0);
}
