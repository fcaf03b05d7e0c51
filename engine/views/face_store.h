/* The six faces of one buffer, kept from frame to frame, and that buffer as projected. */
#pragma once

#include "gpu/sheet.h"
#include "views/projector.h"

typedef struct face_store {
    const buffer_slot *slot; /* whose faces they are; NULL for those of the picture */
    sheet cube, textures[CUBE_FACE_COUNT];
    double inner_share;
    sheet projected;
} face_store;

/* A face that has just been drawn. It is square, and has its guard band. */
typedef struct drawn_texture {
    GLuint name;
    const pixel_format *format;
    int side;
    double inner_share;
} drawn_texture;

/* False if there is no room. */
bool face_store_take(face_store *store, gpu_device *device, int face, const drawn_texture *drawn,
                     bool has_six_textures);

/* Covers the viewport. */
void face_store_project(const face_store *store, projector *lens, frame *now);

void face_store_free(face_store *store);
