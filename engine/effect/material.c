#include "effect/painter.h"
#include "effect/reader.h"

/* The material compiled for one use. */
typedef struct variant {
    material_use use;
    unsigned context_serial;
    unsigned last_frame;

    technique *good;
    arena *good_memory;

    /* What a reload replaced in this frame, for material_take_back(). */
    technique *replaced;
    arena *replaced_memory;
    bool was_taken_back;
    unsigned files_generation;

    /* The latest attempt, whose memory is `good_memory` unless it failed. */
    arena *failed_memory;
    diag_list *messages;
    snapshot *inputs;
    unsigned effect_generation;
    depth_mode depth_mode;
    bool was_translucent, was_linked, was_surround;
} variant;

struct material {
    material_desc desc;
    surface surface;
    resource_cache *resources;
    arena *memory;
    ARRAY(variant) variants;
};

static void forget(variant *compiled)
{
    arena_destroy(&compiled->failed_memory);
    arena_destroy(&compiled->good_memory);
    arena_destroy(&compiled->replaced_memory);
    *compiled = (variant){ 0 };
}

static void destroy(void *user)
{
    material *look = user;
    ARRAY_EACH(compiled, &look->variants)
        forget(compiled);
}

material *material_create(const loader *load, const material_desc *desc)
{
    material *look = ARENA_NEW(load->memory, material);
    *look = (material){ .desc = *desc, .resources = load->resources, .memory = load->memory };
    if (desc->surface) {
        look->surface = *desc->surface;
        look->desc.surface = &look->surface;
    }
    if (!desc->picture)
        look->desc.picture = desc->embedded[MAP_COLOR];
    for (int kind = 0; kind < MAP_COUNT; kind++) {
        if (!desc->maps[kind])
            continue;
        look->desc.maps[kind] = arena_string(load->memory, desc->maps[kind]);
        texture *picture = texture_acquire(load, desc->maps[kind], look->surface.maps[kind].at);
        if (kind == MAP_COLOR && !desc->picture)
            look->desc.picture = picture;
    }
    arena_defer(load->memory, destroy, look);
    return look;
}

const surface *material_surface(const material *look)
{
    return look->desc.surface;
}

static bool is_translucent(const material *look)
{
    const material_desc *desc = &look->desc;
    if (look->surface.physical)
        return look->surface.physical->alpha_mode != ALPHA_OPAQUE;
    return desc->surface && (desc->surface->blended || desc->surface->colors.diffuse[3] < 1 ||
                             (desc->picture && !desc->surface->alpha.ignores_map &&
                              texture_is_translucent(desc->picture)));
}

/* The caller destroys the scratch arena. */
static pass_reader start_reading(const material *look, const loader *load, painter *brush,
                                 const material_use *use)
{
    const effect_definition *definition = effect_definition_of(look->desc.effect);
    pass_reader reader = { .load = load,
                           .scratch = *load,
                           .diags = load->diags,
                           .painter = brush,
                           .effect = definition,
                           .material = &look->desc,
                           .use = use,
                           .inputs = ARENA_NEW(load->memory, snapshot) };
    reader.inputs->memory = load->memory;
    reader.scratch.memory = arena_create();
    reader.layers[LAYER_LIVE] = look->desc.parameters;
    reader.layers[LAYER_EFFECT] = prop_child(definition->tree, "parameters", 0);
    if (look->desc.surface)
        reader.layers[LAYER_SURFACE] =
            surface_parameters(reader.scratch.memory, &look->desc,
                               is_translucent(look) || (use->blended && look->surface.alpha.fades));
    return reader;
}

static const prop *choose_technique(const pass_reader *reader, bool as_caster)
{
    const char *scheme = as_caster ? "shadow-caster" : "";
    ARRAY_EACH(choice, &reader->effect->techniques)
        if (choice->node->children.count &&
            text_equal(prop_get_string(choice->node, "scheme", ""), scheme) &&
            snapshot_condition(reader->inputs, choice->predicate))
            return choice->node;
    return NULL;
}

