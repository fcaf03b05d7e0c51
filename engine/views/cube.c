#include "views/cube.h"

#include "engine.h"
#include "props/fields.h"
#include "views/face_store.h"

enum {
    SIDE_STEP = 4, /* so that the guard band is whole texels in a buffer of a quarter the size */
    AUTOMATIC_STEP = 32, /* so that zooming seldom makes new buffers */
    AUTOMATIC_LIMIT = 2048,
    GUARD_LIMIT = 1024,
};

enum { STORAGE_CUBE, STORAGE_TEXTURES, STORAGE_LAYERED };

typedef struct face {
    history past;
    bool is_drawn;
    int draws_owed; /* more than one while temporal effects have yet to settle */
} face;

/* What the faces were last asked to show. */
typedef struct cube_subject {
    unsigned plans_made, content;
    bool has_six_textures;
    double near, far, inner_share;

    dvec3 eye;
    double time;
    unsigned properties, casters;
} cube_subject;

struct cube {
    arena *memory;
    renderer *drawer;
    const cube_settings *settings;

    arena *lens_memory;
    const char *lens_name;
    diag_list *lens_messages;
    projector *lens; /* NULL after an error */

    plan_size size;
    cube_subject subject;
    double last_time;
    face faces[CUBE_FACE_COUNT];
    bool has_noted_obstacle; /* to the layered pass */
    sheet face_picture;
    ARRAY(face_store) stores;
};

cube_settings cube_settings_bind(prop *properties, diag_sink *diags)
{
    prop_bind(properties, "/camera/dome-mask", NOWHERE, diags);
    prop *node = prop_make(properties, "/camera/cube");
    return (cube_settings){ prop_bind(node, "size-px", NOWHERE, diags),
                            prop_bind(node, "guard-px", NOWHERE, diags),
                            prop_bind(node, "storage", NOWHERE, diags),
                            prop_bind(node, "update-interval-s", NOWHERE, diags),
                            prop_bind(node, "dominant-faces", NOWHERE, diags) };
}

static void forget_faces(cube *self)
{
    ARRAY_EACH(store, &self->stores)
        face_store_free(store);
    self->stores.count = 0;
    memset(self->faces, 0, sizeof self->faces);
}

static void destroy(void *user)
{
    cube *self = user;
    forget_faces(self);
    sheet_free(&self->face_picture);
    arena_destroy(&self->lens_memory);
}

cube *cube_create(arena *memory, renderer *drawer, const cube_settings *settings)
{
    cube *self = ARENA_NEW(memory, cube);
    *self = (cube){ .memory = memory, .drawer = drawer, .settings = settings };
    arena_defer(memory, destroy, self);
    return self;
}

/* Where the faces look, and how large they are */

/* In the order and the orientation of a cube texture whose -y is up. */
static view face_view(const view *seen, int index, double inner_share)
{
    static const struct {
        dvec3 forward, up;
    } axes[CUBE_FACE_COUNT] = { { { 1, 0, 0 }, { 0, 0, 1 } },  { { -1, 0, 0 }, { 0, 0, 1 } },
                                { { 0, 0, -1 }, { 0, 1, 0 } }, { { 0, 0, 1 }, { 0, -1, 0 } },
                                { { 0, 1, 0 }, { 0, 0, 1 } },  { { 0, -1, 0 }, { 0, 0, 1 } } };
    const dvec3 forward = axes[index].forward, up = axes[index].up;
    return view_completed((view){ .to_world = dmat4_from_axes(dvec3_cross(forward, up), up,
                                                              dvec3_scale(forward, -1), seen->eye),
                                  .near = seen->near,
                                  .far = seen->far,
                                  .tan_x = 1 / inner_share,
                                  .tan_y = 1 / inner_share });
}

static int rounded_up(double pixels, int unit)
{
    return unit * (int)ceil(pixels / unit);
}

