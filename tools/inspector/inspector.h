/* The panel that shows what the frame does. The window's GL context must be current. */
#pragma once

#include "chiaro.h"

#include <SDL.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct inspector inspector;

/* It starts closed, and costs nothing until it is opened. `pipeline` is as in chiaro_desc. */
inspector *inspector_create(chiaro *engine, const char *pipeline, SDL_Window *window);
void inspector_destroy(inspector *self);

void inspector_toggle(inspector *self);
bool inspector_is_open(const inspector *self);
bool inspector_wants_step_times(const inspector *self);

/* Show it every event. True if the event was meant for it alone. */
bool inspector_takes(inspector *self, const SDL_Event *event);

/* Over the frame that the engine has just drawn to the window. */
void inspector_draw(inspector *self);

#ifdef __cplusplus
}
#endif
