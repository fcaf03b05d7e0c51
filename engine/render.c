/* A frame: properties, scripts and animations, draw lists, the plan's steps, the display. */
#include "engine.h"

#include "pipeline/depth_view.h"
#include "pipeline/run.h"

/* How long before a still the scene is posed, to find what moves. */
#define REHEARSAL_S (1.0 / 60)

plan_desc engine_plan_desc(const chiaro *engine, const pipeline *source, int width, int height)
{
    return (plan_desc){ .pipeline = source,
                        .width = width,
                        .height = height,
                        .painter = engine->painter,
                        .facts = &engine->frame->facts,
                        .scene_reads = engine->frame->scene_reads,
                        .kept = engine->kept,
                        .switched_off = engine->switched_off,
                        .keeps_scene_depth = engine->keeps_eye_depth };
}

void engine_drop_plan(chiaro *engine)
{
    arena_destroy(&engine->plan_memory);
    engine->plan = NULL;
}

bool engine_update_plan(chiaro *engine, int width, int height)
{
    if (!engine_pipeline(engine))
        return false;
    if (engine_plan(engine) && !engine->plan_is_outdated && !engine->frame->has_new_reads &&
        width == engine->plan_width && height == engine->plan_height &&
        !plan_is_outdated(engine->plan, engine->painter))
        return true;

    const bool was_sound = engine_plan(engine) && !engine->plan_messages->sink.error_count;
    loader load = engine->load;
    load.memory = arena_create();
    engine->plan_messages = diag_list_create(load.memory);
    load.diags = &engine->plan_messages->sink;
    const plan_desc desc = engine_plan_desc(engine, engine_pipeline(engine), width, height);
    plan *next = plan_build(&load, &desc);
    /* An effect that compiles may still not fit the pipeline, and must not spoil the picture. */
    if (was_sound && load.diags->error_count &&
        plan_take_back_effects(next, engine->painter, engine->plan_messages)) {
        diag_list_forward(engine->plan_messages, &engine->diags, DIAG_ERROR);
        engine->plan_messages = diag_list_create(load.memory);
        load.diags = &engine->plan_messages->sink;
        next = plan_build(&load, &desc);
    }
    engine->plan_is_realized = load.gpu->is_open && canvas_realize(engine->canvas, next, &load);
    diag_list_forward(engine->plan_messages, &engine->diags, DIAG_ERROR);

    /* Only now, so that the two can share their fused programs. */
    engine_drop_plan(engine);
    engine->plan = next;
    engine->plan_memory = load.memory;
    engine->plan_generation = engine->pipeline.generation;
    engine->plan_width = width;
    engine->plan_height = height;
    engine->plan_is_outdated = !load.gpu->is_open;
    engine->frame->has_new_reads = engine->has_frame = false;
    return true;
}

/* Runs the scripts, and finds the daylight and the view. False if there can be no frame. */
static bool set_stage(chiaro *engine, const chiaro_frame *request, double time, bool *is_faithful)
{
    frame *now = engine->frame;
    now->scene = engine_scene(engine);
    now->width = request->width;
    now->height = request->height;
    now->time_step = dmax(time - now->time, 0);
    now->time = time;
    now->content_generation =
        resource_cache_generation(engine->load.resources) + engine->contents_loaded;

    const double aspect = (double)now->width / now->height;
    const size_t errors_before = engine->diags.error_count;
    engine_place_camera(engine, aspect, false);
    /* Before the scripts too, which may read what follows from the sun. */
    daylight_update(engine->daylight);
    scripts_update(engine->scripts, time, now->time_step);
    walker_update(engine->walker);
    now->daylight = daylight_update(engine->daylight);
    *is_faithful &= engine->diags.error_count == errors_before;

    if (!camera_view(engine->camera, aspect, &now->view, &engine->diags)) {
        camera_view(engine->camera, aspect, &now->view, &engine->problems);
        return false;
    }
    history_advance(&engine->past, &now->view);
    if (now->scene)
        scene_update(now->scene, &(scene_moment){ time, now->view.to_eye, now->view.eye });
    return true;
}

