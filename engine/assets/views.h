/* Stored views, in the format of Stellarium's viewpoints.ini, and the grid that they are on. */
#pragma once

#include "assets/ini.h"
#include "base/dmath.h"

#define VIEWS_SECTION "StoredViews"

/* Map coordinates: east, north and height. Zero is the world's own. */
typedef struct survey_grid {
    const char *name;       /* or NULL */
    dvec3 origin;           /* where the world's is */
    double convergence_deg; /* the true azimuth of grid north */
} survey_grid;

dvec3 grid_to_world(const survey_grid *grid, dvec3 on_grid);
dvec3 grid_from_world(const survey_grid *grid, dvec3 in_world);

typedef struct stored_view {
    const char *label, *description;
    dvec3 feet; /* on the grid */
    double eye_height;
    double azimuth_deg, altitude_deg, fov_deg;
    double julian_date; /* NaN: none */
} stored_view;

typedef ARRAY(stored_view) view_list;

/* "azimuth,altitude,fov". False if the entry is NULL, and after an error. */
bool views_read_direction(const ini_file *file, const ini_entry *entry, double direction[3]);

/* A field that only a curved projection can show becomes Stellarium's widest flat one. */
static inline double views_perspective_fov(double fov_deg)
{
    return fov_deg >= 180 ? 120 : fov_deg;
}

/* Adds the views of a section, if the file exists. A faulty one is left out, with a warning. */
void views_read(const loader *load, const char *path, const char *section, view_list *views);

/* Adds a view to the end of a file, making it and its folders if need be. All that the file holds
 * stays, whatever fails and however many programs add to it at once. A view with no label is named
 * by its number. Returns the label, or NULL after an error. */
const char *views_append(const loader *load, const char *path, const stored_view *view);
