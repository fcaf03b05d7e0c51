#include "engine.h"

#include "pipeline/depth_view.h"

static void destroy(void *self)
{
    renderer_drop_plan(self);
}

renderer *renderer_create(arena *memory, chiaro *engine, const content *source)
{
    renderer *self = ARENA_NEW(memory, renderer);
    self->engine = engine;
    self->source = source;
    self->canvas = canvas_create(memory, engine->load.gpu);
    arena_defer(memory, destroy, self);
    return self;
}

const pipeline *renderer_pipeline(const renderer *self)
{
    return self->source->held ? self->source->held->body : NULL;
}

const plan *renderer_plan(const renderer *self)
{
    return self->plan && self->generation == self->source->held->generation ? self->plan : NULL;
}

plan_desc engine_plan_desc(const chiaro *engine, const pipeline *source, plan_size size)
{
    return (plan_desc){ .pipeline = source,
                        .width = size.width,
                        .height = size.height,
                        .whole_width = size.whole_width,
                        .whole_height = size.whole_height,
                        .painter = engine->painter,
                        .facts = &engine->frame->facts,
                        .scene_reads = engine->frame->scene_reads,
                        .kept = engine->kept,
                        .switched_off = engine->switched_off,
                        .keeps_scene_depth = engine->keeps_eye_depth };
}

void renderer_drop_plan(renderer *self)
{
    arena_destroy(&self->plan_memory);
    self->plan = NULL;
}

static bool has_current_plan(const renderer *self, plan_size size)
{
    const chiaro *engine = self->engine;
    return renderer_plan(self) && !self->is_outdated &&
           self->engine_revision == engine->plan_revision &&
           self->reads_revision == engine->frame->reads_revision &&
           memcmp(&size, &self->size, sizeof size) == 0 &&
           !plan_is_outdated(self->plan, engine->painter);
}

bool renderer_update_plan(renderer *self, plan_size size)
{
    if (!renderer_pipeline(self))
        return false;
    if (has_current_plan(self, size))
        return true;

    chiaro *engine = self->engine;
    const bool was_sound = renderer_plan(self) && !self->messages->sink.error_count;
    loader load = engine->load;
    load.memory = arena_create();
    self->messages = diag_list_create(load.memory);
    load.diags = &self->messages->sink;
    const plan_desc desc = engine_plan_desc(engine, renderer_pipeline(self), size);
    plan *next = plan_build(&load, &desc);
    /* An effect that compiles may still not fit the pipeline, and must not spoil the picture. */
    if (was_sound && load.diags->error_count &&
        plan_take_back_effects(next, engine->painter, self->messages)) {
        diag_list_forward(self->messages, &engine->diags, DIAG_ERROR);
        self->messages = diag_list_create(load.memory);
        load.diags = &self->messages->sink;
        next = plan_build(&load, &desc);
    }
    const int versions = size.whole_width ? CUBE_FACE_COUNT : 1;
    if (self->wants_layers && size.whole_width && load.gpu->is_open)
        layered_realize(next, &load);
    self->is_realized = load.gpu->is_open && canvas_realize(self->canvas, next, versions, &load);
    diag_list_forward(self->messages, &engine->diags, DIAG_ERROR);

    /* Only now, so that the two can share their fused programs. */
    renderer_drop_plan(self);
    self->plan = next;
    self->plan_memory = load.memory;
    self->plans_made++;
    self->size = size;
    self->generation = self->source->held->generation;
    self->engine_revision = engine->plan_revision;
    self->reads_revision = engine->frame->reads_revision;
    self->is_outdated = !load.gpu->is_open;
    self->has_frame = false;
    return true;
}

bool renderer_prepare(renderer *self, plan_size size)
{
    if (!renderer_update_plan(self, size))
        return false;
    diag_list_forward(self->messages, &self->engine->problems, DIAG_ERROR);
    return self->is_realized;
}

void renderer_cut(renderer *self)
{
    self->past = (history){ 0 };
    canvas_forget(self->canvas);
    self->is_outdated = true;
}

int renderer_sample_count(const renderer *self, const chiaro_frame *request)
{
    return request->is_still ? pipeline_history_needs(renderer_pipeline(self)).jitter_count : 1;
}

/* Moves `past` on by one drawing. */
static void take_view(renderer *self, const draw_job *job, history *past, int sample)
{
    frame *now = self->engine->frame;
    now->width = job->size.width;
    now->height = job->size.height;
    const history_sample place = { pipeline_history_needs(renderer_pipeline(self)).jitter_count,
                                   job->request->is_still ? sample : 0, now->width, now->height };
    now->view = history_next_view(past, place, &now->painter->values);
    now->painter->depth = self->depth =
        (depth_encoding){ pipeline_depth_mode(renderer_pipeline(self), NULL), now->view.near,
                          now->view.far };
}

bool renderer_draw_sample(renderer *self, const draw_job *job, int sample)
{
    frame *now = self->engine->frame;
    self->engine->views_drawn += sample == 1;
    take_view(self, job, job->past, sample);
    frame_gather(now);
    /* A light volume's effect may ask for buffers, which the plan then has to supply. */
    do {
        if (!renderer_prepare(self, job->size))
            return false;
        plan_gather(self->plan, now);
    } while (self->reads_revision != now->reads_revision);

    canvas_use_version(self->plan, job->face);
    plan_run(self->plan, now, job->framebuffer, job->size.whole_width ? RUN_FACE : RUN_ALL,
             job->request->time_steps);
    self->has_frame = true;
    return !self->messages->sink.error_count;
}

bool renderer_draw(renderer *self, const draw_job *job)
{
    const int count = renderer_sample_count(self, job->request);
    bool is_faithful = true;
    for (int sample = 1; sample <= count; sample++)
        is_faithful &= renderer_draw_sample(self, job, sample);
    return is_faithful;
}

void renderer_want_layers(renderer *self, bool wanted)
{
    self->is_outdated |= wanted != self->wants_layers;
    self->wants_layers = wanted;
}

layered_obstacle renderer_draw_layers(renderer *self, const draw_job *jobs, size_t count,
                                      int sample)
{
    frame *now = self->engine->frame;
    history past = *jobs->past;
    take_view(self, jobs, &past, sample);
    layered_gather(now);
    if (!renderer_prepare(self, jobs->size))
        return (layered_obstacle){ .reason = "the pipeline cannot be drawn" };
    const layered_obstacle obstacle = layered_find_obstacle(self->plan, now);
    if (obstacle.reason)
        return obstacle;
    for (size_t i = 0; i < count; i++) {
        past = *jobs[i].past;
        take_view(self, &jobs[i], &past, sample);
        layered_add_view(now, jobs[i].face);
    }
    plan_run_layered(self->plan, now, count, jobs->request->time_steps);
    return obstacle;
}
