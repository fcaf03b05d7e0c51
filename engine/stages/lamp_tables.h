/* The frame's lamps, binned and put where shaders can read them. */
#pragma once

#include "pipeline/frame.h"

/* The `gather` of every step whose shaders read them. Only the first in a frame does the work. */
void gather_lamp_tables(frame *now, step *work);
