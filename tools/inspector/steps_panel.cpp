#include "inspector/look.h"
#include "inspector/panels.h"

#include <algorithm>
#include <cstdio>

namespace
{

constexpr float settling_seconds = 0.4F;

// The bar behind the time is the step's share of the longest.
void draw_time(double ms, double longest_ms)
{
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const float width = ImGui::GetContentRegionAvail().x;
    const float share = longest_ms > 0 ? float(ms / longest_ms) : 0;
    ImGui::GetWindowDrawList()->AddRectFilled(
        ImVec2(corner.x + width * (1 - share), corner.y),
        ImVec2(corner.x + width, corner.y + ImGui::GetFrameHeight()), look::faint_accent, 3);
    char text[32];
    std::snprintf(text, sizeof text, "%.2f ms ", ms);
    look::text_right(text);
}

void draw_name(chiaro *engine, const chiaro_step_info &step)
{
    bool on = !step.switched_off;
    ImGui::PushStyleColor(
        ImGuiCol_Text,
        ImGui::GetColorU32(on && !step.dropped ? ImGuiCol_Text : ImGuiCol_TextDisabled));
    if (ImGui::Checkbox(step.name, &on))
        chiaro_switch_step(engine, step.name, on);
    ImGui::PopStyleColor();
    look::tooltip((std::string("Type: ") + step.type).c_str());
    if (step.fused_into) {
        ImGui::SameLine();
        ImGui::TextDisabled("fused");
        look::tooltip((std::string("Shares a shader with ") + step.fused_into).c_str());
    }
}

void draw_row(chiaro *engine, const chiaro_step_info &step, double ms, double longest_ms)
{
    ImGui::TableNextColumn();
    draw_name(engine, step);
    ImGui::TableNextColumn();
    ImGui::AlignTextToFramePadding();
    if (!step.switched_off && !step.dropped) {
        draw_time(ms, longest_ms);
        return;
    }
    ImGui::PushStyleColor(ImGuiCol_Text, ImGui::GetColorU32(ImGuiCol_TextDisabled));
    look::text_right(step.switched_off ? "off " : "dropped ");
    ImGui::PopStyleColor();
    look::tooltip(step.dropped);
}

} // namespace

void StepsPanel::draw(chiaro *engine)
{
    const chiaro_stats stats = chiaro_get_stats(engine);
    const double weight = std::min(ImGui::GetIO().DeltaTime / settling_seconds, 1.0F);
    steady_ms.resize(stats.step_count);
    double longest_ms = 0;
    for (size_t i = 0; i < stats.step_count; i++) {
        steady_ms[i] += weight * (stats.steps[i].ms - steady_ms[i]);
        longest_ms = std::max(longest_ms, steady_ms[i]);
    }

    if (!ImGui::BeginTable("steps", 2, ImGuiTableFlags_ScrollY))
        return;
    ImGui::TableSetupColumn("step", ImGuiTableColumnFlags_WidthStretch);
    ImGui::TableSetupColumn("time", ImGuiTableColumnFlags_WidthFixed, look::em(8));
    for (size_t i = 0; i < stats.step_count; i++) {
        ImGui::PushID(int(i));
        draw_row(engine, stats.steps[i], steady_ms[i], longest_ms);
        ImGui::PopID();
    }
    ImGui::EndTable();
}