/* Left to itself, a texel at a face's centre is as large as a pixel of the picture. */
static int inner_side(const cube *self, const cube_job *job)
{
    const double given = prop_double(self->settings->size);
    const double limit = dmax(AUTOMATIC_LIMIT, dmin(job->width, job->height));
    const double wanted =
        given > 0 ? given : dmin(2 * projector_pixels_per_radian(self->lens), limit);
    return rounded_up(dclamp(wanted, 1, BUFFER_SIDE_LIMIT - 2 * GUARD_LIMIT),
                      given > 0 ? SIDE_STEP : AUTOMATIC_STEP);
}

static bool update_lens(cube *self, const prop *name)
{
    chiaro *engine = self->drawer->engine;
    /* After an error it looks again in each frame, since the file may have been written. */
    if (!self->lens || !text_equal(self->lens_name, prop_string(name))) {
        arena_destroy(&self->lens_memory);
        loader load = engine->load;
        load.memory = self->lens_memory = arena_create();
        self->lens_messages = diag_list_create(load.memory);
        load.diags = &self->lens_messages->sink;
        self->lens_name = arena_string(load.memory, prop_string(name));
        const src_loc at = { painter_keep_text(engine->painter, name->at.file), name->at.line };
        self->lens = projector_create(&load, engine->properties, self->lens_name,
                                      name->description ? NOWHERE : at);
        diag_list_forward(self->lens_messages, &engine->diags, DIAG_ERROR);
        diag_list_forward(self->lens_messages, &engine->problems, DIAG_ERROR);
    }
    return self->lens != NULL;
}

/* Which faces to draw */

static void owe_all(cube *self)
{
    const history_needs needs = pipeline_history_needs(renderer_pipeline(self->drawer));
    for (int i = 0; i < CUBE_FACE_COUNT; i++)
        self->faces[i].draws_owed = needs.jitter_count + needs.tracks_motion;
}

/* True if the eye has moved, and the faces are not due anyway. */
static bool take_subject(cube *self, const cube_subject *next)
{
    cube_subject *old = &self->subject;
    const bool is_new = old->plans_made != next->plans_made || old->content != next->content ||
                        old->has_six_textures != next->has_six_textures ||
                        old->near != next->near || old->far != next->far ||
                        old->inner_share != next->inner_share;
    const bool is_running = next->time != self->last_time;
    const bool is_due =
        is_running && fabs(next->time - old->time) > prop_double(self->settings->interval);
    const bool has_changed =
        is_due ||
        (!is_running && (old->properties != next->properties || old->casters != next->casters));
    const bool has_moved = dvec3_length(dvec3_sub(old->eye, next->eye)) > 0;
    if (is_new)
        forget_faces(self);
    if (is_new || has_changed)
        *old = *next;
    if (is_new || has_changed || has_moved)
        owe_all(self);
    old->eye = next->eye;
    self->last_time = next->time;
    return has_moved && !is_new && !is_due;
}

/* A bit for each face that shows, and is blank or out of date. */
static unsigned choose_faces(const cube *self, const view *seen, bool has_only_moved)
{
    dmat4 to_faces[CUBE_FACE_COUNT];
    for (int i = 0; i < CUBE_FACE_COUNT; i++) {
        const view square = face_view(seen, i, 1);
        to_faces[i] = dmat4_mul(&square.to_eye, &seen->to_world);
    }
    const double dominant = has_only_moved ? prop_double(self->settings->dominant_faces) : 0;
    unsigned chosen = 0;
    for (int i = 0; i < CUBE_FACE_COUNT; i++) {
        int more_ahead = 0;
        for (int other = 0; other < CUBE_FACE_COUNT; other++) {
            const double lead = to_faces[other].m[2][2] - to_faces[i].m[2][2];
            more_ahead += lead > 0 || (lead == 0 && other < i);
        }
        const face *side = &self->faces[i];
        const bool can_wait = side->is_drawn && dominant >= 1 && more_ahead >= dominant;
        if (side->draws_owed && !can_wait && projector_needs(self->lens, &to_faces[i]))
            chosen |= 1U << i;
    }
    return chosen;
}

/* Drawing them */

static face_store *find_store(const cube *self, const buffer_slot *slot)
{
    ARRAY_EACH(store, &self->stores)
        if (store->slot == slot)
            return store;
    return NULL;
}

