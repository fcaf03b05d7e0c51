#include "window/window.h"

#include "command/app.h"
#include "command/report.h"
#include "inspector/inspector.h"
#include "window/calendar.h"
#include "window/progress.h"
#include "window/side_windows.h"
#include "window/steering.h"
#include "window/visit.h"

#include <math.h>
#include <unistd.h>

enum { IDLE_WAIT_MS = 10 };

/* After a stall, such as a long reload, time goes on from where it was. */
static const double longest_step_seconds = 0.5;

typedef struct viewer {
    app app;
    screen screen;
    side_windows sides;
    steering steering;
    visit visit;
    inspector *inspector;
    chiaro_frame frame; /* the last that had a size */
    char *title;
    bool paused, closing;
    bool needs_focus; /* the camera has jumped, and what it orbits is yet to be chosen */
} viewer;

/* Screenshots and --buffer are read from a frame that goes to the engine's own picture. */
static void draw_for_saving(viewer *self)
{
    chiaro_frame frame = self->frame;
    frame.to_host = false;
    frame.time_steps = self->app.options->stats_path != NULL;
    chiaro_render(self->app.engine, &frame);
}

static void take_screenshot(viewer *self)
{
    char path[32];
    int number = 0;
    do
        snprintf(path, sizeof path, "chiaro-%03d.png", ++number);
    while (access(path, F_OK) == 0);
    draw_for_saving(self);
    if (chiaro_save_picture(self->app.engine, path)) {
        printf("saved %s\n", path);
        fflush(stdout);
    }
}

static void toggle_pause(viewer *self)
{
    self->paused = !self->paused;
    char *title = format_text("%s%s", self->title, self->paused ? " (paused)" : "");
    SDL_SetWindowTitle(self->screen.window, title);
    free(title);
}

static void press(viewer *self, SDL_Keysym key)
{
    switch (key.sym) {
    case SDLK_ESCAPE:
        self->closing = true;
        break;
    case SDLK_q:
        self->closing |= (key.mod & KMOD_CTRL) != 0;
        break;
    case SDLK_SPACE:
        toggle_pause(self);
        break;
    case SDLK_f:
        chiaro_set_number(self->app.engine, "/walk/enabled", false);
        chiaro_frame_scene(self->app.engine);
        self->needs_focus = true;
        break;
    case SDLK_i:
    case SDLK_F1:
        inspector_toggle(self->inspector);
        break;
    case SDLK_p:
    case SDLK_F12:
        take_screenshot(self);
        break;
    case SDLK_F11:
        screen_toggle_full(&self->screen);
        break;
    default:
        break;
    }
}

/* Whether there was any. */
static bool handle_events(viewer *self)
{
    bool any = false;
    for (SDL_Event event; !self->closing && SDL_PollEvent(&event); any = true) {
        self->closing = event.type == SDL_QUIT || (event.type == SDL_WINDOWEVENT &&
                                                   event.window.event == SDL_WINDOWEVENT_CLOSE);
        if (inspector_takes(self->inspector, &event))
            continue;
        if (event.type == SDL_KEYDOWN && !event.key.repeat)
            press(self, event.key.keysym);
        if (event.type == SDL_KEYDOWN)
            self->needs_focus |= visit_press(&self->visit, &event.key);
        steering_handle(&self->steering, &event, self->screen.window);
    }
    return any;
}

/* False while the window is minimised. */
static bool draw(viewer *self)
{
    int width, height;
    screen_size(&self->screen, &width, &height);
    if (width < 1 || height < 1)
        return false;
    self->frame.width = width;
    self->frame.height = height;
    self->frame.time_steps = inspector_wants_step_times(self->inspector);
    chiaro_render(self->app.engine, &self->frame);
    inspector_draw(self->inspector);
    SDL_GL_SwapWindow(self->screen.window);
    side_windows_show(&self->sides, &self->screen, self->app.engine);
    return true;
}

static void run_frames(viewer *self)
{
    const options *given = self->app.options;
    draw(self);
    camera_focus(&self->steering.camera, given->has_target ? given->target : NULL);
    for (double before = now_ms(); !self->closing;) {
        const double now = now_ms(), seconds = fmin((now - before) / 1e3, longest_step_seconds);
        before = now;
        if (!self->paused)
            self->frame.time += seconds;

        bool changed = !self->paused || inspector_is_open(self->inspector);
        changed |= handle_events(self);
        changed |= steering_advance(&self->steering, seconds);
        changed |= visit_advance(&self->visit);
        changed |= chiaro_reload(self->app.engine);
        if (!changed || !draw(self))
            SDL_WaitEventTimeout(NULL, IDLE_WAIT_MS);
        if (self->needs_focus)
            camera_focus(&self->steering.camera, NULL);
        self->needs_focus = false;
    }
}

static exit_code show(viewer *self)
{
    const options *given = self->app.options;
    self->frame = app_frame(&self->app);
    self->frame.to_host = true;
    self->steering.camera.engine = self->visit.engine = self->app.engine;
    calendar_open(self->app.engine);
    SDL_SetWindowTitle(self->screen.window, self->title);
    self->inspector =
        inspector_create(self->app.engine, self->app.options->pipeline, self->screen.window);
    SDL_ShowWindow(self->screen.window);
    run_frames(self);
    side_windows_close(&self->sides);
    inspector_destroy(self->inspector);

    if (!given->picture_path && !given->stats_path && !given->buffer_count)
        return EXIT_DONE;
    for (size_t i = 0; i < given->buffer_count; i++) /* the inspector may have let one go */
        chiaro_keep_buffer(self->app.engine, given->buffers[i].name, true);
    draw_for_saving(self);
    return app_save(&self->app, NULL) ? EXIT_DONE : EXIT_BAD_CONTENT;
}

exit_code run_window(const options *given)
{
    viewer self = { .title = given->files.count ? format_text("%s - chiaro", given->files.items[0])
                                                : format_text("chiaro") };
    exit_code code = EXIT_BAD_CONTENT;
    if (screen_open(&self.screen, self.title, given->width, given->height)) {
        progress_bar bar = { &self.screen, self.title, .start_ticks = SDL_GetTicks() };
        code = app_open(&self.app, given,
                        &(app_host){ screen_find_gl_function, progress_bar_show, &bar });
    }
    if (code == EXIT_DONE)
        code = show(&self);
    else if (self.app.was_cancelled)
        code = EXIT_DONE;
    app_close(&self.app);
    screen_close(&self.screen);
    free(self.title);
    return code;
}
