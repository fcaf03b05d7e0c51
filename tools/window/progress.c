#include "window/progress.h"

#include "command/report.h"

#include <SDL_opengl.h>

/* A load that is over sooner shows no bar. */
enum { PATIENCE_MS = 100 };

/* Clearing rectangles needs no shader, and leaves no state behind that the engine counts on. */
static void fill(SDL_Rect area, float red, float green, float blue)
{
    ((__typeof__(&glScissor))screen_find_gl_function("glScissor"))(area.x, area.y, area.w, area.h);
    ((PFNGLCLEARNAMEDFRAMEBUFFERFVPROC)screen_find_gl_function("glClearNamedFramebufferfv"))(
        0, GL_COLOR, 0, (const GLfloat[]){ red, green, blue, 1 });
}

static void draw(const screen *target, double share)
{
    int width, height;
    screen_size(target, &width, &height);
    SDL_Rect bar = { width / 4, height / 3, width / 2, SDL_max(height / 120, 4) };
    ((__typeof__(&glEnable))screen_find_gl_function("glEnable"))(GL_SCISSOR_TEST);
    fill((SDL_Rect){ 0, 0, width, height }, 0, 0, 0);
    fill(bar, 0.17F, 0.17F, 0.21F);
    bar.w = (int)(share * bar.w);
    fill(bar, 1, 0.75F, 0.4F);
    ((__typeof__(&glDisable))screen_find_gl_function("glDisable"))(GL_SCISSOR_TEST);
    SDL_GL_SwapWindow(target->window);
}

static bool asks_to_close(const SDL_Event *event)
{
    const SDL_Keysym *key = &event->key.keysym;
    return event->type == SDL_QUIT ||
           (event->type == SDL_KEYDOWN &&
            (key->sym == SDLK_ESCAPE || (key->sym == SDLK_q && key->mod & KMOD_CTRL)));
}

bool progress_bar_show(void *user, const chiaro_progress *progress)
{
    progress_bar *self = user;
    SDL_Window *window = self->screen->window;
    for (SDL_Event event; SDL_PollEvent(&event);)
        self->was_closed |= asks_to_close(&event);
    if (self->was_closed) {
        SDL_HideWindow(window);
    } else if (SDL_GetTicks() - self->start_ticks > PATIENCE_MS) {
        char *title = format_text("%s (%s)", self->title, progress->activity);
        SDL_SetWindowTitle(window, title);
        free(title);
        SDL_ShowWindow(window);
        draw(self->screen, progress->share);
    }
    return !self->was_closed;
}
