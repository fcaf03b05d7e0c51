#include "command/report.h"
#include "command/stats.h"
#include "command/verbs.h"

#include <math.h>
#include <stdlib.h>

enum { WARM_UP_FRAMES = 3, PROFILED_FRAMES = 5 };

static const double frame_seconds = 1.0 / 60;
static const double sway_deg = 0.5, sway_m = 0.01, sway_rad_per_frame = 0.3;

typedef struct bench {
    app *app;
    int frame_count;
    double heading_deg, x_m; /* where the camera began */
} bench;

/* No two frames are alike, so that nothing is measured that only a still picture could reuse. */
static bool draw_next(bench *self, bool time_steps)
{
    chiaro *engine = self->app->engine;
    self->frame_count++;
    const double sway = sin(sway_rad_per_frame * self->frame_count);
    chiaro_set_number(engine, "/camera/heading-deg", self->heading_deg + sway_deg * sway);
    chiaro_set_number(engine, "/camera/x-m", self->x_m + sway_m * sway);

    chiaro_frame frame = app_frame(self->app);
    frame.time += frame_seconds * self->frame_count;
    frame.time_steps = time_steps;
    frame.wait = true;
    return app_draw(self->app, &frame);
}

static bool warm_up(bench *self)
{
    /* The first frame places a camera that frames the scene. */
    const chiaro_frame first = app_frame(self->app);
    bool drawn = app_draw(self->app, &first);
    self->heading_deg = chiaro_get_number(self->app->engine, "/camera/heading-deg");
    self->x_m = chiaro_get_number(self->app->engine, "/camera/x-m");
    for (int i = 1; drawn && i < WARM_UP_FRAMES; i++)
        drawn = draw_next(self, false);
    return drawn;
}

static int ascending(const void *a, const void *b)
{
    const double left = *(const double *)a, right = *(const double *)b;
    return (left > right) - (left < right);
}

static frame_times summarise(double *ms, int count)
{
    qsort(ms, (size_t)count, sizeof *ms, ascending);
    return (frame_times){ .count = count,
                          .median = (ms[(count - 1) / 2] + ms[count / 2]) / 2,
                          .min = ms[0],
                          .max = ms[count - 1] };
}

static bool time_frames(bench *self, frame_times *times)
{
    const int count = self->app->options->frames;
    double *ms = allocate((size_t)count, sizeof *ms);
    bool drawn = true;
    for (int i = 0; drawn && i < count; i++) {
        const double start = now_ms();
        drawn = draw_next(self, false);
        ms[i] = now_ms() - start;
    }
    *times = summarise(ms, count);
    free(ms);
    return drawn;
}

/* Measuring steps slows a frame, so it has frames of its own. Returns the last frame's steps, each
 * with its median time, to free(); or NULL after an error. */
static chiaro_step_info *time_steps(bench *self)
{
    double(*ms)[PROFILED_FRAMES] = NULL;
    chiaro_stats stats = { 0 };
    int samples = 0;
    for (int i = 0; i < PROFILED_FRAMES; i++, samples++) {
        if (!draw_next(self, true)) {
            free(ms);
            return NULL;
        }
        const size_t steps_before = stats.step_count;
        stats = chiaro_get_stats(self->app->engine);
        if (!ms || stats.step_count != steps_before) { /* a script has switched a pass */
            free(ms);
            ms = allocate(stats.step_count, sizeof *ms);
            samples = 0;
        }
        for (size_t step = 0; step < stats.step_count; step++)
            ms[step][samples] = stats.steps[step].ms;
    }
    chiaro_step_info *steps = allocate(stats.step_count, sizeof *steps);
    for (size_t step = 0; step < stats.step_count; step++) {
        steps[step] = stats.steps[step];
        steps[step].ms = summarise(ms[step], samples).median;
    }
    free(ms);
    return steps;
}

bool run_bench(app *self)
{
    bench run = { .app = self };
    stats_report report = { 0 };
    if (self->error_count || !warm_up(&run) || !time_frames(&run, &report.frames))
        return false;
    chiaro_step_info *steps = time_steps(&run);
    if (!steps)
        return false;
    report.engine = chiaro_get_stats(self->engine);
    report.engine.steps = steps;
    (self->options->json ? stats_print_json : stats_print_table)(&report, stdout);
    const bool saved = app_save(self, &report);
    free(steps);
    return saved;
}
