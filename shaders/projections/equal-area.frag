#version 450 core
// Lambert's azimuthal projection: equal solid angles get equal areas.

float plane_radius(float angle)
{
    return 2.0 * sin(angle / 2.0);
}

vec3 direction_at(vec2 point)
{
    float square = dot(point, point);
    return square <= 4.0 ? vec3(point * sqrt(1.0 - square / 4.0), square / 2.0 - 1.0) : vec3(0.0);
}
