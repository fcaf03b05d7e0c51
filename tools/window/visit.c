#include "window/visit.h"

#include "command/report.h"
#include "window/calendar.h"

enum { MESSAGE_MS = 3000 };

static void say(visit *self, const char *first, const char *second)
{
    char *text = format_text("%s%s", first, second);
    chiaro_set_string(self->engine, "/hud/message", text);
    free(text);
    self->shows_message = true;
    self->message_ticks = SDL_GetTicks();
}

bool visit_advance(visit *self)
{
    if (!self->shows_message || SDL_GetTicks() - self->message_ticks < MESSAGE_MS)
        return false;
    chiaro_set_string(self->engine, "/hud/message", "");
    self->shows_message = false;
    return true;
}

static void toggle(visit *self, const char *path, const char *name)
{
    const bool is_on = chiaro_get_number(self->engine, path) == 0;
    chiaro_set_number(self->engine, path, is_on);
    say(self, name, is_on ? " on" : " off");
}

static bool go_to_next_view(visit *self, bool backward)
{
    const chiaro_view *views;
    const size_t count = chiaro_views(self->engine, &views);
    if (!count) {
        say(self, "No stored views; ", "K keeps this one");
        return false;
    }
    const size_t last = self->view <= count ? self->view : 0;
    self->view = backward ? (last > 1 ? last - 1 : count) : last % count + 1;
    char number[48];
    snprintf(number, sizeof number, "%zu/%zu  ", self->view, count);
    say(self, number, views[self->view - 1].name);
    snprintf(number, sizeof number, "#%zu", self->view);
    return chiaro_go_to_view(self->engine, number);
}

static void keep_view(visit *self)
{
    const char *name = chiaro_save_view(self->engine, NULL);
    say(self, name ? "Kept as " : "The view could not be saved", name ? name : "");
}

/* These keys go by their place, and repeat while they are held. */
static void change_date(visit *self, SDL_Keysym key)
{
    const bool is_large = key.mod & KMOD_SHIFT;
    if (key.scancode == SDL_SCANCODE_COMMA || key.scancode == SDL_SCANCODE_PERIOD)
        calendar_step(self->engine, (key.scancode == SDL_SCANCODE_COMMA ? -1 : 1) *
                                        (is_large ? 60.0 : 5.0) / 1440);
    else if (key.scancode == SDL_SCANCODE_LEFTBRACKET || key.scancode == SDL_SCANCODE_RIGHTBRACKET)
        calendar_step(self->engine,
                      (key.scancode == SDL_SCANCODE_LEFTBRACKET ? -1 : 1) * (is_large ? 30 : 1));
    else if (key.sym == SDLK_n)
        calendar_set_to_now(self->engine);
    else
        return;
    if (chiaro_get_number(self->engine, "/hud/coordinates") == 0)
        say(self, chiaro_get_string(self->engine, "/rendering/sun/date"), "");
}

bool visit_press(visit *self, const SDL_KeyboardEvent *press)
{
    change_date(self, press->keysym);
    switch (press->repeat ? SDLK_UNKNOWN : press->keysym.sym) {
    case SDLK_g:
        toggle(self, "/walk/enabled", "Walking");
        return true;
    case SDLK_b:
        toggle(self, "/walk/walls", "Walls");
        return false;
    case SDLK_t:
        toggle(self, "/torch/enabled", "Torch");
        return false;
    case SDLK_h:
        toggle(self, "/hud/coordinates", "Coordinates");
        return false;
    case SDLK_v:
        return go_to_next_view(self, press->keysym.mod & KMOD_SHIFT);
    case SDLK_k:
        keep_view(self);
        return false;
    default:
        return false;
    }
}
