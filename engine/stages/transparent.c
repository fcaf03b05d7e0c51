/* The transparent pass draws the surfaces that shade themselves, from far to near. */
#include "stages/stages.h"

static void run(frame *now, step *work)
{
    (void)work;
    frame_draw_queue(now, PART_LATE, now->owes_plain_surfaces ? DRAW_ALL : DRAW_SORTED, NULL);
}

step *plan_transparent_step(plan_builder *builder, const step_decl *decl)
{
    step *work = plan_add_step(builder, decl, run);
    plan_draw_scene(builder, work, PART_LATE);
    return work;
}

static void plan_steps(plan_builder *builder, const step_decl *decl)
{
    plan_transparent_step(builder, decl);
}

const step_type transparent_pass = { .name = "transparent", .roles = AS_PASS, .plan = plan_steps };
