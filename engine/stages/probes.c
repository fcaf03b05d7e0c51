/* The probes stage draws its effect into a row of its buffer for each probe whose cube is new, and
 * tells shaders where the probes' boxes are. views/probe_camera.c draws the cubes. */
#include "stages/stages.h"

#include "gpu/storage.h"

enum { BOX_TEXELS = 4 };

typedef struct probe_rows {
    unsigned serials[PROBE_LIMIT]; /* of the cubes that they were drawn from */
    unsigned kept_serial;
    gpu_buffer boxes;
} probe_rows;

static void read_details(const step_reader *reader, step_decl *decl)
{
    const prop *source = prop_child(reader->node, "source", 0);
    if (!*prop_string(source))
        diag_error(reader->load->diags, decl->at,
                   "a probes stage needs a <source>: the buffer that holds the lit picture");
    decl->details = arena_string(reader->load->memory, prop_string(source));
}

const char *probes_source(const step_decl *decl)
{
    return decl->details;
}

/* As find_probe() in shaders/pbr-local-probes.glsl expects. */
static void describe_box(const frame *now, size_t index, float texels[BOX_TEXELS][4])
{
    const placed_probe probe = scene_place_probe(now->scene, index);
    const dmat4 to_eye = dmat4_mul(&now->view.to_eye, &probe.box), to_box = dmat4_inverse(&to_eye);
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++)
            texels[row][column] = (float)to_box.m[column][row];
    dvec3_store(dmat4_point(&now->view.to_eye, probe.viewpoint), texels[3]);
    texels[3][3] = (float)index;
}

static void draw_row(frame *now, const step *work, size_t index)
{
    const int height = work->target->height / PROBE_LIMIT;
    const dmat4 identity = DMAT4_IDENTITY;
    glViewport(0, (int)index * height, work->target->width, height);
    painter_set_view(now->painter, &identity, &identity);
    now->painter->textures.cube = now->probe_cubes[index].texture;
    glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    ARRAY_EACH(drawn, &work->technique->passes)
        painter_draw_quad(now->painter, drawn);
    glDisable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    now->painter->textures.cube = 0;
}

static void run(frame *now, step *work)
{
    probe_rows *rows = work->state;
    const unsigned kept_serial = work->target->colors[0]->slot->kept_serial;
    float boxes[PROBE_LIMIT][BOX_TEXELS][4] = { 0 };
    size_t count = 0;
    for (size_t i = 0; i < scene_probe_count(now->scene); i++) {
        const unsigned serial = now->probe_cubes[i].serial;
        if (!serial)
            continue;
        if (serial != rows->serials[i] || kept_serial != rows->kept_serial)
            draw_row(now, work, i);
        rows->serials[i] = serial;
        describe_box(now, i, boxes[count++]);
    }
    rows->kept_serial = kept_serial;
    gpu_buffer_fill(&rows->boxes, now->painter->device, boxes, sizeof boxes);
    now->painter->textures.probe_boxes = gpu_buffer_as_texture(&rows->boxes, GL_RGBA32F);
    now->painter->values.probe_count = (float)count;
}

static void plan_steps(plan_builder *builder, const step_decl *decl)
{
    step *work = plan_add_step(builder, decl, run);
    probe_rows *rows = work->state = ARENA_NEW(builder->load->memory, probe_rows);
    arena_defer(builder->load->memory, gpu_buffer_free, &rows->boxes);
    work->writes_color = work->clears_by_itself = true;
    const plan_buffer *source = plan_find_buffer(builder->plan, probes_source(decl));
    if (work->target &&
        (!work->target->colors[0] || !source || format_has_depth(source->decl->format))) {
        diag_error(builder->load->diags, decl->at,
                   "a probes stage needs colour buffers as its color0 attachment and its <source>");
        work->dropped = "it lacks a buffer";
    } else if (work->target) {
        work->target->colors[0]->is_persistent = true;
    }
    plan_skip_unless(builder, work, builder->desc->facts->flags[FACT_PROBES],
                     "the scene has no probe");
    plan_use_effect(builder, work);
}

const step_type probes_stage = {
    .name = "probes",
    .roles = AS_STAGE,
    .elements = "source",
    .takes_effect = true,
    .needs_effect = true,
    .read = read_details,
    .plan = plan_steps,
};
