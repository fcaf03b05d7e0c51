/* Draws a plan that has been realised. */
#pragma once

#include "pipeline/frame.h"

/* Lets the steps collect what they will draw, which may show that the plan is outdated. */
void plan_gather(plan *steps, frame *now);

typedef enum run_part { RUN_ALL, RUN_FACE, RUN_WHOLE_PICTURE } run_part;

/* `picture` is the framebuffer that the display draws into. */
void plan_run(plan *steps, frame *now, GLuint picture, run_part part, bool times_steps);

/* Draws the layered step into the layers that were added. plan_run() then takes it as drawn, until
 * plan_end_layered(). */
void plan_run_layered(plan *steps, frame *now, size_t view_count, bool times_steps);
void plan_end_layered(plan *steps);

/* Makes it the framebuffer and the viewport. */
void frame_draw_into(frame *now, GLuint framebuffer, int width, int height);
