/* The verb that opens a window. */
#pragma once

#include "command/options.h"

exit_code run_window(const options *given);
