/* The GLSL preprocessor, with #include. Running it here, not in the driver, lets every later step
 * see the code as the compiler will. */
#pragma once

#include "gpu/glsl/unit.h"

typedef struct preprocessed {
    draft_unit unit;
    string_list files; /* canonical paths: the unit's own, then all that it includes */
} preprocessed;

/* False after an error. */
bool preprocess(const loader *load, const program_desc *desc, const shader_file *file,
                preprocessed *result);
