#include "inspector/look.h"
#include "inspector/panels.h"

#include <algorithm>
#include <cmath>

namespace
{

constexpr char eye_depth[] = "eye-depth";

size_t pixel_count(const chiaro_pixels &pixels)
{
    return size_t(pixels.width) * size_t(pixels.height);
}

// Where a buffer that is `size` long starts. One that overflows the room follows the pointer.
float start_of(float size, float room, float pointer)
{
    return std::floor((room - size) *
                      (size > room ? std::clamp(pointer / room, 0.0F, 1.0F) : 0.5F));
}

void show_value(const chiaro_pixels &pixels, int x, int y)
{
    const float *value = pixels.values + 4 * (size_t(y) * size_t(pixels.width) + size_t(x));
    ImGui::BeginTooltip();
    ImGui::TextDisabled("x %d, y %d", x, y);
    for (int i = 0; i < pixels.channels; i++) {
        ImGui::TextDisabled("%c", "RGBA"[i]);
        ImGui::SameLine(look::em(2.2F));
        ImGui::Text("%.7g", value[i]);
    }
    ImGui::EndTooltip();
}

bool draw_row(const char *name, bool selected, const std::string &size, const char *format)
{
    ImGui::TableNextColumn();
    ImGui::PushStyleColor(ImGuiCol_Header, look::faint_accent);
    const bool pressed = ImGui::Selectable(name, selected, ImGuiSelectableFlags_SpanAllColumns);
    ImGui::PopStyleColor();
    ImGui::TableNextColumn();
    ImGui::TextDisabled("%s", size.c_str());
    ImGui::TableNextColumn();
    ImGui::TextDisabled("%s", format);
    return pressed;
}

} // namespace

void BuffersPanel::choose_none(chiaro *engine)
{
    if (!chosen.empty())
        chiaro_keep_buffer(engine, chosen.c_str(), false);
    chosen.clear();
}

void BuffersPanel::choose(chiaro *engine, const std::string &name)
{
    choose_none(engine);
    if (!name.empty() && chiaro_keep_buffer(engine, name.c_str(), true))
        chosen = name;
    black = 0;
    white = 1;
    wants_fit = name.find("depth") != std::string::npos;
}

std::array<int, 3> BuffersPanel::shown_channels(const chiaro_pixels &pixels) const
{
    if (channel > 0)
        return { channel - 1, channel - 1, channel - 1 };
    return pixels.channels == 1 ? std::array{ 0, 0, 0 } : std::array{ 0, 1, 2 };
}

// Exactly 0 and 1 are what buffers are cleared to, and would hide the range of what was drawn.
void BuffersPanel::fit_range(const chiaro_pixels &pixels)
{
    float least = INFINITY, most = -INFINITY;
    for (const int shown : shown_channels(pixels)) {
        for (size_t i = 0; i < pixel_count(pixels); i++) {
            const float value = pixels.values[4 * i + size_t(shown)];
            if (std::isfinite(value) && value != 0 && value != 1) {
                least = std::min(least, value);
                most = std::max(most, value);
            }
        }
    }
    black = least < most ? least : 0;
    white = least < most ? most : 1;
}

void BuffersPanel::upload(const chiaro_pixels &pixels)
{
    const std::array<int, 3> shown = shown_channels(pixels);
    const float gain = 255 / (white - black);
    const auto byte = [&](float value) {
        const float level = (value - black) * gain + 0.5F;
        return level > 0 ? ImU32(std::min(level, 255.0F)) : 0; // NaN is black
    };
    texels.resize(pixel_count(pixels));
    for (size_t i = 0; i < texels.size(); i++) {
        const float *value = pixels.values + 4 * i;
        texels[i] =
            IM_COL32(byte(value[shown[0]]), byte(value[shown[1]]), byte(value[shown[2]]), 255U);
    }
    texture.upload(pixels.width, pixels.height, texels.data(), GL_NEAREST);
}

