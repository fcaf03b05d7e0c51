/* What a layered program, which draws several views at once, agrees on with its painter. */
#pragma once

enum { LAYER_LIMIT = 6, LAYER_BITS = 3 };

/* It lets a vertex shader choose the layer. */
#define LAYER_EXTENSION "GL_ARB_shader_viewport_layer_array"

/* An ivec2: how many layers a draw goes to, and their numbers in LAYER_BITS each. */
#define LAYER_LIST "chiaro_LayerList"

/* Before a built-in uniform's name: the array of its values in each layer. */
#define LAYERED_PREFIX "chiaro_layered_"
