/* The command's own messages, on standard error. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Always false, so that a caller can return it. */
__attribute__((format(printf, 1, 2))) bool report_error(const char *format, ...);

/* "path: error: cannot ACTION: " and errno's text. Always false. */
bool report_file_error(const char *path, const char *action);

/* calloc() that ends the program if memory has run out. */
void *allocate(size_t count, size_t size);

/* sprintf() into memory to free(). */
__attribute__((format(printf, 1, 2))) char *format_text(const char *format, ...);
