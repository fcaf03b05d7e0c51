/* A window with an OpenGL 4.5 core context. */
#pragma once

#include "chiaro.h"

#include <SDL.h>

typedef struct screen {
    SDL_Window *window;
    SDL_GLContext context;
} screen;

/* The window starts hidden. False after saying what is lacking; either way, close it. */
bool screen_open(screen *self, const char *title, int width, int height);
void screen_close(screen *self);

chiaro_gl_function screen_find_gl_function(const char *name);

/* In pixels, which on a dense display outnumber the window's points. Zero while minimised. */
void screen_size(const screen *self, int *width, int *height);

void screen_toggle_full(const screen *self);
