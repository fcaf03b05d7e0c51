/* An engine that is set up as the command line says, and the files that it asks for. */
#pragma once

#include "chiaro.h"
#include "command/options.h"
#include "command/stats.h"

typedef struct app {
    const options *options;
    chiaro *engine;
    size_t error_count; /* that the engine has reported */
} app;

/* `find_gl_function` is NULL with no window. `self` must not move. Whatever the result, call
 * app_close(). */
exit_code app_open(app *self, const options *given,
                   chiaro_gl_function (*find_gl_function)(const char *name));
void app_close(app *self);

/* A frame of --size at --time. */
chiaro_frame app_frame(const app *self);

/* False if the frame failed or an error was reported while drawing it. */
bool app_draw(app *self, const chiaro_frame *frame);

/* Writes -o, --buffer and --stats from the last frame. `report` may be NULL. */
bool app_save(app *self, const stats_report *report);

/* By a clock that never jumps. */
double now_ms(void);
