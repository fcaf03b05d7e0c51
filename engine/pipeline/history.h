/* What a frame needs to know of the one before, for temporal anti-aliasing and motion blur. */
#pragma once

#include "effect/builtins.h"
#include "pipeline/pipeline.h"
#include "scene/camera.h"

enum { JITTER_LIMIT = 256 };

typedef struct history {
    view current, previous; /* with no jitter */
    bool has_view;
    unsigned frame_count;
} history;

/* What the stages whose conditions hold ask for. */
typedef struct history_needs {
    int jitter_count; /* 1: no jitter */
    bool tracks_motion;
} history_needs;

/* `source` may be NULL. */
history_needs pipeline_history_needs(const pipeline *source);

/* Call it once for each moment. After a cut, which zeroes `past`, the camera is at rest. */
void history_advance(history *past, const view *seen);

typedef struct history_sample {
    int jitter_count;
    int settling_frame; /* of a still, from 1; 0 in a moving picture */
    int width, height;
} history_sample;

/* Call it once for each drawing of the moment. Sets the uniforms, and returns the view to draw. */
view history_next_view(history *past, history_sample sample, builtin_values *values);
