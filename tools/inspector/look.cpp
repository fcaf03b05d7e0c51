#include "inspector/look.h"

#include <unistd.h>

namespace look
{
namespace
{

constexpr float text_points = 15, heading_points = 26;

constexpr const char *font_files[] = {
    "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
    "/usr/share/fonts/dejavu-sans-fonts/DejaVuSans.ttf",
    "/usr/share/fonts/TTF/DejaVuSans.ttf",
};

void add_font(float pixels)
{
    ImFontAtlas &atlas = *ImGui::GetIO().Fonts;
    for (const char *path : font_files)
        if (access(path, R_OK) == 0 && atlas.AddFontFromFileTTF(path, pixels))
            return;
    ImFontConfig built_in;
    built_in.SizePixels = pixels;
    atlas.AddFontDefault(&built_in);
}

void paint(std::initializer_list<ImGuiCol> parts, ImU32 colour)
{
    for (const ImGuiCol part : parts)
        ImGui::GetStyle().Colors[part] = ImGui::ColorConvertU32ToFloat4(colour);
}

void set_colours()
{
    paint({ ImGuiCol_Text }, IM_COL32(228, 230, 235, 255));
    paint({ ImGuiCol_TextDisabled }, IM_COL32(138, 144, 158, 255));
    paint({ ImGuiCol_WindowBg }, IM_COL32(20, 22, 28, 250));
    paint({ ImGuiCol_PopupBg }, IM_COL32(32, 35, 44, 250));
    paint({ ImGuiCol_ScrollbarBg }, 0);
    paint(
        { ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_Header, ImGuiCol_Separator, ImGuiCol_Border },
        IM_COL32(255, 255, 255, 18));
    paint({ ImGuiCol_FrameBgHovered, ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered },
          IM_COL32(255, 255, 255, 40));
    paint({ ImGuiCol_FrameBgActive, ImGuiCol_ButtonActive, ImGuiCol_HeaderActive,
            ImGuiCol_TextSelectedBg },
          faint_accent);
    paint({ ImGuiCol_CheckMark, ImGuiCol_PlotLines, ImGuiCol_PlotLinesHovered,
            ImGuiCol_NavHighlight },
          accent);
}

} // namespace

void apply(float density)
{
    ImGuiStyle &style = ImGui::GetStyle();
    style.WindowPadding = ImVec2(14, 12);
    style.FramePadding = ImVec2(7, 4);
    style.ItemSpacing = ImVec2(6, 6);
    style.CellPadding = ImVec2(4, 2);
    style.FrameRounding = style.PopupRounding = 4;
    style.WindowBorderSize = 0;
    style.ScrollbarSize = 10;
    set_colours();

    ImGuiIO &io = ImGui::GetIO();
    io.Fonts->Clear();
    add_font(text_points * density);
    add_font(heading_points * density);
    io.FontGlobalScale = 1 / density;
}

float em(float count)
{
    return count * text_points;
}

void heading(const char *text)
{
    ImGui::PushFont(ImGui::GetIO().Fonts->Fonts.back());
    ImGui::TextUnformatted(text);
    ImGui::PopFont();
}

void text_right(const char *text)
{
    const float spare = ImGui::GetContentRegionAvail().x - ImGui::CalcTextSize(text).x;
    if (spare > 0)
        ImGui::SetCursorPosX(ImGui::GetCursorPosX() + spare);
    ImGui::TextUnformatted(text);
}

void tooltip(const char *text)
{
    if (!text || !ImGui::IsItemHovered() || ImGui::IsItemActive())
        return;
    ImGui::BeginTooltip();
    ImGui::PushTextWrapPos(em(24));
    ImGui::TextUnformatted(text);
    ImGui::PopTextWrapPos();
    ImGui::EndTooltip();
}

bool choice(std::initializer_list<const char *> labels, int &chosen)
{
    constexpr float gap = 2;
    const float width = (ImGui::GetContentRegionAvail().x + gap) / float(labels.size()) - gap;
    const int before = chosen;
    bool pressed = false;
    int index = 0;
    for (const char *label : labels) {
        if (index > 0)
            ImGui::SameLine(0, gap);
        const bool lit = index == before;
        ImGui::PushStyleColor(ImGuiCol_Text, lit ? accent : ImGui::GetColorU32(ImGuiCol_Text));
        ImGui::PushStyleColor(ImGuiCol_Button,
                              lit ? faint_accent : ImGui::GetColorU32(ImGuiCol_Button));
        if (ImGui::Button(label, ImVec2(width, 0))) {
            chosen = index;
            pressed = true;
        }
        ImGui::PopStyleColor(2);
        index++;
    }
    return pressed;
}

} // namespace look
