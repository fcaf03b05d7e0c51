/* The scenery3d.ini of one of Stellarium's Scenery3d scenes, as plain data. */
#pragma once

#include "assets/mesh.h"
#include "assets/views.h"

/* A file as the INI names it; finding it is the caller's job. */
typedef struct scenery_model {
    const char *name; /* NULL: none */
    src_loc at;
    mesh_options options;
} scenery_model;

/* Texts are never NULL. A number that is neither given nor has a default is NaN. */
typedef struct scenery {
    const char *path;
    const char *name, *author, *copyright, *description, *landscape;
    scenery_model visible, ground;
    bool has_flat_ground;
    double zero_ground_height;
    double near, far, shadow_distance, shadow_split_weight;

    const char *place, *planet, *country, *state, *time_zone;
    double latitude_deg, longitude_deg, altitude;
    bool takes_altitude_from_model;

    survey_grid grid;
    double start_east, start_north, start_eye; /* on the grid */
    double start_azimuth_deg, start_altitude_deg, start_fov_deg;
} scenery;

/* Whether the path is a folder or an INI file, and so can be no other kind of scene. */
bool scenery_is_named_by(const char *path);

/* Takes the folder or the INI file. NULL after an error. */
const scenery *scenery_read(const loader *load, const char *path, src_loc named_at);
