/* A pipeline's depth mode, and how effects get to read standard depth whatever is stored. */
#pragma once

#include "pipeline/plan_builder.h"

/* Reads <depth-mode>, which may be NULL. */
void depth_mode_read(const loader *load, prop *properties, const prop *node, pipeline *result);

/* Standard, after an error, if its property holds an unknown word. `diags` may be NULL. */
depth_mode pipeline_depth_mode(const pipeline *source, diag_sink *diags);

/* Gives the mode to the depth buffers that the camera draws into. Call it when the steps are
 * known. */
void plan_depth_mode(plan_builder *builder);

/* Brings the buffer's view up to date. It changes the framebuffer and the viewport. */
void depth_view_refresh(const plan *steps, struct frame *now, plan_buffer *buffer);
