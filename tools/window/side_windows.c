#include "window/side_windows.h"

#include "command/report.h"

#include <glad/gl.h>

static SDL_Window *open_window(const chiaro_window *wanted)
{
    SDL_Rect monitor = { 0 };
    SDL_GetDisplayBounds(wanted->screen, &monitor);
    const int anywhere = (int)SDL_WINDOWPOS_UNDEFINED_DISPLAY((unsigned)wanted->screen);
    SDL_Window *window = SDL_CreateWindow(
        wanted->name, wanted->is_placed ? monitor.x + wanted->x : anywhere,
        wanted->is_placed ? monitor.y + wanted->y : anywhere, wanted->width, wanted->height,
        SDL_WINDOW_OPENGL | (wanted->is_fullscreen ? SDL_WINDOW_FULLSCREEN_DESKTOP : 0));
    if (!window)
        report_error("cannot open the window '%s': %s", wanted->name, SDL_GetError());
    return window;
}

/* Only the main window waits for its monitor, or each would add a wait of its own. */
static void show(SDL_Window *window, SDL_GLContext context, const chiaro_window *drawn)
{
    if (!window || SDL_GL_MakeCurrent(window, context) != 0)
        return;
    int width, height;
    SDL_GL_GetDrawableSize(window, &width, &height);
    glBlitNamedFramebuffer(drawn->framebuffer, 0, 0, 0, drawn->width, drawn->height, 0, 0, width,
                           height, GL_COLOR_BUFFER_BIT, GL_LINEAR);
    SDL_GL_SetSwapInterval(0);
    SDL_GL_SwapWindow(window);
}

static void keep_first(side_windows *self, size_t count)
{
    for (; self->count > count; self->count--)
        if (self->items[self->count - 1])
            SDL_DestroyWindow(self->items[self->count - 1]);
}

void side_windows_show(side_windows *self, const screen *main_screen, chiaro *engine)
{
    const chiaro_window *wanted = NULL;
    const size_t count = chiaro_windows(engine, &wanted);
    keep_first(self, count);
    for (; self->count < count && self->count < SIDE_WINDOW_LIMIT; self->count++)
        self->items[self->count] = open_window(&wanted[self->count]);
    if (!self->count)
        return;
    for (size_t i = 0; i < self->count; i++)
        show(self->items[i], main_screen->context, &wanted[i]);
    SDL_GL_MakeCurrent(main_screen->window, main_screen->context);
    SDL_GL_SetSwapInterval(1);
}

void side_windows_close(side_windows *self)
{
    keep_first(self, 0);
}
