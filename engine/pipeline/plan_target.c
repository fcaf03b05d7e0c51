/* Sizes the buffers, and puts a stage's attachments together. */
#include "pipeline/plan_builder.h"

static bool is_screen(const buffer_side *side)
{
    return !side->pixels && prop_type_of(side->property) == PROP_NONE;
}

static int scaled(int pixels, double scale)
{
    return (int)dclamp(pixels * scale, 1, BUFFER_SIDE_LIMIT);
}

static int side_of(const plan_builder *builder, const buffer_decl *decl, const buffer_side *side,
                   int screen)
{
    if (is_screen(side))
        return scaled(screen,
                      is_screen(&decl->width) && is_screen(&decl->height) ? decl->scale : 1);
    if (side->pixels)
        return side->pixels;
    const double pixels = prop_double(side->property);
    if (pixels >= 1 && pixels <= BUFFER_SIDE_LIMIT)
        return (int)pixels;
    diag_error(builder->load->diags, side->at,
               "buffer '%s' takes its size from %s, which is '%s' but must be from 1 to %d",
               decl->name, prop_path(builder->load->memory, side->property),
               prop_string(side->property), BUFFER_SIDE_LIMIT);
    return 1;
}

void plan_buffers(plan_builder *builder)
{
    plan *steps = builder->plan;
    ARRAY_EACH(decl, &builder->desc->pipeline->buffers) {
        if (!snapshot_condition(&steps->inputs, decl->condition))
            continue;
        snapshot_property(&steps->inputs, decl->width.property);
        snapshot_property(&steps->inputs, decl->height.property);
        const plan_buffer buffer = {
            .decl = decl,
            .width = side_of(builder, decl, &decl->width, builder->desc->width),
            .height = side_of(builder, decl, &decl->height, builder->desc->height),
            .slot = painter_buffer(builder->desc->painter, decl->name),
            .is_persistent = decl->keeps,
        };
        plan_buffer *namesake = plan_find_buffer(steps, decl->name);
        if (namesake)
            *namesake = buffer;
        else
            ARRAY_PUSH(builder->load->memory, &steps->buffers, buffer);
    }
}

/* What the attachment point needs of a format, or NULL if this one will do. */
static const char *format_need(GLenum point, const pixel_format *format)
{
    if (point == GL_DEPTH_ATTACHMENT)
        return format_has_depth(format) ? NULL : "a depth format";
    if (point == GL_STENCIL_ATTACHMENT || point == GL_DEPTH_STENCIL_ATTACHMENT)
        return format->kind == FORMAT_DEPTH_STENCIL ? NULL : "a format such as depth24-stencil8";
    return format_has_depth(format) ? "a colour format" : NULL;
}

static bool fits(const plan_builder *builder, const target *into, const attachment_decl *attachment,
                 const plan_buffer *buffer)
{
    diag_sink *diags = builder->load->diags;
    const char *need = format_need(attachment->point, buffer->decl->format);
    if (need) {
        diag_error(diags, attachment->at, "buffer '%s' is %s, but this attachment needs %s",
                   buffer->decl->name, buffer->decl->format->name, need);
        return false;
    }
    plan_buffer *others[STEP_WRITE_LIMIT];
    if (target_buffers(into, others) &&
        (buffer->width != into->width || buffer->height != into->height)) {
        diag_error(diags, attachment->at,
                   "the attachments of stage '%s' differ in size: '%s' is %dx%d and '%s' is %dx%d",
                   builder->stage->name, buffer->decl->name, buffer->width, buffer->height,
                   others[0]->decl->name, into->width, into->height);
        return false;
    }
    return true;
}

static void attach(const plan_builder *builder, target *into, const attachment_decl *attachment,
                   plan_buffer *buffer)
{
    if (!fits(builder, into, attachment, buffer))
        return;
    into->width = buffer->width;
    into->height = buffer->height;
    if (!format_has_depth(buffer->decl->format)) {
        plan_buffer **place = &into->colors[attachment->point - GL_COLOR_ATTACHMENT0];
        if (*place)
            diag_report(builder->load->diags, plan_severity(builder), attachment->at,
                        "'%s' replaces '%s', which has the same component", buffer->decl->name,
                        (*place)->decl->name);
        *place = buffer;
        return;
    }
    const bool joins = into->depth && into->depth_point != attachment->point;
    if (joins && into->depth != buffer) {
        diag_error(builder->load->diags, attachment->at,
                   "depth and stencil must be one buffer, but are '%s' and '%s'",
                   into->depth->decl->name, buffer->decl->name);
        return;
    }
    into->depth = buffer;
    into->depth_point = joins ? GL_DEPTH_STENCIL_ATTACHMENT : attachment->point;
}

static void check_scale(const plan_builder *builder, const target *into)
{
    const step_decl *stage = builder->stage;
    const int width = scaled(builder->desc->width, stage->scale);
    const int height = scaled(builder->desc->height, stage->scale);
    if (stage->scale > 0 && stage->scale != 1 && (width != into->width || height != into->height))
        diag_report(builder->load->diags, plan_severity(builder), stage->at,
                    "the <scale-factor> of stage '%s' does not fit the size of its attachments, "
                    "which it fills",
                    stage->name);
}

target *plan_target(plan_builder *builder, const step_decl *stage)
{
    target *into = ARENA_NEW(builder->load->memory, target);
    if (!stage->attachments.count && stage->type->output != OUTPUT_ATTACHMENTS) {
        *into = (target){ true, .width = builder->desc->width, .height = builder->desc->height };
        if (stage->is_whole && builder->desc->whole_width) {
            into->width = builder->desc->whole_width;
            into->height = builder->desc->whole_height;
        }
        return into;
    }
    ARRAY_EACH(attachment, &stage->attachments) {
        if (!snapshot_condition(&builder->plan->inputs, attachment->condition))
            continue;
        plan_buffer *buffer = plan_find_buffer(builder->plan, attachment->buffer);
        if (buffer)
            attach(builder, into, attachment, buffer);
        else
            diag_report(builder->load->diags, plan_severity(builder), attachment->at,
                        "stage '%s' attaches buffer '%s', whose condition does not hold",
                        stage->name, attachment->buffer);
    }
    if (!into->width)
        return NULL;
    check_scale(builder, into);
    return into;
}
