/* Matches a program's uniforms with what sets them. */
#include "effect/painter.h"
#include "effect/reader.h"

#include "base/hint.h"

#include <stdlib.h>

/* The last one wins. An array's name stands for its first element. */
static const uniform_source *source_of(const pass *step, const char *name)
{
    for (size_t i = step->uniforms.count; i-- > 0;) {
        const uniform_source *source = &step->uniforms.items[i];
        if (text_starts_with(name, source->name) &&
            (!name[strlen(source->name)] || text_equal(name + strlen(source->name), "[0]")))
            return source;
    }
    return NULL;
}

static void bind_sampler(const pass *step, painter *brush, binding *link)
{
    link->builtin_texture = builtin_texture(&brush->textures, link->slot->name);
    if (link->builtin_texture)
        return;
    float room[UNIFORM_COMPONENT_LIMIT];
    const float number = link->source ? *live_value_now(&link->source->value, room) +
                                            (float)link->source->unit_offset
                                      : *link->slot->initial;
    link->unit = pass_unit(step, (int)dclamp(number, -1, 1e6));

    sampler_desc sampling = {
        GL_NEAREST, GL_NEAREST, { GL_CLAMP_TO_EDGE, GL_CLAMP_TO_EDGE, GL_CLAMP_TO_EDGE }, 0, { 0 }
    };
    if (link->unit && !link->unit->buffer)
        sampling = link->unit->sampling;
    sampling.compares = link->slot->kind == UNIFORM_SHADOW_SAMPLER;
    link->sampler = gpu_sampler(brush->device, &sampling);
}

static const float *builtin_of(const painter *brush, const uniform *slot, arena *memory)
{
    if (text_equal(slot->name, LAYER_LIST))
        return slot->components <= (int)COUNT_OF(brush->layer_list) ? brush->layer_list : NULL;
    const char *index = strchr(slot->name, '[');
    if (!index || !text_starts_with(slot->name, LAYERED_PREFIX))
        return builtin_value(&brush->values, slot->name, slot->components);
    const char *name = slot->name + strlen(LAYERED_PREFIX);
    const unsigned long layer = strtoul(index + 1, NULL, 10) % LAYER_LIMIT;
    return builtin_value(&brush->layers[layer].values,
                         arena_substring(memory, name, (size_t)(index - name)), slot->components);
}

void pass_unbind(void *step)
{
    pass *self = step;
    arena_destroy(&self->binding_memory);
    memset(&self->bindings, 0, sizeof self->bindings);
}

bool pass_bind(pass *step, painter *brush)
{
    if (step->bound_generation == step->program->generation)
        return false;
    step->bound_generation = step->program->generation;
    pass_unbind(step);
    step->binding_memory = arena_create();

    program *linked = pass_program(step);
    step->is_layered = linked->source->is_layered;
    step->can_instance = program_mentions(linked, "chiaro_placed");
    step->discards = program_mentions(linked, "discard");
    step->glows_as_material = program_mentions(linked, "CHIARO_GLOWS_AS_MATERIAL");
    ARRAY_EACH(slot, &linked->uniforms) {
        binding link = { .slot = slot,
                         .source = source_of(step, program_source_written_name(slot->name)) };
        if (uniform_is_sampler(slot))
            bind_sampler(step, brush, &link);
        else if (!link.source)
            link.builtin = builtin_of(brush, slot, step->binding_memory);
        step->is_layered &= !(link.source && link.source->positioned);
        ARRAY_PUSH(step->binding_memory, &step->bindings, link);
    }
    return true;
}

void pass_report_unset(const pass *step, diag_sink *diags)
{
    ARRAY_EACH(link, &step->bindings) {
        const uniform *slot = link->slot;
        if (link->builtin || link->builtin_texture ||
            (link->source && (link->unit || !uniform_is_sampler(slot))))
            continue;
        if (link->source) {
            diag_warning(diags, link->source->at,
                         "the sampler '%s' reads a unit that no <texture-unit> of this pass fills",
                         slot->name);
            continue;
        }
        bool has_initializer = false;
        const src_loc at =
            program_source_uniform(pass_program(step)->source, slot->name, &has_initializer);
        /* Unit 0 is also what a sampler reads by accident, so it counts only as the sole unit. */
        if (has_initializer || (link->unit && (link->unit->unit || step->units.count == 1)))
            continue;
        name_hint hint = { .wanted = slot->name };
        builtin_offer_names(&hint);
        ARRAY_EACH(source, &step->uniforms)
            hint_offer(&hint, source->name);
        diag_warning(diags, at, "nothing sets the uniform '%s' in the pass at %s:%d%s", slot->name,
                     step->at.file, step->at.line, hint_text(&hint));
    }
}
