#include "inspector/look.h"
#include "inspector/panels.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <map>

namespace
{

// The engine writes these in every frame, so there is nothing to edit.
constexpr const char *FACTS = "/rendering/facts/";

void edit_bool(chiaro *engine, const char *path)
{
    bool on = chiaro_get_number(engine, path) != 0;
    if (ImGui::Checkbox("##value", &on))
        chiaro_assign(engine, (std::string(path) + (on ? "=true" : "=false")).c_str());
}

// Typed values wait for Enter: on the way to a size of 4096 lie 4, 40 and 409.
void edit_integer(chiaro *engine, const char *path)
{
    double value = chiaro_get_number(engine, path);
    const double step = 1;
    if (ImGui::InputScalar("##value", ImGuiDataType_Double, &value, &step, nullptr, "%.0f",
                           ImGuiInputTextFlags_EnterReturnsTrue))
        chiaro_set_number(engine, path, std::round(value));
}

void edit_real(chiaro *engine, const char *path)
{
    double value = chiaro_get_number(engine, path);
    const bool is_angle = std::strstr(path, "-deg");
    const float speed = is_angle ? 0.25F : float(std::clamp(std::fabs(value), 0.5, 1e9)) / 200;
    if (ImGui::DragScalar("##value", ImGuiDataType_Double, &value, speed, nullptr, nullptr, "%.6g",
                          ImGuiSliderFlags_NoRoundToFormat))
        chiaro_set_number(engine, path, value);
}

void edit_text(chiaro *engine, const chiaro_property &property)
{
    constexpr size_t room_to_type = 256;
    std::vector<char> text(property.value, property.value + std::strlen(property.value));
    text.resize(text.size() + room_to_type);
    if (ImGui::InputText("##value", text.data(), text.size(), ImGuiInputTextFlags_EnterReturnsTrue))
        chiaro_assign(engine, (std::string(property.path) + "=" + text.data()).c_str());
}

void draw_row(chiaro *engine, const chiaro_property &property)
{
    std::string about = property.path;
    if (property.description)
        about.append("\n").append(property.description);
    ImGui::PushID(property.path);
    ImGui::TableNextColumn();
    ImGui::AlignTextToFramePadding();
    ImGui::TextUnformatted(std::strrchr(property.path, '/') + 1);
    look::tooltip(about.c_str());
    ImGui::TableNextColumn();
    ImGui::SetNextItemWidth(-1);
    switch (property.type) {
    case CHIARO_BOOL:
        edit_bool(engine, property.path);
        break;
    case CHIARO_INTEGER:
        edit_integer(engine, property.path);
        break;
    case CHIARO_REAL:
        edit_real(engine, property.path);
        break;
    case CHIARO_TEXT:
        edit_text(engine, property);
        break;
    }
    look::tooltip(property.description);
    ImGui::PopID();
}

using Group = std::vector<const chiaro_property *>;

void draw_group(chiaro *engine, const std::string &folder, const Group &group, bool starts_open)
{
    if (!ImGui::CollapsingHeader(folder.c_str(), starts_open ? ImGuiTreeNodeFlags_DefaultOpen : 0))
        return;
    if (!ImGui::BeginTable("properties", 2))
        return;
    ImGui::TableSetupColumn("name", ImGuiTableColumnFlags_WidthStretch);
    ImGui::TableSetupColumn("value", ImGuiTableColumnFlags_WidthFixed, look::em(8.5F));
    for (const chiaro_property *property : group)
        draw_row(engine, *property);
    ImGui::EndTable();
}

} // namespace

void PropertiesPanel::draw(chiaro *engine)
{
    ImGui::SetNextItemWidth(-1);
    if (ImGui::InputTextWithHint("##filter", "Filter", filter.InputBuf, sizeof filter.InputBuf))
        filter.Build();

    const chiaro_property *properties;
    const size_t count = chiaro_properties(engine, &properties);
    std::map<std::string, Group> folders;
    for (size_t i = 0; i < count; i++) {
        const char *path = properties[i].path;
        const bool is_fact = std::strncmp(path, FACTS, std::strlen(FACTS)) == 0;
        if (properties[i].is_read && !is_fact && filter.PassFilter(path))
            folders[{ path, std::max(std::strrchr(path, '/'), path + 1) }].push_back(
                &properties[i]);
    }

    // Matches have a list of their own, so that a search leaves the other as it was folded.
    ImGui::BeginChild(filter.IsActive() ? "matches" : "all");
    for (const auto &[folder, group] : folders)
        draw_group(engine, folder, group, filter.IsActive());
    if (folders.empty())
        ImGui::TextDisabled("No property that is read matches.");
    ImGui::EndChild();
}
