/* The textures and framebuffers behind a plan. Textures outlive plans, so that making a plan again
 * costs no memory and loses no kept buffer. */
#pragma once

#include "gpu/storage.h"
#include "pipeline/plan.h"

typedef struct canvas canvas;

canvas *canvas_create(arena *memory, gpu_device *device);

/* Gives the plan its textures, and framebuffers that the loader's arena owns. Frees the textures
 * that it does not need. A buffer that keeps its contents gets that many `versions`, one for each
 * view that the plan draws. False after an error. */
bool canvas_realize(canvas *store, plan *steps, int versions, const loader *load);

void canvas_use_version(plan *steps, int version);

/* The next plan starts with blank buffers. */
void canvas_forget(canvas *store);
