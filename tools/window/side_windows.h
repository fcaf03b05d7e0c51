/* The windows of a camera group besides the main one. They share its context. */
#pragma once

#include "window/screen.h"

enum { SIDE_WINDOW_LIMIT = 32 };

/* Zero is none. */
typedef struct side_windows {
    SDL_Window *items[SIDE_WINDOW_LIMIT]; /* NULL where one could not be opened */
    size_t count;
} side_windows;

/* Opens and closes them to suit the engine's last frame, and shows that in them. */
void side_windows_show(side_windows *self, const screen *main_screen, chiaro *engine);
void side_windows_close(side_windows *self);
