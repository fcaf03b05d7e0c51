/* Steps the date that places the sun, and writes it in the scene's own time zone. */
#pragma once

#include "chiaro.h"

/* Call once the scene is loaded. It sets the process's time zone. */
void calendar_open(chiaro *engine);

/* With no date yet, both start from the present. */
void calendar_step(chiaro *engine, double days);
void calendar_set_to_now(chiaro *engine);
