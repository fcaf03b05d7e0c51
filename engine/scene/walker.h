/* Someone on foot, who is the properties under /walk and /torch. Whatever moves the camera moves
 * them, and they put it back at eye height above the ground. */
#pragma once

#include "scene/camera.h"
#include "scene/scene.h"

typedef struct walker walker;

walker *walker_create(arena *memory, prop *root, camera *lens, diag_sink *diags);

/* Call whenever the scene is replaced. It may be NULL. */
void walker_set_scene(walker *self, scene *world);

/* Once a frame, before the view is taken. Also sets /position/grid. */
void walker_update(walker *self);

/* The camera has been put somewhere else, and no wall on the way counts. */
void walker_jump(walker *self);

/* Stands there, on the ground or not, until the next move. */
void walker_stand(walker *self, dvec3 feet, double eye_height);

/* In the world: eye height below the camera, also in flight. */
dvec3 walker_feet(const walker *self, double *eye_height);