static void compile(const material *look, painter *brush, variant *compiled)
{
    loader load = resource_cache_loader(look->resources, arena_create());
    diag_sink *engine_diags = load.diags;
    compiled->messages = diag_list_create(load.memory);
    load.diags = &compiled->messages->sink;
    /* A missing or broken file that is mended then reloads the effect, and so comes back here. */
    load.watch = resource_watch(&look->desc.effect->held);

    pass_reader reader = start_reading(look, &load, brush, &compiled->use);
    technique *result =
        technique_compile(&reader, choose_technique(&reader, compiled->use.as_caster));
    if (result)
        result->has_own_caster = choose_technique(&reader, true) != NULL;
    arena_destroy(&reader.scratch.memory);
    diag_list_forward(compiled->messages, engine_diags, DIAG_ERROR);

    const bool is_reload = compiled->was_taken_back ||
                           compiled->effect_generation != look->desc.effect->held.generation;
    if (result && is_reload && compiled->use.on_quad) {
        compiled->replaced = compiled->good;
        compiled->replaced_memory = compiled->good_memory;
        compiled->good_memory = NULL;
    }
    compiled->was_taken_back = false;
    compiled->files_generation = resource_cache_generation(look->resources);
    compiled->inputs = reader.inputs;
    compiled->effect_generation = look->desc.effect->held.generation;
    compiled->was_translucent = is_translucent(look);
    compiled->depth_mode = brush->depth.mode;
    compiled->was_linked = brush->device->is_open;
    compiled->was_surround = brush->is_surround;
    arena_destroy(&compiled->failed_memory);
    if (result) {
        arena_destroy(&compiled->good_memory);
        compiled->good = result;
    }
    *(result ? &compiled->good_memory : &compiled->failed_memory) = load.memory;
}

static bool is_outdated(const material *look, const painter *brush, const variant *compiled)
{
    /* The inputs point into the effect, so its generation is asked first. */
    return compiled->effect_generation != look->desc.effect->held.generation ||
           (compiled->was_taken_back &&
            compiled->files_generation != resource_cache_generation(look->resources)) ||
           compiled->depth_mode != brush->depth.mode ||
           compiled->was_surround != brush->is_surround ||
           compiled->was_linked != brush->device->is_open ||
           compiled->was_translucent != is_translucent(look) ||
           snapshot_is_outdated(compiled->inputs);
}

static variant *variant_for(material *look, const painter *brush, const material_use *use)
{
    const unsigned context_serial = use->context ? use->context->serial : 0;
    variant *spare = NULL;
    ARRAY_EACH(compiled, &look->variants) {
        if (compiled->context_serial == context_serial && compiled->use.on_quad == use->on_quad &&
            compiled->use.from_camera == use->from_camera &&
            compiled->use.as_caster == use->as_caster &&
            compiled->use.instanced == use->instanced && compiled->use.layered == use->layered &&
            compiled->use.blended == use->blended &&
            compiled->use.has_alpha_threshold == use->has_alpha_threshold)
            return compiled;
        if (compiled->context_serial && compiled->last_frame + 1 < brush->frame)
            spare = compiled;
    }
    if (spare) {
        forget(spare);
    } else {
        ARRAY_PUSH(look->memory, &look->variants, (variant){ 0 });
        spare = ARRAY_LAST(&look->variants);
    }
    spare->use = *use;
    spare->context_serial = context_serial;
    return spare;
}

const technique *material_prepare(material *look, painter *brush, const material_use *use)
{
    variant *compiled = variant_for(look, brush, use);
    if (compiled->inputs && compiled->last_frame == brush->frame)
        return compiled->good;
    compiled->last_frame = brush->frame;
    arena_destroy(&compiled->replaced_memory);
    if (!compiled->inputs || is_outdated(look, brush, compiled))
        compile(look, brush, compiled);

    if (compiled->failed_memory)
        diag_list_forward(compiled->messages, brush->problems, DIAG_ERROR);
    if (!compiled->good) {
        brush->is_incomplete = true;
        return NULL;
    }
    ARRAY_EACH(step, &compiled->good->passes)
        if (pass_bind(step, brush))
            compiled->good->serial = ++brush->last_serial;
    return compiled->good;
}

bool material_take_back(material *look, const painter *brush, const material_use *use,
                        const diag_list *reasons)
{
    variant *compiled = variant_for(look, brush, use);
    if (!compiled->replaced_memory)
        return false;
    compiled->failed_memory = compiled->good_memory;
    compiled->good_memory = compiled->replaced_memory;
    compiled->good = compiled->replaced;
    compiled->replaced_memory = NULL;
    compiled->was_taken_back = true;
    compiled->last_frame = brush->frame - 1;
    diag_list_forward(reasons, &compiled->messages->sink, DIAG_ERROR);
    return true;
}

technique_list material_check(const material *look, const loader *load, painter *brush,
                              const material_use *use, bool thorough)
{
    technique_list results = { 0 };
    pass_reader reader = start_reading(look, load, brush, use);
    reader.thorough = thorough;
    const prop *chosen = choose_technique(&reader, false);
    ARRAY_EACH(choice, &reader.effect->techniques) {
        const technique *result =
            thorough || choice->node == chosen ? technique_compile(&reader, choice->node) : NULL;
        if (result)
            ARRAY_PUSH(load->memory, &results, result);
    }
    if (!reader.effect->techniques.count)
        technique_compile(&reader, NULL);
    arena_destroy(&reader.scratch.memory);
    return results;
}
