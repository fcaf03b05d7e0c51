/* The lighting stage only clears: its passes draw. */
#include "stages/stages.h"

static void plan_steps(plan_builder *builder, const step_decl *decl)
{
    plan_add_step(builder, decl, NULL);
}

const step_type lighting_stage = {
    .name = "lighting",
    .roles = AS_STAGE,
    .has_passes = true,
    .clears = CLEARS_COLOR,
    .clear_color = CLEAR_TO_FOG,
    .plan = plan_steps,
};
