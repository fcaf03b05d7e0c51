#include "inspector/look.h"
#include "inspector/panels.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <memory>
#include <numeric>

namespace
{

constexpr size_t frames_plotted = 120, frames_averaged = 15;
constexpr const char *preset_files[] = { "low.xml", "medium.xml", "high.xml" };

// A pipeline's root, such as one from `chiaro init`, may have presets of its own.
std::string find_preset(const char *pipeline, const char *name)
{
    namespace fs = std::filesystem;
    const fs::path file = fs::path("presets") / name;
    std::error_code missing;
    const fs::path own =
        fs::canonical(pipeline ? pipeline : "", missing).parent_path() / ".." / file;
    if (!missing && fs::exists(own, missing))
        return own.lexically_normal();
    const std::unique_ptr<char, decltype(&std::free)> shipped(chiaro_shipped_data(), std::free);
    return shipped ? shipped.get() / file : file;
}

void draw_figure(const char *label, const std::string &value)
{
    ImGui::TableNextColumn();
    ImGui::TextUnformatted(value.c_str());
    ImGui::TextDisabled("%s", label);
}

void draw_figures(const chiaro_stats &stats)
{
    if (!ImGui::BeginTable("figures", 4, ImGuiTableFlags_SizingStretchProp))
        return;
    draw_figure("video memory",
                std::to_string((stats.gpu_memory_bytes + (1 << 19)) >> 20) + " MiB");
    draw_figure("triangles", std::to_string(stats.triangles));
    draw_figure("draws", std::to_string(stats.draw_calls));
    draw_figure("lights", std::to_string(stats.lights));
    ImGui::EndTable();
}

} // namespace

void SummaryPanel::draw_frame_time()
{
    if (history_ms.size() == frames_plotted)
        history_ms.erase(history_ms.begin());
    history_ms.push_back(1e3F * ImGui::GetIO().DeltaTime);
    const auto recent = std::ptrdiff_t(std::min(history_ms.size(), frames_averaged));
    const float ms =
        std::accumulate(history_ms.end() - recent, history_ms.end(), 0.0F) / float(recent);

    char text[32];
    ImGui::BeginGroup();
    std::snprintf(text, sizeof text, "%.1f ms", ms);
    look::heading(text);
    ImGui::TextDisabled("%.0f frames a second", 1e3F / ms);
    ImGui::EndGroup();
    const float height = ImGui::GetItemRectSize().y;
    ImGui::SameLine(look::em(11.5F));
    ImGui::PlotLines("##history", history_ms.data(), int(history_ms.size()), 0, nullptr, 0, 2 * ms,
                     ImVec2(ImGui::GetContentRegionAvail().x, height));
}

void SummaryPanel::draw(chiaro *engine, const char *pipeline)
{
    draw_frame_time();
    const chiaro_stats stats = chiaro_get_stats(engine);
    look::tooltip(stats.renderer);
    ImGui::Spacing();
    draw_figures(stats);

    ImGui::Spacing();
    ImGui::AlignTextToFramePadding();
    ImGui::TextDisabled("Quality");
    ImGui::SameLine(look::em(5.5F));
    if (look::choice({ "Low", "Medium", "High" }, preset))
        chiaro_load_config(engine, find_preset(pipeline, preset_files[preset]).c_str());
}
