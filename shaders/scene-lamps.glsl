// All the lamps, for a surface that is lit as it is drawn. effects/scene-lighting.eff supplies the
// defines.

#include "binned-lamps.glsl"
#include "lamp-extras.glsl"

// Those with a shadow or a mask have cells of their own, after those of the plain ones.
vec3 lamps_with_extras(Surface surface, vec2 coords)
{
    int plain_cells = int(chiaro_LampGrid.x * chiaro_LampGrid.y * chiaro_LampGrid.z);
    int next = int(texelFetch(chiaro_LampCells,
                              plain_cells + lamp_cell(coords, -surface.position.z)).r);
    LampSum sum = begin_lamps(surface);
    uint entry;
    do {
        entry = texelFetch(chiaro_LampEntries, next++).r;
        int record = int(entry & ~MORE_ENTRIES);
        Lamp lamp = read_lamp(record, true, true);
        LampExtras extras = read_lamp_extras(int(texelFetch(chiaro_LampData, record + 5).w));
        vec3 offset = surface.position - lamp.position;
        vec3 visible = lamp_visibility(extras, offset, surface.normal);
#if LAMP_NEAR
        visible *= step(-extras.depth.y / extras.depth.x, length(offset));
#endif
        lamp.ambient *= visible;
        lamp.diffuse *= visible;
        lamp.specular *= visible;
        add_lamp(sum, lamp, surface, float(is_within_volume(record, surface.position)), true);
    } while (entry >= MORE_ENTRIES);
    return end_lamps(sum, surface);
}

// `coords` run from 0 to 1 over the picture.
vec3 scene_lamps(Surface surface, vec2 coords)
{
    vec3 light = vec3(0.0);
#if LAMPS && PLAIN_LAMPS
    light += binned_lamps(surface, coords);
#endif
#if LAMPS && (LAMP_SHADOWS || LAMP_MASKS)
    light += lamps_with_extras(surface, coords);
#endif
    return light;
}
