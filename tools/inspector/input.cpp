#include "inspector/input.h"

#include <algorithm>

namespace
{

struct Key {
    SDL_Keycode sdl;
    ImGuiKey imgui;
};

constexpr Key editing_keys[] = {
    { SDLK_TAB, ImGuiKey_Tab },
    { SDLK_LEFT, ImGuiKey_LeftArrow },
    { SDLK_RIGHT, ImGuiKey_RightArrow },
    { SDLK_HOME, ImGuiKey_Home },
    { SDLK_END, ImGuiKey_End },
    { SDLK_DELETE, ImGuiKey_Delete },
    { SDLK_BACKSPACE, ImGuiKey_Backspace },
    { SDLK_RETURN, ImGuiKey_Enter },
    { SDLK_KP_ENTER, ImGuiKey_Enter },
    { SDLK_ESCAPE, ImGuiKey_Escape },
    { SDLK_a, ImGuiKey_A },
    { SDLK_c, ImGuiKey_C },
    { SDLK_v, ImGuiKey_V },
    { SDLK_x, ImGuiKey_X },
    { SDLK_y, ImGuiKey_Y },
    { SDLK_z, ImGuiKey_Z },
};

// Dear ImGui 1.87 replaced its arrays of key states with events.
#if IMGUI_VERSION_NUM >= 18700
void set_key(ImGuiKey key, bool down)
{
    ImGui::GetIO().AddKeyEvent(key, down);
}

void set_modifiers(bool control, bool shift)
{
    set_key(ImGuiMod_Ctrl, control);
    set_key(ImGuiMod_Shift, shift);
}
#else
void set_key(ImGuiKey key, bool down)
{
    ImGui::GetIO().KeyMap[key] = key;
    ImGui::GetIO().KeysDown[key] = down;
}

void set_modifiers(bool control, bool shift)
{
    ImGui::GetIO().KeyCtrl = control;
    ImGui::GetIO().KeyShift = shift;
}
#endif

// Whether a key that Dear ImGui knows has changed.
bool deliver_key(const SDL_KeyboardEvent &event)
{
    set_modifiers(event.keysym.mod & KMOD_CTRL, event.keysym.mod & KMOD_SHIFT);
    const Key *key = std::find_if(std::begin(editing_keys), std::end(editing_keys),
                                  [&](Key each) { return each.sdl == event.keysym.sym; });
    const bool is_plain_letter =
        event.keysym.sym >= SDLK_a && event.keysym.sym <= SDLK_z && !(event.keysym.mod & KMOD_CTRL);
    if (key == std::end(editing_keys) || event.repeat)
        return false;
    set_key(key->imgui, event.state == SDL_PRESSED && !is_plain_letter);
    return !is_plain_letter;
}

// X11 counts windows in pixels however small they are, so there the inspector enlarges itself. It
// goes by the screen's rows, since the sizes that screens report are often wrong.
float zoom_for(SDL_Window *window)
{
    SDL_Rect screen;
    const bool is_dense = SDL_strcmp(SDL_GetCurrentVideoDriver(), "x11") == 0 &&
                          SDL_GetDisplayBounds(SDL_GetWindowDisplayIndex(window), &screen) == 0 &&
                          std::min(screen.w, screen.h) >= 1800;
    return is_dense ? 2 : 1;
}

} // namespace

Input::Input(SDL_Window *source) : window(source)
{
    ImGuiIO &io = ImGui::GetIO();
    io.SetClipboardTextFn = [](void *, const char *text) { SDL_SetClipboardText(text); };
    io.GetClipboardTextFn = [](void *self) -> const char * {
        auto &held = static_cast<Input *>(self)->clipboard;
        held.reset(SDL_GetClipboardText());
        return held.get();
    };
    io.ClipboardUserData = this;
}

void Input::queue(const SDL_Event &event)
{
    events.push_back(event);
}

ImVec2 Input::place(int x, int y) const
{
    return ImVec2(float(x) / zoom, float(y) / zoom);
}

void Input::reset()
{
    zoom = zoom_for(window);
    events.clear();
    ImGuiIO &io = ImGui::GetIO();
    std::fill(std::begin(io.MouseDown), std::end(io.MouseDown), false);
    for (const Key key : editing_keys)
        set_key(key.imgui, false);
    set_modifiers(false, false);

    int x, y;
    SDL_GetMouseState(&x, &y);
    io.MousePos = place(x, y);
    last_frame = SDL_GetPerformanceCounter();
}

// Dear ImGui sees one state a frame. So that a slow frame loses no click or key, each press and
// release gets a frame of its own, after those that bring the pointer and the text up to date.
void Input::deliver_events()
{
    ImGuiIO &io = ImGui::GetIO();
    for (bool moved_or_typed = false; !events.empty();) {
        const SDL_Event event = events.front();
        const bool is_button = event.type == SDL_MOUSEBUTTONDOWN || event.type == SDL_MOUSEBUTTONUP;
        if (is_button && moved_or_typed)
            return;
        events.pop_front();
        if (is_button && event.button.button == SDL_BUTTON_LEFT) {
            io.MouseDown[ImGuiMouseButton_Left] = event.button.state == SDL_PRESSED;
            return;
        }
        if ((event.type == SDL_KEYDOWN || event.type == SDL_KEYUP) && deliver_key(event.key))
            return;
        if (event.type == SDL_MOUSEMOTION)
            io.MousePos = place(event.motion.x, event.motion.y);
        else if (event.type == SDL_MOUSEWHEEL)
            io.MouseWheel += float(event.wheel.y);
        else if (event.type == SDL_TEXTINPUT)
            io.AddInputCharactersUTF8(event.text.text);
        moved_or_typed |= event.type == SDL_MOUSEMOTION || event.type == SDL_TEXTINPUT;
    }
}

void Input::begin_frame()
{
    int width, height, pixels_wide, pixels_high;
    SDL_GetWindowSize(window, &width, &height);
    SDL_GL_GetDrawableSize(window, &pixels_wide, &pixels_high);
    ImGuiIO &io = ImGui::GetIO();
    io.DisplaySize = place(std::max(width, 1), std::max(height, 1));
    io.DisplayFramebufferScale =
        ImVec2(float(pixels_wide) / io.DisplaySize.x, float(pixels_high) / io.DisplaySize.y);

    const Uint64 now = SDL_GetPerformanceCounter();
    const float seconds = float(now - last_frame) / float(SDL_GetPerformanceFrequency());
    io.DeltaTime = std::max(seconds, 1e-6F);
    last_frame = now;
    deliver_events();
}
