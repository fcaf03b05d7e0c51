#include "command/report.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool report_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("chiaro: error: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return false;
}

bool report_file_error(const char *path, const char *action)
{
    fprintf(stderr, "%s: error: cannot %s: %s\n", path, action, strerror(errno));
    return false;
}

static void *or_exit(void *memory)
{
    if (!memory) {
        report_error("out of memory");
        exit(EXIT_FAILURE);
    }
    return memory;
}

void *allocate(size_t count, size_t size)
{
    return or_exit(calloc(count ? count : 1, size));
}

char *format_text(const char *format, ...)
{
    char *text = NULL;
    size_t length = 0;
    FILE *stream = or_exit(open_memstream(&text, &length));
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stream, format, arguments);
    va_end(arguments);
    fclose(stream);
    return or_exit(text);
}
