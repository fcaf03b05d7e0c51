// Feeds SDL's events to Dear ImGui.
#pragma once

#include <SDL.h>
#include <imgui.h>

#include <deque>
#include <memory>

class Input
{
  public:
    explicit Input(SDL_Window *source);

    void queue(const SDL_Event &event);
    void begin_frame();

    // From the window's coordinates to Dear ImGui's.
    ImVec2 place(int x, int y) const;

    // Forgets the queue, and whatever is held down.
    void reset();

  private:
    void deliver_events();

    SDL_Window *window;
    std::deque<SDL_Event> events;
    std::unique_ptr<char, decltype(&SDL_free)> clipboard{ nullptr, SDL_free };
    Uint64 last_frame = 0;
    float zoom = 1;
};
