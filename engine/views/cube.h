/* A picture in any projection. The pipeline draws the faces of a cube that is aligned with the
 * world, so that turning only changes how they are projected. */
#pragma once

#include "views/renderer.h"

typedef struct cube cube;

/* The properties under /camera/cube. */
typedef struct cube_settings {
    const prop *size, *guard, *storage, *interval, *dominant_faces;
} cube_settings;

cube_settings cube_settings_bind(prop *properties, diag_sink *diags);

cube *cube_create(arena *memory, renderer *drawer, const cube_settings *settings);

typedef struct cube_job {
    const chiaro_frame *request;
    const prop *projection;
    double fov_deg;
    unsigned revision; /* of the properties that may change what the faces show */
    int width, height;
    GLuint framebuffer;
} cube_job;

/* Draws the view that the renderer's history was last given. False if it could not be drawn as
 * described. */
bool cube_draw(cube *self, const cube_job *job);
