/* Lines of text on a dark ground, over whatever is being drawn into. */
#pragma once

#include "pipeline/frame.h"

#define TEXT_PANEL_EFFECT "Effects/hud"

typedef struct text_panel text_panel;

typedef struct panel_style {
    bool at_right, at_bottom;
    float color[4];
} panel_style;

/* `look` draws the letters, which are `pixel_size` high. NULL after an error. */
text_panel *text_panel_create(const loader *load, material *look, int pixel_size, src_loc at);

/* Wraps the lines to the width of the target. */
void text_panel_draw(text_panel *panel, frame *now, const char *text, const panel_style *style);
