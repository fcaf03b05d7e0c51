/* The compute stage runs its effect once for each pixel of its attachments, which are its images:
 * colorN is `layout(binding = N)`. */
#include "stages/stages.h"

static void run(frame *now, step *work)
{
    const target *into = work->target;
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    for (int i = 0; i < COLOR_ATTACHMENT_COUNT; i++)
        if (into->colors[i])
            glBindImageTexture(i, into->colors[i]->texture, 0, GL_FALSE, 0, GL_READ_WRITE,
                               into->colors[i]->decl->format->stored);
    painter_set_view(now->painter, &now->view.to_eye, &now->view.projection);
    ARRAY_EACH(dispatched, &work->technique->passes)
        painter_dispatch(now->painter, dispatched, into->width, into->height);
    glBindImageTextures(0, COLOR_ATTACHMENT_COUNT, NULL);
}

static void plan_steps(plan_builder *builder, const step_decl *decl)
{
    step *work = plan_add_step(builder, decl, run);
    work->writes_color = true;
    plan_use_effect(builder, work);

    plan_buffer *images[STEP_WRITE_LIMIT];
    for (size_t i = target_buffers(work->target, images); i-- > 0;) {
        if (images[i]->decl->format->is_image)
            continue;
        diag_error(builder->load->diags, decl->at,
                   "a compute shader cannot write '%s', which is %s", images[i]->decl->name,
                   images[i]->decl->format->name);
        work->dropped = "it cannot write its buffer";
    }
    if (work->technique)
        ARRAY_EACH(dispatched, &work->technique->passes)
            if (pass_program(dispatched)->name && !*pass_program(dispatched)->group_size)
                diag_error(builder->load->diags, dispatched->at,
                           "stage '%s' needs a program with a <compute-shader>", decl->name);
}

const step_type compute_stage = {
    .name = "compute",
    .roles = AS_STAGE,
    .takes_effect = true,
    .needs_effect = true,
    .plan = plan_steps,
};
