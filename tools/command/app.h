/* An engine that is set up as the command line says, and the files that it asks for. */
#pragma once

#include "chiaro.h"
#include "command/options.h"
#include "command/stats.h"

/* What a window lends to the engine. Zero is no window. */
typedef struct app_host {
    chiaro_gl_function (*find_gl_function)(const char *name);
    bool (*on_progress)(void *user, const chiaro_progress *progress);
    void *user;
} app_host;

typedef struct app {
    app_host host;
    bool was_cancelled;
    const options *options;
    chiaro *engine;
    size_t error_count; /* that the engine has reported */
    int frame_number;   /* with a range of frames */
} app;

/* `self` must not move. Whatever the result, call app_close(). */
exit_code app_open(app *self, const options *given, const app_host *host);
void app_close(app *self);

/* A frame of --size at --time. */
chiaro_frame app_frame(const app *self);

/* False if the frame failed or an error was reported while drawing it. */
bool app_draw(app *self, const chiaro_frame *frame);

/* Writes -o, --buffer and --stats from the last frame. `report` may be NULL. */
bool app_save(app *self, const stats_report *report);

/* By a clock that never jumps. */
double now_ms(void);
