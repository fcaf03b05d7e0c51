// The scene's own probes. Each has a row of local_probes_tex, laid out as the global probe is at
// half its size. Their light is exposed, and alpha is how much of the global probe it hides.

#include "pbr-probe.glsl"

const float PROBE_ROWS = 8.0;
const float WALL_TOLERANCE_M = 0.02; // a wall on a box's side is in it only if it faces inward

uniform samplerBuffer chiaro_ProbeBoxes;
uniform int chiaro_ProbeCount;
uniform sampler2D local_probes_tex;

struct LocalProbe {
    mat3x4 to_box; // its columns take a point in eye space to where the box runs from -1 to 1
    vec3 viewpoint;
    float row; // below 0 if there is no probe
};

// The smallest that holds the point.
LocalProbe find_probe(vec3 point, vec3 normal)
{
    LocalProbe found = LocalProbe(mat3x4(1.0), vec3(0.0), -1.0);
    for (int first = 4 * chiaro_ProbeCount - 4; first >= 0; first -= 4) {
        mat3x4 to_box = mat3x4(texelFetch(chiaro_ProbeBoxes, first),
                               texelFetch(chiaro_ProbeBoxes, first + 1),
                               texelFetch(chiaro_ProbeBoxes, first + 2));
        vec4 rest = texelFetch(chiaro_ProbeBoxes, first + 3);
        if (all(lessThan(abs(vec4(point + WALL_TOLERANCE_M * normal, 1.0) * to_box), vec3(1.0))))
            found = LocalProbe(to_box, rest.xyz, rest.w);
    }
    return found;
}

// From the viewpoint to where a ray leaves the box.
vec3 parallax_corrected(LocalProbe probe, vec3 point, vec3 direction)
{
    vec3 start = vec4(point, 1.0) * probe.to_box;
    vec3 way = vec4(direction, 0.0) * probe.to_box + 1e-9;
    vec3 exits = (sign(way) - start) / way;
    return point + direction * max(min(exits.x, min(exits.y, exits.z)), 0.0) - probe.viewpoint;
}

vec4 read_local_tile(LocalProbe probe, vec3 tile, vec2 share)
{
    vec2 coords = (tile.xy + 1.0 + share * (tile.z - 2.0)) / PROBE_SIZE;
    vec4 texel = textureLod(local_probes_tex, vec2(coords.x, (probe.row + coords.y) / PROBE_ROWS), 0.0);
    return probe.row < 0.0 ? vec4(0.0) : texel;
}

// These two take directions in the world.
vec4 local_diffuse_light(LocalProbe probe, vec3 normal)
{
    return read_local_tile(probe, DIFFUSE_TILE, octahedral(normal));
}

vec4 local_glossy_light(LocalProbe probe, vec3 direction, float roughness)
{
    vec2 level = glossy_level(roughness), share = octahedral(direction);
    return mix(read_local_tile(probe, glossy_tile(level.x), share),
               read_local_tile(probe, glossy_tile(0.5 * level.x), share), level.y);
}
