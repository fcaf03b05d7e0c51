#version 450 core
// A gas giant: belts of cloud along the model's parallels, stirred a little.

#include "Shaders/sphere.glsl"

#include "Shaders/gbuffer-encode.frag"

uniform mat4 chiaro_ModelViewMatrixInverse;

const vec3 ZONE = vec3(0.95, 0.86, 0.68);
const vec3 BELT = vec3(0.74, 0.52, 0.34);
const vec3 POLE = vec3(0.42, 0.5, 0.56);

void main()
{
    Hit hit = sphere_hit();
    vec3 up = normalize(mat3(chiaro_ModelViewMatrixInverse) * hit.normal);
    float eddies = sin(19.0 * up.x + 3.0 * sin(41.0 * up.z)) * sin(23.0 * up.y + 29.0 * up.z);
    float height = up.z + 0.005 * eddies;
    float belts = 0.45 + 0.28 * sin(15.0 * height - 1.5) + 0.14 * sin(37.0 * height + 1.0)
                  + 0.08 * sin(83.0 * height) + 0.04 * sin(191.0 * height);
    vec3 color = mix(mix(ZONE, BELT, belts), POLE, smoothstep(0.7, 1.0, abs(height)));
    encode_gbuffer(hit.normal, color, 0, 0.0, 1.0, 0.0, hit.depth);
}
