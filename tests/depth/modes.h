/* Runs a pixel test once for each depth mode. */
#pragma once

#include "support/studio.h"

static const char *const depth_modes[] = { "standard", "reversed", "logarithmic" };

/* `mode` is each word in turn, from number `first`; the engine is switched to it while it runs. */
#define EACH_MODE_FROM(first, lab)                                                           \
    for (size_t mode = (first); mode < COUNT_OF(depth_modes) &&                              \
                                (studio_set(lab, "depth-mode=%s", depth_modes[mode]), true); \
         mode++)
#define EACH_MODE(lab) EACH_MODE_FROM(0, lab)
#define EACH_WIDE_MODE(lab) EACH_MODE_FROM(1, lab)

static inline texel middle_pixel(studio *lab, const char *buffer)
{
    return studio_pixel(lab, buffer, lab->width / 2, lab->height / 2);
}
