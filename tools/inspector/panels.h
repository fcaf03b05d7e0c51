// The parts of the inspector. Each draws itself into the current Dear ImGui window.
#pragma once

#include "chiaro.h"
#include "inspector/painter.h"

#include <array>
#include <string>
#include <vector>

// Frame time, video memory and the quality presets.
class SummaryPanel
{
  public:
    void draw(chiaro *engine, const char *pipeline);

  private:
    void draw_frame_time();

    std::vector<float> history_ms;
    int preset = -1;
};

// The plan's steps in order.
class StepsPanel
{
  public:
    void draw(chiaro *engine);

  private:
    std::vector<double> steady_ms; // smoothed, to be legible
};

// The list of buffers, and the chosen one across the window.
class BuffersPanel
{
  public:
    void draw(chiaro *engine);

    // Gives the window back to the picture.
    void choose_none(chiaro *engine);

  private:
    void choose(chiaro *engine, const std::string &name);
    void draw_controls();
    void draw_list(chiaro *engine);
    void draw_view(const chiaro_pixels &pixels);
    void fit_range(const chiaro_pixels &pixels);
    void upload(const chiaro_pixels &pixels);
    std::array<int, 3> shown_channels(const chiaro_pixels &pixels) const;

    std::string chosen; // empty for none
    int channel = 0;    // 0 for colour, then red, green, blue and alpha
    float black = 0, white = 1;
    bool wants_fit = false, actual_size = false;
    std::vector<ImU32> texels;
    Texture texture;
};

// A control for each property that is read.
class PropertiesPanel
{
  public:
    void draw(chiaro *engine);

  private:
    ImGuiTextFilter filter;
};
