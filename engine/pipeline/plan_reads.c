/* Finds the buffer behind each read, and reports the reads that cannot work. */
#include "pipeline/plan_builder.h"

static bool writes(const step *work, const plan_buffer *buffer)
{
    plan_buffer *written[STEP_WRITE_LIMIT];
    for (size_t i = step_writes(work, written); i-- > 0;)
        if (written[i] == buffer)
            return true;
    return false;
}

/* As in Rembrandt such a buffer reads as white, unless the name looks like a slip of the hand. */
void plan_report_undeclared(const loader *load, const pipeline *source,
                            const buffer_request *request, const char *step_name, bool thorough)
{
    const char *name = request->slot->name;
    if (request->is_optional || request->slot->is_camera || pipeline_declares(source, name))
        return;
    const char *hint = pipeline_buffer_hint(load->memory, source, name);
    diag_report(load->diags, thorough || *hint ? DIAG_ERROR : DIAG_WARNING, request->at,
                "'%s' reads the buffer '%s', which %s does not declare%s", step_name, name,
                source->at.file, hint);
}

static void report_unwritten(const plan_builder *builder, const step *reader, const step_read *read,
                             const plan_buffer *buffer)
{
    const step *later = NULL;
    ARRAY_EACH(other, &builder->plan->steps) {
        /* A writer that is left out has its own reason, and the user has no need of a second. */
        if (other < reader && writes(other, buffer))
            return;
        if (other > reader && !later && writes(other, buffer))
            later = other;
    }
    const src_loc at = read->by_model ? read->request.at : reader->decl->at;
    if (later)
        diag_report(builder->load->diags, plan_severity(builder), at,
                    "'%s' reads the buffer '%s' before '%s' writes it; change their order, or give "
                    "the buffer <keep>true</keep> to read the last frame's",
                    reader->name, buffer->decl->name, later->name);
    else if (!read->request.is_optional)
        diag_report(builder->load->diags, plan_severity(builder), at,
                    "'%s' reads the buffer '%s', which nothing writes", reader->name,
                    buffer->decl->name);
}

static void resolve(const plan_builder *builder, const step *work, step_read *read,
                    const bool *is_written)
{
    plan_buffer *buffer = plan_find_buffer(builder->plan, read->request.slot->name);
    if (!buffer) {
        plan_report_undeclared(builder->load, builder->desc->pipeline, &read->request, work->name,
                               builder->desc->thorough);
        return;
    }
    read->from_copy = writes(work, buffer);
    /* Models and depth tests have no other buffer to turn to, so they get a copy unasked. */
    if (read->from_copy && !buffer->decl->keeps && !read->by_model &&
        !format_has_depth(buffer->decl->format))
        diag_error(builder->load->diags, work->decl->at,
                   "'%s' reads the buffer '%s' while it writes it; draw into another, or give the "
                   "buffer <keep>true</keep> to read it as it was before",
                   work->name, buffer->decl->name);
    if (buffer->decl->keeps || is_written[buffer - builder->plan->buffers.items])
        read->buffer = buffer;
    else if (!read->from_copy)
        report_unwritten(builder, work, read, buffer);
}

void plan_resolve_reads(plan_builder *builder)
{
    const plan *steps = builder->plan;
    bool *is_written = ARENA_ARRAY(builder->load->memory, bool, steps->buffers.count);
    ARRAY_EACH(work, &steps->steps) {
        if (!step_is_live(work))
            continue;
        ARRAY_EACH(read, &work->reads)
            resolve(builder, work, read, is_written);

        /* Whatever is attached for the first time is cleared, or it would hold another's pixels. */
        plan_buffer *attached[STEP_WRITE_LIMIT];
        for (size_t i = target_buffers(work->target, attached); i-- > 0;) {
            bool *written = &is_written[attached[i] - steps->buffers.items];
            if (!*written && !attached[i]->decl->keeps)
                work->first_uses[work->first_use_count++] = attached[i];
            *written = true;
        }
    }
}
