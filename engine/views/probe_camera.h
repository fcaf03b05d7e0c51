/* Draws what each of the scene's probes sees into a cube, with the pipeline itself and no sky. */
#pragma once

#include "chiaro.h"

#include "base/arena.h"

typedef struct probe_camera probe_camera;

probe_camera *probe_camera_create(arena *memory, chiaro *engine);

/* Draws one face, if something has changed of late; for a still, all of them. Does nothing unless
 * the pipeline has a probes stage. */
void probe_camera_draw(probe_camera *self, const chiaro_frame *request);
