/* An effect on a quad: as a stage, as a pass, and as the display. */
#include "stages/stages.h"

#include <float.h>

void run_quad(frame *now, step *work)
{
    const bool is_pass = work->decl != work->stage;
    const dmat4 identity = DMAT4_IDENTITY;
    painter_set_view(now->painter, is_pass ? &now->view.to_eye : &identity, &identity);
    if (work->fused) {
        painter_draw_quad(now->painter, work->fused);
        return;
    }
    ARRAY_EACH(drawn, &work->technique->passes)
        painter_draw_quad(now->painter, drawn);
}

static void plan_steps(plan_builder *builder, const step_decl *decl)
{
    step *work = plan_add_step(builder, decl, run_quad);
    plan_make_quad(builder, work);
    /* A kept buffer is there to be built on. */
    plan_buffer *attached[STEP_WRITE_LIMIT];
    for (size_t i = target_buffers(work->target, attached); i-- > 0;)
        if (attached[i]->decl->keeps)
            work->clears = 0;
}

const step_type fullscreen_step = {
    .name = "fullscreen",
    .roles = AS_STAGE | AS_PASS,
    .takes_effect = true,
    .needs_effect = true,
    .clears = CLEARS_COLOR,
    .clear_color = CLEAR_TO_WHITE,
    .plan = plan_steps,
};

const step_type display_stage = {
    .name = "display",
    .roles = AS_STAGE,
    .has_fixed_order = true,
    .fixed_order = DBL_MAX,
    .takes_effect = true,
    .needs_effect = true,
    .output = OUTPUT_PICTURE,
    .clears = CLEARS_COLOR,
    .clear_color = CLEAR_TO_FOG,
    .plan = plan_steps,
};
