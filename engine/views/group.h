/* The cameras that draw a frame, and the windows and textures that they draw to. With no camera
 * group in the properties there is one, which is the main camera and fills the picture. */
#pragma once

#include "chiaro.h"

#include "gpu/sheet.h"
#include "scene/camera.h"

typedef struct camera_group camera_group;

/* The engine's renderer must outlive it. */
camera_group *group_create(arena *memory, chiaro *engine);

/* Reads the properties again if they have changed. False if they have an error. */
bool group_update(camera_group *group);

/* Whether a stage of some camera's pipeline needs the moment before. */
bool group_tracks_motion(const camera_group *group);

/* As renderer_cut(), for every camera and texture. */
void group_cut(camera_group *group);

/* Call it once for each moment. It tells the painter whether this is a surround frame. */
void group_follow(camera_group *group, const view *main_view, int width, int height);

/* False if the frame could not be drawn as described. */
bool group_draw(camera_group *group, const chiaro_frame *request, GLuint picture);

/* The window or texture of that name, or NULL. It is empty until it has been drawn. */
const sheet *group_find_outlet(const camera_group *group, const char *name);
