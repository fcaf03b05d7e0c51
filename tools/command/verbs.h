/* What each verb does. */
#pragma once

#include "command/app.h"

/* These get an engine that is set up as the options say. False after an error was printed. */
bool run_render(app *self);
bool run_bench(app *self);
bool run_check(app *self);
bool run_graph(app *self);
bool run_props(app *self);
bool run_views(app *self);

bool run_init(const char *folder);
void print_help(void);
