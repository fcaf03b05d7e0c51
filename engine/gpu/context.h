/* An OpenGL 4.5 core context with no window and no display server. */
#pragma once

#include "base/diag.h"

#include <glad/gl.h>

typedef struct gpu_context gpu_context;

/* Makes it current and loads the GL functions. GL errors go to `diags`, which must outlive the
 * arena. NULL after an error. */
gpu_context *gpu_context_create(arena *memory, diag_sink *diags);

void gpu_context_use(const gpu_context *context);

/* For a context that is someone else's, and current. False after an error. */
bool gpu_load_functions(GLADloadfunc find, diag_sink *diags);
