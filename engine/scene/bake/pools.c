#include "scene/bake/pools.h"

#include "base/find.h"
#include "base/path.h"
#include "base/text.h"

/* Keys, compared as bytes: they have no padding. */
typedef struct surface_use {
    const surface *surface;
    const effect *effect;
    const model_file *file;
    size_t is_lines;
} surface_use;

typedef struct surface_look {
    effect *effect;
    const physical_surface *physical;
    texture *embedded[MAP_COUNT];
    const char *maps[MAP_COUNT];
    alpha_rules alpha;
    surface_colors colors;
    bool two_sided, flat, blended, is_lines;
} surface_look;

static const char *search_texture(const loader *load, const model_file *file, image_name wanted)
{
    const char *name = wanted.name;
    const char *own_folder = path_folder(load->memory, file->geometry_path);
    const char *bare = path_name(name), *found = NULL;
    /* A livery's folder overrides whatever path the geometry gives. */
    if (!text_equal(file->texture_folder, own_folder))
        found = find_in_folder(load, file->texture_folder, bare, 0);
    /* A material library may lie in another folder than its geometry. */
    if (!found && wanted.at.file && !text_equal(wanted.at.file, file->geometry_path))
        found = find_in_folder(load, path_folder(load->memory, wanted.at.file), name, 0);
    if (!found)
        found = find_in_folder(load, file->texture_folder, name, 0);
    if (!found)
        found = find_file(load, name, file->geometry_path, 0);
    if (!found && bare != name)
        found = find_file(load, bare, file->geometry_path, 0);
    return found;
}

/* The same file always gives the same pointer. */
static const char *find_texture(pool_set *set, const model_file *file, image_name wanted)
{
    const loader *load = &set->reader->scratch;
    const char *key =
        arena_printf(load->memory, "%s\n%s\n%s\n%s", file->texture_folder,
                     path_folder(load->memory, file->geometry_path),
                     path_folder(load->memory, wanted.at.file ? wanted.at.file : ""), wanted.name);
    const char **known = map_get(&set->textures, key);
    if (known)
        return *known;

    const char *found = search_texture(load, file, wanted);
    if (found) {
        found = path_canonical(load->memory, found);
        void **slot = map_slot(load->memory, &set->texture_files, found);
        if (!*slot)
            *slot = arena_string(set->reader->load.memory, found);
        found = *slot;
    } else {
        diag_warning(load->diags, wanted.at, "cannot find the texture '%s'%s", wanted.name,
                     find_hint(load, wanted.name, file->geometry_path));
    }
    *map_slot(load->memory, &set->textures, key) = arena_copy(load->memory, &found, sizeof found);
    return found;
}

static texture *embedded_texture(pool_set *set, const image_name *wanted)
{
    const model_reader *reader = set->reader;
    void **slot = map_slot_bytes(reader->scratch.memory, &set->embedded, &wanted->bytes,
                                 sizeof wanted->bytes);
    if (!*slot)
        *slot = texture_from_bytes(&reader->load, wanted->name, wanted->bytes, wanted->size);
    return *slot;
}

static effect *standard_effect(pool_set *set, const surface_look *look)
{
    const bool is_mapped =
        look->maps[MAP_NORMAL] || look->maps[MAP_SPECULAR] || look->maps[MAP_EMISSION];
    const char *name = look->blended ? "Effects/model-transparent"
                       : is_mapped   ? "Effects/model-mapped"
                                     : "Effects/model-default";
    if (look->physical)
        name = look->blended ? "Effects/model-physical-transparent" : "Effects/model-physical";
    model_reader *reader = set->reader;
    void **slot = map_slot(reader->scratch.memory, &set->standard_effects, name);
    if (!*slot)
        *slot = effect_acquire(
            &reader->load,
            &(effect_desc){ .name = name, .properties = reader->properties, .for_model = true });
    reader->failed |= !*slot;
    return *slot;
}

static surface *lasting_copy(arena *memory, const surface *original)
{
    surface *copy = arena_copy(memory, original, sizeof *original);
    if (original->physical)
        copy->physical = arena_copy(memory, original->physical, sizeof *original->physical);
    for (int i = 0; i < MAP_COUNT; i++) {
        image_name *named = &copy->maps[i];
        named->bytes = NULL;
        named->name = named->name ? arena_string(memory, named->name) : NULL;
        named->at.file = named->at.file ? arena_string(memory, named->at.file) : NULL;
    }
    return copy;
}

static pool *create_pool(pool_set *set, const surface_look *look, const surface *original)
{
    const model_reader *reader = set->reader;
    material_desc desc = { .effect = look->effect,
                           .surface = lasting_copy(reader->load.memory, original),
                           .is_lines = look->is_lines };
    memcpy(desc.maps, look->maps, sizeof desc.maps);
    memcpy(desc.embedded, look->embedded, sizeof desc.embedded);
    pool *made = ARENA_NEW(reader->scratch.memory, pool);
    *made = (pool){ .material = material_create(&reader->load, &desc),
                    .colors = &desc.surface->colors,
                    .is_lines = look->is_lines };
    ARRAY_PUSH(reader->scratch.memory, &set->all, made);
    return made;
}

static pool *pool_that_looks_like(pool_set *set, const model_node *node, const mesh *source)
{
    const surface *original = source->surface;
    surface_look look = { .effect = node->effect,
                          .alpha = original->alpha,
                          .colors = original->colors,
                          .physical = original->physical,
                          .two_sided = original->two_sided,
                          .flat = original->flat,
                          .blended = original->blended,
                          .is_lines = source->is_lines };
    for (int i = 0; i < MAP_COUNT && !source->is_lines; i++)
        if (original->maps[i].bytes)
            look.embedded[i] = embedded_texture(set, &original->maps[i]);
        else if (original->maps[i].name)
            look.maps[i] = find_texture(set, node->file, original->maps[i]);
    if (!look.effect)
        look.effect = standard_effect(set, &look);
    if (!look.effect)
        return NULL;
    void **slot = map_slot_bytes(set->reader->scratch.memory, &set->by_look, &look, sizeof look);
    if (!*slot)
        *slot = create_pool(set, &look, original);
    return *slot;
}

pool *pools_find(pool_set *set, const model_node *node, const mesh *source)
{
    const surface_use use = { source->surface, node->effect, node->file, source->is_lines };
    void **slot = map_slot_bytes(set->reader->scratch.memory, &set->by_use, &use, sizeof use);
    if (!*slot)
        *slot = pool_that_looks_like(set, node, source);
    return *slot;
}
