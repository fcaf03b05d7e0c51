/* Keeps the window alive, with a progress bar, while a scene loads. */
#pragma once

#include "window/screen.h"

typedef struct progress_bar {
    const screen *screen;
    const char *title;
    Uint32 start_ticks;
    bool was_closed;
} progress_bar;

/* Takes a progress_bar. False once the user has closed the window. */
bool progress_bar_show(void *user, const chiaro_progress *progress);
