#version 450 core
// Blurs the surroundings into the tiles of a probe.

#include "pbr-brdf.glsl"
#include "pbr-probe.glsl"
#include "pbr-surroundings.glsl"

uniform sampler2D environment_tex;

out vec4 color;

// The mean radiance in about that solid angle.
vec3 environment_within(vec3 direction, float solid_angle)
{
    vec2 size = vec2(textureSize(environment_tex, 0));
    vec2 coords = vec2(fract(atan(direction.y, direction.x + 1e-20) / (2.0 * PI)),
                       0.5 + 0.5 * direction.z);
    float level = 0.5 * log2(solid_angle * size.x * size.y / (4.0 * PI));
    return textureLod(environment_tex, coords, level + 0.5).rgb;
}

// With the eye along the normal, the roughest GGX lobe is a cosine, and so gives the diffuse light.
vec3 blurred(vec3 normal, float alpha, int count)
{
    vec3 across = normalize(cross(abs(normal.z) < 0.999 ? vec3(0, 0, 1) : vec3(1, 0, 0), normal));
    mat3 to_world = mat3(across, cross(normal, across), normal);
    float above_horizon = 1.0 / (1.0 + alpha * alpha); // the share of the samples that count
    vec4 sum = vec4(0.0);
    for (int i = 0; i < count; i++) {
        vec3 halfway = ggx_sample(spread_point(i, count) * vec2(above_horizon, 1.0), alpha);
        vec3 to_light = reflect(vec3(0.0, 0.0, -1.0), halfway);
        float solid_angle = 4.0 * above_horizon / (float(count) * ggx_distribution(halfway.z, alpha));
        sum += to_light.z * vec4(environment_within(to_world * to_light, solid_angle), 1.0);
    }
    return sum.rgb / sum.a;
}

void main()
{
    vec2 texel = floor(gl_FragCoord.xy);
    float level = min(floor(-log2(1.0 - gl_FragCoord.x / PROBE_SIZE.x)), ROUGHEST_LEVEL);
    bool is_diffuse = all(greaterThanEqual(texel, DIFFUSE_TILE.xy));
    vec3 tile = is_diffuse ? DIFFUSE_TILE : glossy_tile(float(int(PROBE_SIZE.y) >> int(level)));
    vec2 share = (texel - tile.xy) / (tile.z - 1.0);
    vec3 direction = from_octahedral(min(share, 1.0));

    int count = level == 0.0 || max(share.x, share.y) > 1.001 ? 0 : int(4096.0 / tile.z);
    color = vec4(count > 0 ? blurred(direction, square(level / ROUGHEST_LEVEL), count)
                           : surroundings(direction, PI / tile.z, 0.0).rgb, 1.0);
}
