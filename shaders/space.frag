#version 450 core
// The sky of space: the sun, and stars that crowd toward a galaxy's plane.

uniform mat4 fg_ViewMatrixInverse;
uniform vec3 chiaro_SunDirection;
uniform vec4 fg_SunDiffuseColor;
uniform float star_brightness;

in vec3 ray;
out vec4 color;

const vec3 GALACTIC_POLE = vec3(0.62, 0.27, 0.737);
const float SUN_RADIUS = 0.008;

vec4 chances(ivec3 cell)
{
    uvec3 mixed = uvec3(cell) * uvec3(0x9e3779b1u, 0x85ebca77u, 0xc2b2ae3du);
    uint hash = mixed.x + mixed.y + mixed.z;
    hash = (hash ^ hash >> 15) * 0x2c1b3c6du;
    hash = (hash ^ hash >> 13) * 0x297a2d39u;
    return vec4(uvec4(hash) >> uvec4(0, 8, 16, 24) & 255u) / 255.0;
}

// Each cell of a grid holds a star, which shows if it lies near the sphere of directions. It is spread
// over a few pixels, so that it does not twinkle as it crosses them.
vec3 stars(vec3 direction, float cells, float pixel)
{
    vec3 place = direction * cells;
    vec4 chance = chances(ivec3(floor(place)));
    vec3 star = floor(place) + 0.25 + 0.5 * chance.xyz;
    vec3 miss = place - normalize(star) * cells;
    float size = min(1.5 * pixel * cells, 0.25);
    float shape = max(1.0 - dot(miss, miss) / (size * size), 0.0);
    float brightness = float(abs(length(star) - cells) < 0.15) * 0.06 / (0.05 + chance.w);
    return mix(vec3(0.7, 0.82, 1.0), vec3(1.0, 0.88, 0.74), chance.x) * shape * shape * brightness;
}

void main()
{
    vec3 view = normalize(ray);
    vec3 direction = mat3(fg_ViewMatrixInverse) * view;
    float pixel = length(dFdx(view));
    float latitude = dot(direction, GALACTIC_POLE);
    float galaxy = 0.02 / (0.02 + latitude * latitude);
    vec3 light = 1.5 * stars(direction, 45.0, pixel) + galaxy * stars(direction, 110.0, pixel)
                 + galaxy * galaxy * vec3(0.018, 0.02, 0.034);

    vec3 from_sun = (view - chiaro_SunDirection) / SUN_RADIUS;
    float glare = 3.0 / (1.0 + dot(from_sun, from_sun));
    color = vec4(star_brightness * light + glare * fg_SunDiffuseColor.rgb, 1.0);
}