static bool store_face(cube *self, const buffer_slot *slot, int index, drawn_texture drawn)
{
    if (!find_store(self, slot))
        ARRAY_PUSH(self->memory, &self->stores, (face_store){ .slot = slot });
    drawn.inner_share = self->subject.inner_share;
    return face_store_take(find_store(self, slot), self->drawer->engine->load.gpu, index, &drawn,
                           self->subject.has_six_textures);
}

/* A buffer with a size of its own, such as a table, shows no view. Depth has no meaning across
 * faces. */
static bool shows_face(const plan_buffer *buffer)
{
    const buffer_decl *decl = buffer ? buffer->decl : NULL;
    return decl && !format_has_depth(decl->format) && !decl->width.pixels && !decl->height.pixels &&
           !decl->width.property && !decl->height.property;
}

/* Keeps what the whole-picture stages read, and the picture of the other stages. */
static bool store_results(cube *self, int index)
{
    bool has_room = true;
    ARRAY_EACH(work, &self->drawer->plan->steps) {
        if (!step_is_live(work))
            continue;
        if (work->target->is_picture && !work->stage->is_whole)
            has_room &= store_face(self, NULL, index,
                                   (drawn_texture){ self->face_picture.storage.name, pixel_formats,
                                                    .side = self->size.width });
        ARRAY_EACH(read, &work->reads) {
            const plan_buffer *buffer = read->buffer;
            if (work->stage->is_whole && shows_face(buffer))
                has_room &= store_face(self, buffer->slot, index,
                                       (drawn_texture){ buffer->texture, buffer->decl->format,
                                                        .side = buffer->width });
        }
    }
    return has_room;
}

static bool report_no_room(const cube *self)
{
    diag_error(&self->drawer->engine->diags, NOWHERE,
               "the GPU has no room for cube faces of %dx%d; lower /camera/cube/size-px",
               self->size.width, self->size.height);
    return false;
}

static draw_job face_job(cube *self, const cube_job *job, int index, GLuint into)
{
    const history *whole = &self->drawer->past;
    history *past = &self->faces[index].past;
    past->previous = face_view(&whole->previous, index, self->subject.inner_share);
    past->current = face_view(&whole->current, index, self->subject.inner_share);
    return (draw_job){ job->request, self->size, past, index, into };
}

static bool keep_face(cube *self, const draw_job *drawn)
{
    if (!self->drawer->has_frame)
        return false;
    if (!store_results(self, drawn->face))
        return report_no_room(self);
    face *side = &self->faces[drawn->face];
    side->is_drawn = true;
    side->draws_owed = drawn->request->is_still ? 0 : side->draws_owed - 1;
    return true;
}

static bool draw_layered(cube *self, const draw_job *jobs, size_t count)
{
    renderer *drawer = self->drawer;
    const int samples = renderer_sample_count(drawer, jobs->request);
    bool is_faithful = true;
    for (int sample = 1; sample <= samples; sample++) {
        const layered_obstacle obstacle = renderer_draw_layers(drawer, jobs, count, sample);
        if (obstacle.reason && !self->has_noted_obstacle)
            diag_note(&drawer->engine->diags, obstacle.at,
                      "the cube is drawn face by face, since %s", obstacle.reason);
        self->has_noted_obstacle = obstacle.reason != NULL;
        for (size_t i = 0; i < count; i++) {
            is_faithful &= renderer_draw_sample(drawer, &jobs[i], sample);
            if (sample == samples)
                is_faithful &= keep_face(self, &jobs[i]);
        }
        plan_end_layered(drawer->plan);
    }
    return is_faithful;
}

static bool draw_faces(cube *self, const cube_job *job, unsigned chosen)
{
    renderer *drawer = self->drawer;
    const GLuint into = sheet_prepare(&self->face_picture, drawer->engine->load.gpu,
                                      picture_layout(self->size.width, self->size.height));
    if (!into)
        return report_no_room(self);
    draw_job jobs[CUBE_FACE_COUNT];
    size_t count = 0;
    for (int i = 0; i < CUBE_FACE_COUNT; i++)
        if (chosen & 1U << i)
            jobs[count++] = face_job(self, job, i, into);
    if (count && drawer->wants_layers)
        return draw_layered(self, jobs, count);
    bool is_faithful = true;
    for (size_t i = 0; i < count; i++) {
        is_faithful &= renderer_draw(drawer, &jobs[i]);
        is_faithful &= keep_face(self, &jobs[i]);
    }
    return is_faithful;
}

