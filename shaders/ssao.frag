#version 450 core
// Ambient occlusion: how much four nearby points of the picture rise above each surface.

#include "gbuffer-read.glsl"

const float RADIUS = 0.03; // as a share of the picture
const float INTENSITY = 7.0;

uniform vec4 fg_du;
uniform vec4 fg_dv;

in vec2 uv;
in vec3 ray;
out vec4 openness;

// The point at the centre of the nearest texel. Off centre, a flat floor would shade itself.
vec3 point_at(vec2 coords)
{
    vec2 size = vec2(textureSize(depth_tex, 0));
    vec2 centre = (floor(clamp(coords, 0.0, 0.9999) * size) + 0.5) / size;
    vec3 centre_ray = ray + (centre.x - uv.x) * fg_du.xyz + (centre.y - uv.y) * fg_dv.xyz;
    return position(centre_ray, nearest_texel(depth_tex, centre).rgb);
}

float occlusion(Surface surface, vec2 offset)
{
    vec3 way = point_at(uv + offset) - surface.position;
    float gap = max(length(way), 1e-6);
    return INTENSITY * max(dot(surface.normal, way) / gap, 0.0) / (1.0 + gap);
}

void main()
{
    if (nearest_texel(spec_emis_tex, uv).a < 0.1)
        discard;
    Surface surface = read_surface(uv, ray);
    surface.position = point_at(uv);

    // Neighbours look in very different directions, which the blur then averages.
    float angle = 6.2831853 * fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403)));
    vec2 first = RADIUS * vec2(cos(angle), sin(angle));
    vec2 second = 0.70710678 * vec2(first.x - first.y, first.x + first.y);
    float sum = occlusion(surface, 0.25 * first) + occlusion(surface, 0.5 * second)
                + occlusion(surface, 0.75 * first) + occlusion(surface, second);
    openness = vec4(vec3(1.0 - sum / 16.0), 1.0);
}
