/* The camera, which is the properties under /camera. */
#pragma once

#include "scene/draw_list.h"

typedef struct camera camera;

/* What a camera sees in one frame. The eye looks down its -z. */
typedef struct view {
    dvec3 eye;
    dmat4 to_eye, to_world, projection;
    double near, far;
    double tan_x, tan_y; /* of half the field of view */
} view;

camera *camera_create(arena *memory, prop *root, diag_sink *diags);

/* Whether something has given it a position. */
bool camera_is_placed(const camera *lens);

dvec3 camera_eye(const camera *lens);
void camera_look_at(camera *lens, dvec3 eye, dvec3 target);

/* Where it must stand, facing as it does, to see all of `bounds`. */
dvec3 camera_framing_eye(const camera *lens, const dbox *bounds, double aspect);

/* Gives each coordinate that has no value that of `eye`; with `all`, every one. */
void camera_place(camera *lens, dvec3 eye, bool all);

/* False, after an error, if the properties describe no camera. */
bool camera_view(const camera *lens, double aspect, view *out, diag_sink *diags);

/* The part of the view between two depths. */
frustum view_frustum(const view *seen, double near, double far);
