/* The textures and framebuffers behind a plan. Textures outlive plans, so that making a plan again
 * costs no memory and loses no kept buffer. */
#pragma once

#include "gpu/storage.h"
#include "pipeline/plan.h"

typedef struct canvas canvas;

canvas *canvas_create(arena *memory, gpu_device *device);

/* Gives the plan its textures, and framebuffers that the loader's arena owns. Frees the textures
 * that it does not need. False after an error. */
bool canvas_realize(canvas *store, plan *steps, const loader *load);

/* The engine's own picture, at that size: its framebuffer, or 0 if there is no room for it. */
GLuint canvas_picture(canvas *store, int width, int height);

/* The picture as last asked for. Its name is 0 if it never was. */
const gpu_texture *canvas_picture_texture(const canvas *store, int *width, int *height);
