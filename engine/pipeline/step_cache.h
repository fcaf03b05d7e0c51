/* Lets a stage with <cache> keep what it has drawn, for as long as it would draw the same. */
#pragma once

#include "pipeline/frame.h"

/* Whether the step must draw. If so, call step_cache_note_drawn() when it has. */
bool step_cache_renew(const frame *now, step *work);

void step_cache_note_drawn(step *work);
