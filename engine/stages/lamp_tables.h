/* The frame's standard lamps, binned and put where shaders can read them. */
#pragma once

#include "pipeline/frame.h"

typedef struct lamp_tables lamp_tables;

/* Makes no GL call. */
lamp_tables *lamp_tables_create(arena *memory);

void lamp_tables_send(lamp_tables *tables, frame *now);
