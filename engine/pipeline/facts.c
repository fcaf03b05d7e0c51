#include "pipeline/facts.h"

#include <string.h>

enum { HOLD_FRAMES = 1000 };

static const char *const paths[FACT_COUNT] = {
    [FACT_SUN] = "/rendering/facts/sun",
    [FACT_FOG] = "/rendering/facts/fog",
    [FACT_DISTANCE] = "/rendering/facts/distance",
    [FACT_GLOW] = "/rendering/facts/glow",
    [FACT_LAMPS] = "/rendering/facts/lamps",
    [FACT_CROWDED_LAMPS] = "/rendering/facts/crowded-lamps",
    [FACT_SPOT_LAMPS] = "/rendering/facts/spot-lamps",
    [FACT_AMBIENT_LAMPS] = "/rendering/facts/ambient-lamps",
    [FACT_CONFINED_LAMPS] = "/rendering/facts/confined-lamps",
    [FACT_VOLUME_LAMPS] = "/rendering/facts/volume-lamps",
    [FACT_SHADOWED_LAMPS] = "/rendering/facts/shadowed-lamps",
    [FACT_MASKED_LAMPS] = "/rendering/facts/masked-lamps",
    [FACT_PHYSICAL_LAMPS] = "/rendering/facts/physical-lamps",
    [FACT_AREA_LAMPS] = "/rendering/facts/area-lamps",
    [FACT_PROBES] = "/rendering/facts/probes",
    [FACT_BEAMS] = "/rendering/facts/beams",
};

void facts_bind(facts *known, prop *root, diag_sink *diags)
{
    known->optimize = prop_bind(root, "/sim/rendering/optimize", (src_loc){ 0 }, diags);
    for (int i = 0; i < FACT_COUNT; i++) {
        known->flags[i] = prop_bind(root, paths[i], (src_loc){ 0 }, diags);
        prop_set_bool(known->flags[i], true);
    }
}

void facts_publish(facts *known, const bool holds[FACT_COUNT])
{
    for (int i = 0; i < FACT_COUNT; i++) {
        if (holds[i])
            known->frames_left[i] = i == FACT_SUN ? 1 : HOLD_FRAMES;
        else if (known->frames_left[i])
            known->frames_left[i]--;
        prop_set_bool(known->flags[i], known->frames_left[i] || !prop_bool(known->optimize));
    }
}

void facts_forget(facts *known)
{
    memset(known->frames_left, 0, sizeof known->frames_left);
}
