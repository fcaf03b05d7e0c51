#include "command/sequence.h"

#include "command/report.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BAR_WIDTH = 30, WIDTH_DIGITS = 2 };

/* What follows the % and the width at `mark`. */
static const char *conversion_at(const char *mark)
{
    return mark + 1 + strspn(mark + 1, "0123456789");
}

bool is_numbered_name(const char *pattern)
{
    int numbers = 0;
    for (const char *mark = strchr(pattern, '%'); mark;
         mark = strchr(conversion_at(mark) + 1, '%')) {
        if (mark[1] == '%')
            continue;
        if (*conversion_at(mark) != 'd' || conversion_at(mark) - (mark + 1) > WIDTH_DIGITS)
            return false;
        numbers++;
    }
    return numbers == 1;
}

char *name_for_frame(const char *pattern, int frame)
{
    enum { LONGEST_NUMBER = 100 };
    char *name = allocate(strlen(pattern) + LONGEST_NUMBER, 1), *end = name;
    for (const char *next = pattern; *next; next++) {
        if (*next == '%' && next[1] != '%')
            end += snprintf(end, LONGEST_NUMBER, "%0*d", (int)strtol(next + 1, NULL, 10), frame);
        else
            *end++ = *next;
        next = *next == '%' ? conversion_at(next) : next;
    }
    return name;
}

/* Only on a terminal, so that logs stay clean. */
static void show_progress(int done, int count, double elapsed_ms)
{
    if (!isatty(STDERR_FILENO))
        return;
    char bar[BAR_WIDTH + 1] = { 0 };
    memset(bar, '.', BAR_WIDTH);
    memset(bar, '#', (size_t)BAR_WIDTH * done / count);
    fprintf(stderr, "\r[%s] %d of %d frames", bar, done, count);
    if (done) {
        const long seconds =
            (long)(elapsed_ms / 1e3 * (done < count ? (double)(count - done) / done : 1));
        fprintf(stderr, done < count ? ", %ld:%02ld left" : " in %ld:%02ld", seconds / 60,
                seconds % 60);
    }
    fputs(done < count ? "\033[K" : "\033[K\n", stderr);
}

static chiaro_frame frame_numbered(const app *self, int number)
{
    chiaro_frame frame = app_frame(self);
    frame.time += number / self->options->frames_per_second;
    return frame;
}

/* Scripts, spins and particles have state, so every range lives through the frames before it. */
bool draw_sequence(app *self)
{
    const int first = self->options->first_frame, last = self->options->last_frame;
    for (int number = 0; number < first; number++) {
        const chiaro_frame frame = frame_numbered(self, number);
        if (!chiaro_skip(self->engine, &frame))
            return false;
    }
    const double start = now_ms();
    show_progress(0, last - first + 1, 0);
    for (self->frame_number = first; self->frame_number <= last; self->frame_number++) {
        const chiaro_frame frame = frame_numbered(self, self->frame_number);
        if (!app_draw(self, &frame) || !app_save(self, NULL))
            return false;
        show_progress(self->frame_number - first + 1, last - first + 1, now_ms() - start);
    }
    return true;
}
