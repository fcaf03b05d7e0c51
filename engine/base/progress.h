/* How far a load has come. The loading thread writes it and any other may read it. All of these
 * take NULL, which is a load that nobody watches. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

typedef enum load_phase { PHASE_READING, PHASE_ARRANGING, PHASE_DECODING } load_phase;

typedef struct load_progress {
    _Atomic load_phase phase;
    atomic_size_t done, known; /* in the phase's own unit; more may become known */
    atomic_bool is_cancelled;
} load_progress;

static inline void progress_start(load_progress *progress, load_phase phase, size_t known)
{
    if (!progress)
        return;
    progress->done = 0;
    progress->known = known;
    progress->phase = phase;
}

static inline void progress_expect(load_progress *progress, size_t amount)
{
    if (progress)
        progress->known += amount;
}

/* False if the load should stop. */
static inline bool progress_advance(load_progress *progress, size_t amount)
{
    if (!progress)
        return true;
    progress->done += amount;
    return !progress->is_cancelled;
}
