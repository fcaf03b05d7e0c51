/* Draws the depth of what casts shadows, as a light sees it. */
#pragma once

#include "stages/stages.h"

/* A shadow effect, such as Effects/shadow-caster, in the forms that casters need. */
typedef struct caster_materials {
    material *solid, *cut_out;
} caster_materials;

/* While the step is read. Both are NULL if it has no effect. */
caster_materials caster_materials_create(const loader *load, const step_decl *decl);

typedef struct shadow_tile {
    int x, y, width, height;
} shadow_tile;

/* Clears that part of the bound depth buffer, and makes it the viewport. */
void shadow_tile_start(frame *now, shadow_tile area);

typedef struct caster_view {
    dmat4 view, projection;
    frustum volume; /* in the world */
} caster_view;

/* Into the current viewport. `scratch` is emptied and filled. The painter keeps the light's view.
 */
void casters_draw(frame *now, const caster_materials *materials, const caster_view *light,
                  draw_list *scratch);
