// The light of all the plain lamps. The engine lists, for each tile of the screen and slice of
// depth, the lamps that reach it. CROWDED, SPOTS, AMBIENT and CONFINED follow /rendering/facts,
// and LAMP_NEAR the property use-near-m.

#include "lamp.glsl"

uniform usamplerBuffer chiaro_LampCells;   // each cell's first entry
uniform usamplerBuffer chiaro_LampEntries; // where a lamp's record starts; marked if more follow
uniform samplerBuffer chiaro_LampData;     // the records
uniform vec3 chiaro_LampGrid;              // columns, rows, slices
uniform vec3 chiaro_LampSlices;            // scale, offset, shift

const uint MORE_ENTRIES = 0x80000000u;

int lamp_cell(vec2 coords, float depth)
{
    float slice = log2(depth + chiaro_LampSlices.z) * chiaro_LampSlices.x + chiaro_LampSlices.y;
    vec3 cell = floor(clamp(vec3(coords * chiaro_LampGrid.xy, slice), vec3(0.0),
                            chiaro_LampGrid - 1.0));
    return int((cell.y * chiaro_LampGrid.x + cell.x) * chiaro_LampGrid.z + cell.z);
}

// The flags leave out what no lamp needs.
Lamp read_lamp(int record, bool spots, bool ambients)
{
    vec4 place = texelFetch(chiaro_LampData, record);
    vec4 diffuse = texelFetch(chiaro_LampData, record + 1);
    vec4 specular = texelFetch(chiaro_LampData, record + 2);
    vec4 ambient = ambients ? texelFetch(chiaro_LampData, record + 3) : vec4(0.0, 0.0, 0.0, 1.0);
    vec4 cone = texelFetch(chiaro_LampData, record + 4);
    vec4 shape = texelFetch(chiaro_LampData, record + 5);
    return Lamp(place.xyz, place.w, ambient.rgb, diffuse.rgb, specular.rgb,
                vec3(ambient.w, ambients ? specular.w : 0.0, diffuse.w),
                spots && shape.y > 0.0, cone.xyz, cone.w, shape.x);
}

// Whether the point is inside the planes of the lamp's volume that cross this tile.
bool is_within_volume(int record, vec3 point)
{
    float room = 1.0;
#if CONFINED
    int plane = record + 8;
    int end = plane + int(texelFetch(chiaro_LampData, record + 5).z);
    do {
        room = min(room, dot(texelFetch(chiaro_LampData, plane), vec4(point, 1.0)));
    } while (++plane < end);
#endif
    return room >= 0.0;
}

// No list is empty, since a software rasteriser would run the body once more to find that out.
void add_list(inout LampSum sum, int next, Surface surface, bool shines)
{
    uint entry;
    do {
        entry = texelFetch(chiaro_LampEntries, next++).r;
        int record = int(entry & ~MORE_ENTRIES);
        Lamp lamp = read_lamp(record, SPOTS != 0, AMBIENT != 0);
        float share = float(is_within_volume(record, surface.position));
#if LAMP_NEAR
        vec3 offset = lamp.position - surface.position;
        share *= step(texelFetch(chiaro_LampData, record + 5).w, dot(offset, offset));
#endif
        add_lamp(sum, lamp, surface, share, shines);
    } while (entry >= MORE_ENTRIES);
}

vec3 binned_lamps(Surface surface, vec2 coords)
{
    int first = int(texelFetch(chiaro_LampCells, lamp_cell(coords, -surface.position.z)).r);
    LampSum sum = begin_lamps(surface);
#if CROWDED
    // Matte surfaces take a cheaper loop. List 0 holds one dark lamp.
    bool shines = sum.gloss.x > 0.0;
    add_list(sum, shines ? 0 : first, surface, false);
    add_list(sum, shines ? first : 0, surface, true);
#else
    add_list(sum, first, surface, true);
#endif
    return end_lamps(sum, surface);
}
