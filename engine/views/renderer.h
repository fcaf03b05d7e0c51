/* One use of a pipeline: its plan, its buffers and what it remembers of earlier frames. It draws
 * one view, or the six faces of a cube, which then share all but their history and their kept
 * buffers. */
#pragma once

#include "chiaro.h"

#include "pipeline/canvas.h"
#include "pipeline/history.h"
#include "pipeline/layered.h"
#include "pipeline/run.h"

struct content;

typedef struct plan_size {
    int width, height;
    int whole_width, whole_height; /* as in plan_desc */
} plan_size;

typedef struct renderer {
    chiaro *engine;
    const struct content *source; /* holds the pipeline */
    canvas *canvas;
    history past;
    depth_encoding depth; /* of the last view drawn */

    arena *plan_memory;
    plan *plan; /* or NULL */
    diag_list *messages;
    unsigned plans_made;
    bool is_realized;
    bool has_frame; /* the plan's buffers hold one */

    /* What the plan was made from. */
    plan_size size;
    unsigned generation, engine_revision, reads_revision;
    bool wants_layers;
    bool is_outdated;
} renderer;

renderer *renderer_create(arena *memory, chiaro *engine, const struct content *source);

/* NULL if its file has never been read without errors. */
const pipeline *renderer_pipeline(const renderer *self);

/* NULL if there is none, or it was made from a pipeline that is gone. */
const plan *renderer_plan(const renderer *self);

plan_desc engine_plan_desc(const chiaro *engine, const pipeline *source, plan_size size);

/* Makes the plan again if it is outdated. False if there is no pipeline. */
bool renderer_update_plan(renderer *self, plan_size size);
void renderer_drop_plan(renderer *self);

/* The same, and false too if the plan cannot be drawn. Its errors are shown over the picture. */
bool renderer_prepare(renderer *self, plan_size size);

/* What comes next owes nothing to earlier frames: no history, kept buffer or cached shadow. */
void renderer_cut(renderer *self);

typedef struct draw_job {
    const chiaro_frame *request;
    plan_size size;
    history *past; /* holds the view to draw */
    int face;
    GLuint framebuffer;
} draw_job;

/* For a still, once at each place of the jitter. A face leaves out the whole-picture stages. False
 * if it could not be drawn as described. */
bool renderer_draw(renderer *self, const draw_job *job);

/* The same in parts, so that views can take turns. Samples count from 1. */
int renderer_sample_count(const renderer *self, const chiaro_frame *request);
bool renderer_draw_sample(renderer *self, const draw_job *job, int sample);

/* Whether plans for a cube are to keep their G-buffer in layers. */
void renderer_want_layers(renderer *self, bool wanted);

/* Draws the geometry stage of that sample for all these faces at once, unless there is an obstacle.
 * Then draw the sample of each, and call plan_end_layered(). */
layered_obstacle renderer_draw_layers(renderer *self, const draw_job *jobs, size_t count,
                                      int sample);
