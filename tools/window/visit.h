/* The keys for visiting a site: walking, the torch, the date and stored views. */
#pragma once

#include "chiaro.h"

#include <SDL.h>

typedef struct visit {
    chiaro *engine;
    size_t view; /* the last that was gone to, from 1 */
    bool shows_message;
    Uint32 message_ticks;
} visit;

/* True if the camera has jumped. */
bool visit_press(visit *self, const SDL_KeyboardEvent *press);

/* Takes an old message off the screen. True if it did. */
bool visit_advance(visit *self);
