/* The motion stage draws its effect on the objects that have moved since the last frame. */
#include "stages/stages.h"

static void run(frame *now, step *work)
{
    painter *brush = now->painter;
    painter_set_view(brush, &now->view.to_eye, &now->view.projection);
    ARRAY_EACH(item, &now->visible.items) {
        if (!item->previous_world)
            continue;
        const dmat4 previous = dmat4_mul(&now->view.to_eye, item->previous_world);
        dmat4_store(&previous, brush->values.previous_model_view);
        ARRAY_EACH(drawn, &work->technique->passes)
            painter_draw(brush,
                         &(paint_job){ .pass = drawn,
                                       .geometry = item->geometry,
                                       .ranges = now->visible.ranges.items + item->first_range,
                                       .range_count = item->range_count,
                                       .world = item->world });
    }
}

static void plan_steps(plan_builder *builder, const step_decl *decl)
{
    step *work = plan_add_step(builder, decl, run);
    work->writes_color = true;
    plan_use_effect(builder, work);
}

const step_type motion_stage = {
    .name = "motion",
    .roles = AS_STAGE,
    .takes_effect = true,
    .default_effect = "Effects/object-motion",
    .tracks_motion = true,
    .plan = plan_steps,
};
