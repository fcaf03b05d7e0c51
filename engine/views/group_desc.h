/* A camera group as /sim/rendering/camera-group describes it. Makes no GL call. */
#pragma once

#include "scene/camera.h"

enum { CAMERA_LIMIT = 32, OUTLET_LIMIT = 2 * CAMERA_LIMIT };
enum { CHANNEL_RED = 1, CHANNEL_GREEN = 2, CHANNEL_BLUE = 4, ALL_CHANNELS = 7 };

/* A window or a texture. The first is the picture itself. */
typedef struct outlet_desc {
    const char *name;
    bool is_texture;
    int width, height; /* 0: the picture's */
    int x, y, screen;
    bool is_placed, is_fullscreen;
} outlet_desc;

/* So many pixels, and such a share of the outlet. */
typedef struct extent {
    double pixels, share;
} extent;

typedef enum frustum_kind {
    FRUSTUM_AS_MAIN,
    FRUSTUM_FIXED,
    FRUSTUM_THROUGH_SCREEN,
    FRUSTUM_ADJOINING,
    FRUSTUM_PARALLEL,
    FRUSTUM_NONE, /* it warps a texture for a globe */
} frustum_kind;

/* On a screen, from its centre: so many of its units, and such a share of its width and height. */
typedef struct screen_point {
    extent x, y;
} screen_point;

typedef struct camera_desc {
    const char *name;
    src_loc at;
    size_t outlet;
    extent x, y, width, height;
    unsigned channels;
    const char *pipeline;   /* or NULL */
    const prop *projection; /* or NULL */
    double fov_deg;         /* 0: the main camera's */

    dmat4 placement; /* in the main camera's eye space, or in the world */
    bool is_absolute;

    frustum_kind kind;
    view fixed; /* its tangents, centre and planes; if parallel, in metres */
    double shear_x, shear_y, convergence; /* FRUSTUM_AS_MAIN */
    double screen_width, screen_height;   /* 0: the viewport's */
    double bezel_left, bezel_right, bezel_bottom, bezel_top;
    double eye_distance, x_offset, y_offset; /* FRUSTUM_THROUGH_SCREEN */
    size_t parent;                           /* FRUSTUM_ADJOINING */
    screen_point on_parent[2], on_self[2];
    int side_x, side_y; /* of the parent, if the points follow from that */
    size_t panorama;    /* FRUSTUM_NONE: an outlet */
    double collar;      /* as a share of the globe's radius */
} camera_desc;

typedef struct group_desc {
    double near, far; /* 0: the main camera's */
    outlet_desc outlets[OUTLET_LIMIT];
    camera_desc cameras[CAMERA_LIMIT + 1];
    size_t outlet_count, camera_count;
} group_desc;

/* At least one camera draws to the picture; after an error it is the only one. `node` may be NULL.
 */
void group_desc_read(group_desc *group, arena *memory, const prop *node, diag_sink *diags);

typedef struct pixel_area {
    int x, y, width, height;
} pixel_area;

/* A camera in one frame. */
typedef struct camera_pose {
    pixel_area area;
    view view;
} camera_pose;

/* Fills in a pose for each camera, given the main camera and the size of the picture. Only parallel
 * views need the scene's bounds. */
void group_desc_pose(const group_desc *group, const view *main_view, const dbox *bounds, int width,
                     int height, camera_pose *poses);
