#include "pipeline/step_cache.h"

#include "base/map.h"

static uint64_t fold(uint64_t digest, const void *bytes, size_t size)
{
    const uint64_t pair[2] = { digest, hash_bytes(bytes, size) };
    return hash_bytes(pair, sizeof pair);
}

static uint64_t fold_buffer(uint64_t digest, const plan_buffer *buffer)
{
    const unsigned contents[] = { buffer->texture, buffer->revision, buffer->slot->kept_serial };
    return fold(digest, contents, sizeof contents);
}

/* NULL for a value that is the same whenever the stage draws, as those of its quad are. */
static const float *changing_value(const painter *brush, const binding *link,
                                   float room[UNIFORM_COMPONENT_LIMIT])
{
    if (link->source)
        return live_value_now(&link->source->value, room);
    return link->builtin && link->builtin < brush->values.step_view ? link->builtin : NULL;
}

static uint64_t fold_binding(uint64_t digest, const painter *brush, const binding *link)
{
    if (uniform_is_sampler(link->slot)) {
        const bool is_untracked = link->builtin_texture || (link->unit && link->unit->buffer &&
                                                            link->unit->buffer->is_camera);
        return is_untracked ? fold(digest, &brush->frame, sizeof brush->frame) : digest;
    }
    float room[UNIFORM_COMPONENT_LIMIT];
    const float *value = changing_value(brush, link, room);
    return value ? fold(digest, value, link->slot->components * sizeof *value) : digest;
}

static uint64_t digest_inputs(const frame *now, const step *work)
{
    uint64_t digest = now->content_generation;
    ARRAY_EACH(read, &work->reads)
        if (read->buffer)
            digest = fold_buffer(digest, read->buffer);
    ARRAY_EACH(drawn, &work->technique->passes)
        ARRAY_EACH(link, &drawn->bindings)
            digest = fold_binding(digest, now->painter, link);
    return digest;
}

/* Another stage may draw into the same buffers. */
static uint64_t digest_outputs(const step *work)
{
    uint64_t digest = 0;
    plan_buffer *attached[STEP_WRITE_LIMIT];
    for (size_t i = target_buffers(work->target, attached); i-- > 0;)
        digest = fold_buffer(digest, attached[i]);
    return digest;
}

bool step_cache_renew(const frame *now, step *work)
{
    const uint64_t inputs = digest_inputs(now, work);
    const bool is_current =
        work->cache.inputs == inputs && work->cache.outputs == digest_outputs(work);
    work->cache.inputs = inputs;
    return !is_current || !prop_bool(now->facts.optimize);
}

void step_cache_note_drawn(step *work)
{
    work->cache.outputs = digest_outputs(work);
}
