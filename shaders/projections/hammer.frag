#version 450 core
// Hammer-Aitoff: the whole sphere in an ellipse, with equal areas.

float plane_radius(float angle)
{
    return angle;
}

vec3 direction_at(vec2 point)
{
    float outward = point.x * point.x / 16.0 + point.y * point.y / 4.0;
    if (outward >= 0.5)
        return vec3(0.0);
    float w = sqrt(1.0 - outward);
    float height = w * point.y;
    vec2 halfway = normalize(vec2(w * point.x, 4.0 * w * w - 2.0)); // sin and cos of half the longitude
    vec2 around = vec2(2.0 * halfway.x * halfway.y, halfway.x * halfway.x - halfway.y * halfway.y);
    around *= sqrt(max(1.0 - height * height, 0.0));
    return vec3(around.x, height, around.y);
}