/* The whole picture */

static void face_picture(const cube *self, const cube_job *job)
{
    frame *now = self->drawer->engine->frame;
    now->view = self->drawer->past.current;
    now->width = job->width;
    now->height = job->height;
    frame_set_uniforms(now);
}

static bool project_buffer(const cube *self, const cube_job *job, plan_buffer *buffer)
{
    face_store *store = find_store(self, buffer->slot);
    if (!store)
        return true;
    frame *now = self->drawer->engine->frame;
    texture_layout layout =
        picture_layout((int)dclamp(job->width * buffer->decl->scale, 1, BUFFER_SIDE_LIMIT),
                       (int)dclamp(job->height * buffer->decl->scale, 1, BUFFER_SIDE_LIMIT));
    layout.format = buffer->decl->format;
    if (!sheet_prepare(&store->projected, now->painter->device, layout))
        return report_no_room(self);
    frame_draw_into(now, store->projected.framebuffer, layout.width, layout.height);
    face_store_project(store, self->lens, now);
    buffer->projected = store->projected.storage.name;
    return true;
}

static bool finish_picture(cube *self, const cube_job *job)
{
    renderer *drawer = self->drawer;
    frame *now = drawer->engine->frame;
    face_picture(self, job);
    ARRAY_EACH(buffer, &drawer->plan->buffers)
        if (!project_buffer(self, job, buffer))
            return false;
    const face_store *picture = find_store(self, NULL);
    if (picture) {
        frame_draw_into(now, job->framebuffer, job->width, job->height);
        face_store_project(picture, self->lens, now);
    }
    plan_run(drawer->plan, now, job->framebuffer, RUN_WHOLE_PICTURE, job->request->time_steps);
    drawer->has_frame = true;
    return !drawer->messages->sink.error_count;
}

bool cube_draw(cube *self, const cube_job *job)
{
    static const keyword storages[] = { { "cube", STORAGE_CUBE },
                                        { "textures", STORAGE_TEXTURES },
                                        { "layered", STORAGE_LAYERED },
                                        { NULL, 0 } };
    renderer *drawer = self->drawer;
    frame *now = drawer->engine->frame;
    diag_sink *diags = &drawer->engine->diags;
    const size_t errors_before = diags->error_count;
    const unsigned storage = field_keyword(diags, self->settings->storage, storages, STORAGE_CUBE);
    const bool has_six_textures = storage == STORAGE_TEXTURES;
    renderer_want_layers(drawer, storage == STORAGE_LAYERED);
    face_picture(self, job);
    if (!update_lens(self, job->projection) ||
        !projector_set_up(self->lens, now,
                          &(projector_setup){ job->fov_deg, job->width, job->height,
                                              has_six_textures, job->revision }))
        return false;

    const int inner = inner_side(self, job);
    const double guard = dclamp(prop_double(self->settings->guard), 0, GUARD_LIMIT);
    const int side = inner + 2 * rounded_up(guard, SIDE_STEP);
    self->size = (plan_size){ side, side, job->width, job->height };
    if (!renderer_prepare(drawer, self->size))
        return false;

    const view *seen = &drawer->past.current;
    const cube_subject subject = {
        drawer->plans_made, now->content_generation,
        has_six_textures,   seen->near,
        seen->far,          (double)inner / side,
        seen->eye,          now->time,
        job->revision,      now->scene ? scene_caster_revision(now->scene) : 0
    };
    const unsigned chosen = choose_faces(self, seen, take_subject(self, &subject));
    const bool is_faithful = !chosen || draw_faces(self, job, chosen);
    return drawer->is_realized && finish_picture(self, job) && is_faithful &&
           diags->error_count == errors_before;
}