static bool draw(chiaro *engine, const chiaro_frame *request, GLuint picture)
{
    frame *now = engine->frame;
    now->painter->depth = (depth_encoding){ pipeline_depth_mode(engine_pipeline(engine), NULL),
                                            now->view.near, now->view.far };
    frame_gather(now);
    /* A light volume's effect may ask for buffers, which the plan then has to supply. */
    do {
        if (!engine_update_plan(engine, now->width, now->height))
            return false;
        plan_gather(engine->plan, now);
    } while (now->has_new_reads);

    diag_list_forward(engine->plan_messages, &engine->problems, DIAG_ERROR);
    if (!engine->plan_is_realized)
        return false;
    plan_run(engine->plan, now, picture, request->time_steps);
    engine->has_frame = true;
    return !engine->plan_messages->sink.error_count;
}

/* Draws the moment once; for a still, once at each place of the jitter. */
static bool draw_moment(chiaro *engine, const chiaro_frame *request, GLuint picture)
{
    const double time = isfinite(request->time) ? request->time : 0;
    bool is_faithful = true;
    if (request->is_still) {
        engine->past = (history){ 0 };
        if (time > 0 && pipeline_history_needs(engine_pipeline(engine)).tracks_motion)
            set_stage(engine, request, dmax(time - REHEARSAL_S, 0), &is_faithful);
    }
    if (!set_stage(engine, request, time, &is_faithful))
        return false;

    const int jitter_count = pipeline_history_needs(engine_pipeline(engine)).jitter_count;
    for (int i = 1; i <= (request->is_still ? jitter_count : 1); i++) {
        const history_sample sample = { jitter_count, request->is_still ? i : 0, request->width,
                                        request->height };
        engine->frame->view = history_next_view(&engine->past, sample, &engine->painter->values);
        is_faithful &= draw(engine, request, picture);
    }
    return is_faithful;
}

static bool render(chiaro *engine, const chiaro_frame *request)
{
    if (!gpu_device_open(engine->load.gpu))
        return false;
    const size_t gl_errors_before = engine->gl_diags.error_count;
    const GLuint picture = request->to_host
                               ? request->framebuffer
                               : canvas_picture(engine->canvas, request->width, request->height);
    if (!picture && !request->to_host) {
        diag_error(&engine->diags, NOWHERE, "the GPU has no room for a picture of %dx%d",
                   request->width, request->height);
        return false;
    }
    gpu_begin_frame(engine->load.gpu);
    engine->painter->frame++;
    engine->painter->is_incomplete = engine->has_frame = false;

    bool is_faithful = draw_moment(engine, request, picture);
    if (!engine->has_frame)
        glClearNamedFramebufferfv(picture, GL_COLOR, 0, (GLfloat[]){ 0, 0, 0, 1 });
    is_faithful &= !engine->painter->is_incomplete && (!engine->scene.held || engine_scene(engine));
    engine_draw_readout(engine, picture);
    engine_draw_problems(engine, picture);
    engine->painter->values.frame_number++;
    engine->has_picture = !request->to_host;

    gpu_end_frame(engine->load.gpu);
    (request->wait ? glFinish : glFlush)();
    return is_faithful && engine->gl_diags.error_count == gl_errors_before;
}

bool chiaro_render(chiaro *engine, const chiaro_frame *request)
{
    if (request->width <= 0 || request->height <= 0)
        return true;
    if (request->width > BUFFER_SIDE_LIMIT || request->height > BUFFER_SIDE_LIMIT) {
        diag_error(&engine->diags, NOWHERE,
                   "a picture of %dx%d is too large: a side can be %d at most", request->width,
                   request->height, BUFFER_SIDE_LIMIT);
        return false;
    }
    arena_destroy(&engine->results);
    engine->is_rendering = true;
    const bool succeeded = render(engine, request);
    engine->is_rendering = false;
    if (succeeded)
        engine_warn_of_unread(engine);
    return succeeded;
}
