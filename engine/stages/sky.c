/* The sky-clouds pass draws its effect on the far plane, so only where the sky shows. */
#include "stages/stages.h"

static void run(frame *now, step *work)
{
    if (now->probe_source)
        return;
    painter_set_view(now->painter, &now->view.to_eye, &now->view.projection);
    ARRAY_EACH(drawn, &work->technique->passes) {
        pass behind = *drawn;
        behind.state.depth =
            (struct depth_state){ .enabled = true, .function = GL_LEQUAL, .near = 1, .far = 1 };
        painter_draw_quad(now->painter, &behind);
    }
}

static void plan_steps(plan_builder *builder, const step_decl *decl)
{
    step *work = plan_add_step(builder, decl, run);
    work->writes_color = true;
    plan_use_effect(builder, work);
}

const step_type sky_pass = {
    .name = "sky-clouds",
    .roles = AS_PASS,
    .takes_effect = true,
    .default_effect = "Effects/sky",
    .plan = plan_steps,
};
