#include "pipeline/layered.h"

#include "base/text.h"
#include "gpu/storage.h"

static bool has_extension(const char *name)
{
    GLint count = 0;
    glGetIntegerv(GL_NUM_EXTENSIONS, &count);
    for (GLint i = 0; i < count; i++)
        if (text_equal((const char *)glGetStringi(GL_EXTENSIONS, i), name))
            return true;
    return false;
}

static step *find_step(const plan *steps)
{
    ARRAY_EACH(work, &steps->steps)
        if (work->can_layer && step_is_live(work))
            return work;
    return NULL;
}

/* The step runs ahead of all others, so it must owe them nothing. */
static const char *step_obstacle(const plan *steps, const step *work)
{
    if (!work)
        return "the pipeline has no geometry stage";
    if (work->reads.count)
        return "the geometry stage reads a buffer";
    plan_buffer *attached[STEP_WRITE_LIMIT];
    const size_t count = target_buffers(work->target, attached);
    if (count - (work->target->depth != NULL) < 2)
        return "the geometry stage fills no G-buffer";
    for (size_t i = 0; i < count; i++)
        if (attached[i]->is_persistent || steps->steps.items + attached[i]->first_step != work)
            return "the G-buffer has contents from before the geometry stage";
    return has_extension(LAYER_EXTENSION) ? NULL : "the driver lacks " LAYER_EXTENSION;
}

static void delete_views(void *names)
{
    glDeleteTextures(LAYER_LIMIT, names);
}

static void delete_framebuffer(void *name)
{
    glDeleteFramebuffers(1, name);
}

/* Returns the array texture, or 0 if there is no room. */
static GLuint give_layers(plan_buffer *buffer, const loader *load)
{
    const pixel_format *format = buffer->decl->format;
    const int levels =
        buffer->decl->has_mipmaps ? mip_level_count(buffer->width, buffer->height) : 1;
    gpu_texture *array = ARENA_NEW(load->memory, gpu_texture);
    arena_defer(load->memory, gpu_texture_free, array);
    if (!gpu_texture_allocate(array, load->gpu,
                              &(texture_layout){ GL_TEXTURE_2D_ARRAY, format, buffer->width,
                                                 buffer->height, LAYER_LIMIT, levels }))
        return 0;
    buffer->versions = ARENA_ARRAY(load->memory, GLuint, LAYER_LIMIT);
    glGenTextures(LAYER_LIMIT, buffer->versions);
    arena_defer(load->memory, delete_views, buffer->versions);
    for (int layer = 0; layer < LAYER_LIMIT; layer++)
        glTextureView(buffer->versions[layer], GL_TEXTURE_2D, array->name, format->stored, 0,
                      levels, layer, 1);
    buffer->texture = buffer->versions[0];
    return array->name;
}

static bool attach_layers(GLuint framebuffer, GLenum point, plan_buffer *buffer, const loader *load)
{
    const GLuint array = give_layers(buffer, load);
    glNamedFramebufferTexture(framebuffer, point, array, 0);
    return array != 0;
}

static bool make_framebuffer(GLuint *name, const target *into, const loader *load)
{
    glCreateFramebuffers(1, name);
    arena_defer(load->memory, delete_framebuffer, name);
    GLenum outputs[COLOR_ATTACHMENT_COUNT] = { GL_NONE };
    for (int i = 0; i < COLOR_ATTACHMENT_COUNT; i++) {
        outputs[i] = into->colors[i] ? GL_COLOR_ATTACHMENT0 + i : GL_NONE;
        if (into->colors[i] && !attach_layers(*name, outputs[i], into->colors[i], load))
            return false;
    }
    glNamedFramebufferDrawBuffers(*name, COLOR_ATTACHMENT_COUNT, outputs);
    return (!into->depth || attach_layers(*name, into->depth_point, into->depth, load)) &&
           glCheckNamedFramebufferStatus(*name, GL_DRAW_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
}

void layered_realize(plan *steps, const loader *load)
{
    struct layered_pass *made = &steps->layered;
    step *work = find_step(steps);
    made->obstacle = step_obstacle(steps, work);
    if (!made->obstacle && !make_framebuffer(&made->framebuffer, work->target, load))
        made->obstacle = "the GPU cannot hold the G-buffer in layers";
    made->step = made->obstacle ? NULL : work;
}

void layered_gather(frame *now)
{
    now->visible.items.count = 0;
    if (now->scene)
        scene_collect(now->scene, &(frustum){ 0 }, SCENE_VISIBLE, &now->visible);
    frame_queue(now, &now->visible, false);
}

layered_obstacle layered_find_obstacle(const plan *steps, frame *now)
{
    if (!steps->layered.step)
        return (layered_obstacle){ .reason = steps->layered.obstacle };
    ARRAY_EACH(draw, &now->queues[PART_OPAQUE].draws) {
        material_use use = material_use_of(draw->item);
        use.context = steps->layered.step->technique;
        use.layered = true;
        const technique *chosen = material_prepare(draw->item->material, now->painter, &use);
        if (!chosen || draw->pass_index >= chosen->passes.count ||
            !chosen->passes.items[draw->pass_index].is_layered)
            return (layered_obstacle){ "this pass can draw only one view at a time",
                                       draw->pass->at };
    }
    return (layered_obstacle){ 0 };
}

void layered_add_view(frame *now, int layer)
{
    frame_set_uniforms(now);
    painter_set_view(now->painter, &now->view.to_eye, &now->view.projection);
    painter_keep_layer(now->painter, layer);
    now->layers |= 1U << layer;
    now->layer_volumes[layer] = view_frustum(&now->view, now->view.near, now->view.far);
}