void BuffersPanel::draw_view(const chiaro_pixels &pixels)
{
    if (wants_fit)
        fit_range(pixels);
    wants_fit = false;
    upload(pixels);

    const ImGuiIO &io = ImGui::GetIO();
    const ImVec2 room = io.DisplaySize, buffer(float(pixels.width), float(pixels.height));
    const float zoom = actual_size ? 1 / io.DisplayFramebufferScale.x
                                   : std::min(room.x / buffer.x, room.y / buffer.y);
    const ImVec2 size(buffer.x * zoom, buffer.y * zoom);
    const float beside_panel = std::max(ImGui::GetWindowPos().x, 1.0F);
    const float room_wide = actual_size ? beside_panel : room.x;
    const ImVec2 corner(start_of(size.x, room_wide, io.MousePos.x),
                        start_of(size.y, room.y, io.MousePos.y));
    ImDrawList &behind = *ImGui::GetBackgroundDrawList();
    behind.AddRectFilled(ImVec2(0, 0), room, look::backdrop);
    behind.AddImage(texture.id(), corner, ImVec2(corner.x + size.x, corner.y + size.y),
                    ImVec2(0, 1), ImVec2(1, 0));

    const float x = (io.MousePos.x - corner.x) / zoom, y = (io.MousePos.y - corner.y) / zoom;
    if (!io.WantCaptureMouse && x >= 0 && x < buffer.x && y >= 0 && y < buffer.y)
        show_value(pixels, int(x), pixels.height - 1 - int(y));
}

void BuffersPanel::draw_controls()
{
    ImGui::BeginDisabled(chosen.empty());
    look::choice({ "RGB", "R", "G", "B", "A" }, channel);
    ImGui::SetNextItemWidth(look::em(14));
    const float speed = std::max(std::fabs(white - black), 1e-5F) / 200;
    ImGui::DragFloatRange2("##range", &black, &white, speed, 0, 0, "%.5g", nullptr,
                           ImGuiSliderFlags_NoRoundToFormat);
    look::tooltip("The values shown as black and as white");
    ImGui::SameLine();
    wants_fit |= ImGui::Button("Fit");
    look::tooltip("Take that range from the buffer");
    ImGui::SameLine();
    ImGui::Checkbox("1:1", &actual_size);
    look::tooltip("One texel to a pixel");
    ImGui::EndDisabled();
}

void BuffersPanel::draw_list(chiaro *engine)
{
    if (!ImGui::BeginTable("buffers", 3,
                           ImGuiTableFlags_ScrollY | ImGuiTableFlags_PadOuterX |
                               ImGuiTableFlags_SizingFixedFit))
        return;
    ImGui::TableSetupColumn("name", ImGuiTableColumnFlags_WidthStretch);
    std::string wanted = chosen;
    if (draw_row("the picture", chosen.empty(), "", ""))
        wanted.clear();
    const chiaro_stats stats = chiaro_get_stats(engine);
    for (size_t i = 0; i < stats.buffer_count; i++) {
        const chiaro_buffer_info &buffer = stats.buffers[i];
        const std::string size = std::to_string(buffer.width) + "×" + std::to_string(buffer.height);
        if (draw_row(buffer.name, chosen == buffer.name, size, buffer.format))
            wanted = buffer.name;
    }
    if (draw_row(eye_depth, chosen == eye_depth, "", "metres"))
        wanted = eye_depth;
    ImGui::EndTable();
    if (wanted != chosen)
        choose(engine, wanted);
}

void BuffersPanel::draw(chiaro *engine)
{
    // Before the list, since a buffer that is chosen now is kept only from the next frame on.
    chiaro_pixels pixels;
    if (!chosen.empty() && chiaro_read_buffer(engine, chosen.c_str(), &pixels))
        draw_view(pixels);
    else
        choose_none(engine);
    draw_controls();
    draw_list(engine);
}
