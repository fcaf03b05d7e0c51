// The inspector's colours and type, and the widgets that its panels share.
#pragma once

#include <imgui.h>

#include <initializer_list>

namespace look
{

constexpr ImU32 accent = IM_COL32(240, 172, 84, 255);
constexpr ImU32 faint_accent = IM_COL32(240, 172, 84, 56);
constexpr ImU32 backdrop = IM_COL32(12, 13, 16, 255);

// `density` is pixels to a point.
void apply(float density);

// A multiple of the height of the text.
float em(float count);

void heading(const char *text);
void text_right(const char *text);

// Shown while the pointer is on the last item. NULL shows none.
void tooltip(const char *text);

// A row of buttons that fills the width. True if one was pressed, which becomes `chosen`.
bool choice(std::initializer_list<const char *> labels, int &chosen);

} // namespace look
