/* What a frame needs, as the flags under /rendering/facts. Pipelines and effects test them to leave
 * out work that could not change a pixel. */
#pragma once

#include "props/tree.h"

typedef enum fact {
    FACT_SUN,
    FACT_FOG,
    FACT_DISTANCE,
    FACT_GLOW,
    FACT_LAMPS,
    FACT_CROWDED_LAMPS,
    FACT_SPOT_LAMPS,
    FACT_AMBIENT_LAMPS,
    FACT_CONFINED_LAMPS,
    FACT_VOLUME_LAMPS,
    FACT_SHADOWED_LAMPS,
    FACT_MASKED_LAMPS,
    FACT_PHYSICAL_LAMPS,
    FACT_AREA_LAMPS,
    FACT_BEAMS,
    FACT_PROBES,
    FACT_COUNT
} fact;

typedef struct facts {
    const prop *optimize; /* while it is false, every fact holds */
    prop *flags[FACT_COUNT];
    unsigned frames_left[FACT_COUNT];
} facts;

/* All hold until the first frame. */
void facts_bind(facts *known, prop *root, diag_sink *diags);

/* A fact that has held goes on holding for a while, since each change links shaders again and a
 * strobe would cause one at every flash. */
void facts_publish(facts *known, const bool holds[FACT_COUNT]);

/* For a new scene. */
void facts_forget(facts *known);
