#version 450 core
// How open each surface is to the sky, judged by the points within `radius` of it. Green is one over
// the depth, for the blur.

#include "gbuffer-read.glsl"

#if SAMPLES < 1 || SAMPLES > 64
#error /sim/rendering/occlusion/samples must be from 1 to 64
#endif

const float GOLDEN_ANGLE = 2.3999632;
const float BIAS = 0.12;       // the sine below which a rise is taken for the surface's own curve
const float LARGEST_REACH = 0.15; // as a share of the picture's height
const float INTENSITY = 3.5;

uniform vec4 fg_du;
uniform vec4 fg_dv;
uniform float radius;

in vec2 uv;
in vec3 ray;
out vec2 openness;

// The ray goes through the texel's centre, or a flat surface would seem rough.
vec3 point_at(vec2 coords)
{
    vec2 size = vec2(textureSize(depth_tex, 0));
    vec2 texel = floor(clamp(coords * size, vec2(0.0), size - 1.0));
    vec2 offset = (texel + 0.5) / size - uv;
    return position(ray + vec3(offset * vec2(fg_du.x, fg_dv.y), 0.0),
                    texelFetch(depth_tex, ivec2(texel), 0).rgb);
}

void main()
{
    vec3 point = point_at(uv);
    vec3 normal = normal_decode(nearest_texel(normal_tex, uv).xy);
    float within = clamp(radius, 1e-6, LARGEST_REACH * fg_dv.y * -point.z);
    vec2 reach = within / (vec2(fg_du.x, fg_dv.y) * -point.z);

    // Each pixel of a block of 4 x 4 turns and stretches the spiral differently. The blur evens that.
    ivec2 cell = ivec2(gl_FragCoord.xy) & 3;
    float angle = float(4 * cell.x + cell.y) * (6.2831853 / 16.0);
    float start = (float(4 * cell.y + cell.x) + 0.5) / 16.0;
    vec2 heading = vec2(cos(angle), sin(angle));
    const mat2 turn = mat2(cos(GOLDEN_ANGLE), sin(GOLDEN_ANGLE), -sin(GOLDEN_ANGLE), cos(GOLDEN_ANGLE));

    float hidden = 0.0;
    for (int i = 0; i < SAMPLES; i++, heading = turn * heading) {
        vec3 way = point_at(uv + heading * reach * ((float(i) + start) / float(SAMPLES))) - point;
        float squared = dot(way, way) + 1e-12;
        float rise = dot(normal, way) * inversesqrt(squared) - BIAS;
        float fade = 1.0 - squared / (within * within);
        hidden += rise > 0.0 && fade > 0.0 ? rise * fade : 0.0;
    }
    bool is_sky = nearest_texel(spec_emis_tex, uv).a < 0.1;
    openness = is_sky ? vec2(1.0, 0.0)
                      : vec2(max(1.0 - hidden * (INTENSITY / float(SAMPLES)), 0.0), -1.0 / point.z);
}
