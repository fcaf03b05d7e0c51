#include "inspector/inspector.h"

#include "inspector/input.h"
#include "inspector/look.h"
#include "inspector/panels.h"

#include <algorithm>
#include <optional>

namespace
{

enum Tab { STEPS, BUFFERS, PROPERTIES };

float panel_left()
{
    return std::max(ImGui::GetIO().DisplaySize.x - look::em(24), 0.0F);
}

} // namespace

struct inspector {
    inspector(chiaro *inspected, const char *pipeline_name, SDL_Window *window)
        : engine(inspected), pipeline(pipeline_name), input(window)
    {
    }

    chiaro *engine;
    const char *pipeline;
    Input input;
    std::optional<Painter> painter;
    float density = 0; // that the fonts were made for
    bool is_open = false;
    int tab = STEPS;
    SummaryPanel summary;
    StepsPanel steps;
    BuffersPanel buffers;
    PropertiesPanel properties;
};

inspector *inspector_create(chiaro *engine, const char *pipeline, SDL_Window *window)
{
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    return new inspector(engine, pipeline, window);
}

void inspector_destroy(inspector *self)
{
    delete self;
    ImGui::DestroyContext();
}

void inspector_toggle(inspector *self)
{
    self->is_open = !self->is_open;
    self->input.reset();
    self->buffers.choose_none(self->engine);
}

bool inspector_is_open(const inspector *self)
{
    return self->is_open;
}

bool inspector_wants_step_times(const inspector *self)
{
    return self->is_open && self->tab == STEPS;
}

bool inspector_takes(inspector *self, const SDL_Event *event)
{
    if (!self->is_open)
        return false;
    self->input.queue(*event);
    // Releases always pass, so that nothing stays held. Dear ImGui learns where the pointer is
    // only in the next frame, so it is not asked about that.
    int pointer_x;
    SDL_GetMouseState(&pointer_x, nullptr);
    switch (event->type) {
    case SDL_MOUSEBUTTONDOWN:
        return self->input.place(event->button.x, 0).x >= panel_left();
    case SDL_MOUSEWHEEL:
        return self->input.place(pointer_x, 0).x >= panel_left();
    case SDL_KEYDOWN:
        return ImGui::GetIO().WantTextInput && event->key.keysym.sym != SDLK_F1 &&
               event->key.keysym.sym != SDLK_F12;
    default:
        return false;
    }
}

static void draw_panels(inspector *self)
{
    self->summary.draw(self->engine, self->pipeline);
    ImGui::Spacing();
    ImGui::Separator();
    ImGui::Spacing();
    look::choice({ "Steps", "Buffers", "Properties" }, self->tab);
    ImGui::Spacing();
    if (self->tab == BUFFERS) {
        self->buffers.draw(self->engine);
        return;
    }
    self->buffers.choose_none(self->engine);
    if (self->tab == STEPS)
        self->steps.draw(self->engine);
    else
        self->properties.draw(self->engine);
}

void inspector_draw(inspector *self)
{
    if (!self->is_open)
        return;
    if (!self->painter)
        self->painter.emplace();
    self->input.begin_frame();
    const ImGuiIO &io = ImGui::GetIO();
    const float density = std::clamp(io.DisplayFramebufferScale.y, 1.0F, 4.0F);
    if (std::abs(density - self->density) > 0.1F) {
        self->density = density;
        look::apply(density);
        self->painter->upload_fonts();
    }

    ImGui::NewFrame();
    ImGui::SetNextWindowPos(ImVec2(panel_left(), 0));
    ImGui::SetNextWindowSize(ImVec2(io.DisplaySize.x - panel_left(), io.DisplaySize.y));
    if (ImGui::Begin("inspector", nullptr, ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove))
        draw_panels(self);
    ImGui::End();
    ImGui::Render();
    self->painter->draw(*ImGui::GetDrawData());
}
