#include "command/verbs.h"

#include "command/sequence.h"

#include <signal.h>
#include <stdio.h>
#include <time.h>

static const struct timespec poll_interval = { .tv_nsec = 10L * 1000 * 1000 };

static volatile sig_atomic_t asked_to_stop;

static void ask_to_stop(int signal_number)
{
    (void)signal_number;
    asked_to_stop = true;
}

static bool draw(app *self)
{
    const chiaro_frame frame = app_frame(self);
    return app_draw(self, &frame);
}

/* A script that fails spoils only the frame that stops it. The next shows its error. */
static bool draw_despite_scripts(app *self)
{
    if (draw(self))
        return true;
    return draw(self);
}

/* The first signal lets the frame finish, so that no file is half written. A second one kills. */
static void watch(app *self)
{
    const struct sigaction stop = { .sa_handler = ask_to_stop,
                                    .sa_flags = (int)(SA_RESTART | SA_RESETHAND) };
    sigaction(SIGINT, &stop, NULL);
    sigaction(SIGTERM, &stop, NULL);
    for (bool first = true; !asked_to_stop; first = false) {
        const double start = now_ms();
        if ((first || chiaro_reload(self->engine)) && draw_despite_scripts(self) &&
            app_save(self, NULL)) {
            printf("drawn in %.0f ms\n", now_ms() - start);
            fflush(stdout);
        }
        nanosleep(&poll_interval, NULL);
    }
}

bool run_render(app *self)
{
    if (self->options->has_range)
        return !self->error_count && draw_sequence(self);
    if (!self->options->watch)
        return !self->error_count && draw(self) && app_save(self, NULL);
    watch(self);
    return true;
}
