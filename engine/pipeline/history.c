#include "pipeline/history.h"

#include "pipeline/step_type.h"

history_needs pipeline_history_needs(const pipeline *source)
{
    history_needs needs = { .jitter_count = 1 };
    if (!source)
        return needs;
    ARRAY_EACH(stage, &source->stages) {
        const bool has_more_jitter = stage->jitter_count > needs.jitter_count;
        if (!(has_more_jitter || stage->type->tracks_motion) || !condition_holds(stage->condition))
            continue;
        if (has_more_jitter)
            needs.jitter_count = stage->jitter_count;
        needs.tracks_motion |= stage->type->tracks_motion;
    }
    return needs;
}

void history_advance(history *past, const view *seen)
{
    past->previous = past->has_view ? past->current : *seen;
    past->current = *seen;
    past->has_view = true;
}

/* Hammersley's points, in pixels from the centre. For a power of two they have one in each row and
 * column of a grid, and average to zero. */
static dvec3 jitter_offset(unsigned index, int count)
{
    double mirrored = 0;
    for (unsigned bits = index, place = 2; bits; bits /= 2, place *= 2)
        mirrored += (double)(bits % 2) / place;
    return (dvec3){ mirrored + 0.5 / count - 0.5, (index + 0.5) / count - 0.5, 0 };
}

view history_next_view(history *past, history_sample sample, builtin_values *values)
{
    const dvec3 jitter =
        jitter_offset(past->frame_count++ % (unsigned)sample.jitter_count, sample.jitter_count);
    const dmat4 shift =
        dmat4_translation((dvec3){ 2 * jitter.x / sample.width, 2 * jitter.y / sample.height, 0 });
    view seen = past->current;
    seen.projection = dmat4_mul(&shift, &seen.projection);

    /* With this frame's jitter, so that what stands still has no velocity. */
    const dmat4 projection = dmat4_mul(&shift, &past->previous.projection);
    const dmat4 to_previous_eye = dmat4_mul(&past->previous.to_eye, &seen.to_world);
    const dmat4 reprojection = dmat4_mul(&projection, &to_previous_eye);
    dmat4_store(&reprojection, values->reprojection);
    values->jitter[0] = (float)jitter.x;
    values->jitter[1] = (float)jitter.y;
    values->settling_frame = (float)sample.settling_frame;
    return seen;
}
