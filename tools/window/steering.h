/* Turns the mouse and the held keys into movements of the camera. */
#pragma once

#include "window/camera.h"

#include <SDL.h>

typedef struct steering {
    camera camera;
    Uint8 drag_button; /* or 0 */
    bool held[SDL_NUM_SCANCODES];
} steering;

void steering_handle(steering *self, const SDL_Event *event, SDL_Window *window);

/* Whether a held key moved the camera. */
bool steering_advance(steering *self, double seconds);
