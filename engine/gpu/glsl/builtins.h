/* The names of GLSL's built-in functions. */
#pragma once

/* The version of GLSL that added the function, such as 130; 0 if 4.50 has none of that name. */
int builtin_version(const char *name);
