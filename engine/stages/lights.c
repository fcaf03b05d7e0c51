/* The lights pass. Its effect shades all the standard lamps at once; each other lamp is drawn as a
 * volume, and so is one with a shadow or a mask, which then costs only where it shines. Without
 * such an effect, every lamp is. */
#include "stages/lamp_tables.h"
#include "stages/stages.h"

#include "base/find.h"
#include "base/path.h"
#include "base/text.h"

#define BINNED_EFFECT "Effects/lamps"

/* Our binned effect stands in for our own lamp effects, but must not for FlightGear's. */
static void read_details(const step_reader *reader, step_decl *decl)
{
    const loader *load = reader->load;
    if (prop_child(reader->node, "effect", 0))
        return;
    const char *binned = find_file(load, BINNED_EFFECT ".eff", decl->at.file, 0);
    const char *single = find_file(load, "Effects/light-point.eff", NULL, 0);
    if (!binned || !single ||
        !text_equal(path_folder(load->memory, binned), path_folder(load->memory, single)))
        return;
    decl->effect = effect_acquire(load, &(effect_desc){ .name = BINNED_EFFECT,
                                                        .named_at = decl->at,
                                                        .properties = reader->properties });
    if (decl->effect)
        decl->material = material_create(load, &(material_desc){ .effect = decl->effect });
}

static void gather_binned(frame *now, step *work)
{
    gather_lamp_tables(now, work);
    *(region *)work->state = lamp_tables_reach(now);
}

static void gather_volumes(frame *now, step *work)
{
    draw_list *volumes = work->state;
    volumes->items.count = volumes->ranges.count = volumes->range_bounds.count = 0;
    ARRAY_EACH(light, &now->lamps)
        if (!work->decl->material || !lamp_is_standard(*light) || (*light)->extras)
            lamp_collect_volume(*light, volumes);
    frame_queue(now, volumes, true);
    gather_lamp_tables(now, work);
}

static void run_volumes(frame *now, step *work)
{
    (void)work;
    /* A back face beyond the far plane still has to cover its pixels. */
    glEnable(GL_DEPTH_CLAMP);
    frame_draw_queue(now, PART_VOLUMES, DRAW_ALL, NULL);
    glDisable(GL_DEPTH_CLAMP);
}

static void plan_steps(plan_builder *builder, const step_decl *decl)
{
    arena *memory = builder->load->memory;
    const facts *known = builder->desc->facts;
    if (decl->material) {
        step *binned = plan_add_step(builder, decl, run_quad);
        plan_skip_unless(builder, binned, known->flags[FACT_LAMPS], "no lamp is in view");
        plan_make_quad(builder, binned);
        binned->gather = gather_binned;
        binned->reach = binned->state = ARENA_NEW(memory, region);
    }

    step *volumes = plan_add_step(builder, decl, run_volumes);
    volumes->gather = gather_volumes;
    volumes->state = arena_copy(memory, &(draw_list){ .memory = memory }, sizeof(draw_list));
    plan_draw_scene(builder, volumes, PART_VOLUMES);
    if (decl->material) {
        plan_name_part(builder, volumes, "volumes");
        plan_skip_unless(builder, volumes, known->flags[FACT_VOLUME_LAMPS],
                         "no lamp in view needs one");
    }

    if (!plan_has_pass(builder, &transparent_pass))
        plan_name_part(builder, plan_transparent_step(builder, decl), "transparent");
}

const step_type lights_pass = {
    .name = "lights",
    .roles = AS_PASS,
    .takes_effect = true,
    .read = read_details,
    .plan = plan_steps,
};
