#include "scene/model/objects.h"

#include "base/find.h"
#include "base/text.h"
#include "scene/animations/animation.h"
#include "scene/imported/parts.h"

typedef struct effect_choices {
    model_reader *reader;
    const model_file *file;
    map by_name; /* to effect_choice */
    effect *for_others;
    node_index objects;
} effect_choices;

typedef struct effect_choice {
    effect *chosen; /* NULL if it failed */
} effect_choice;

/* A sub-model may name an effect that lies beside a model that holds it. */
static void find_parent_outside(const model_reader *reader, const prop *block)
{
    prop *parent = prop_child(block, "inherits-from", 0);
    const loader *load = &reader->scratch;
    if (!parent || reader->open_files.count < 2)
        return;
    const char *name = arena_printf(load->memory, "%s.eff", prop_string(parent));
    if (find_file(load, name, parent->at.file, FIND_SKIP_OWN_ROOT))
        return;
    for (size_t i = reader->open_files.count - 1; i-- > 0;) {
        const char *path = find_file(load, name, reader->open_files.items[i], FIND_SKIP_OWN_ROOT);
        if (path) {
            prop_set_string(parent, path);
            return;
        }
    }
}

/* `names` is the element that holds the <object-name>s. */
static void choose(effect_choices *choices, const prop *block, const prop *names)
{
    model_reader *reader = choices->reader;
    arena *scratch = reader->scratch.memory;
    effect_choice *choice = ARENA_NEW(scratch, effect_choice);
    find_parent_outside(reader, block);
    choice->chosen =
        reader_effect(reader, (effect_desc){ .block = block,
                                             .named_at = names->at,
                                             .texture_folder = choices->file->texture_folder });
    const prop_list fields = prop_children_named(scratch, names, "object-name");
    ARRAY_EACH(field, &fields) {
        void **slot = map_slot(scratch, &choices->by_name, prop_string(*field));
        if (!*slot)
            *slot = choice;
        if (!node_index_find(&choices->objects, prop_string(*field)))
            report_unknown_object(reader, &choices->objects, *field);
    }
    const bool is_default = prop_get_bool(names, "default", false);
    if (is_default && !choices->for_others)
        choices->for_others = choice->chosen;
    if (!is_default && !fields.count)
        diag_warning(reader->lint, names->at,
                     "this effect applies to nothing: give it an <object-name>, or "
                     "<default>true</default>");
}

/* The `shader` animation is an older way to ask for one particular effect. */
static void choose_chrome(effect_choices *choices, const prop *animation_block)
{
    if (!text_equal(prop_get_string(animation_block, "type", ""), "shader") ||
        !text_equal(prop_get_string(animation_block, "shader", ""), "chrome"))
        return;
    prop *block = prop_tree_create(choices->reader->scratch.memory);
    prop *parent = prop_make(block, "inherits-from");
    prop *picture = prop_make(block, "parameters/chrome-texture");
    prop_set_string(parent, "Effects/chrome");
    prop_set_string(picture, prop_get_string(animation_block, "texture", ""));
    block->at = parent->at = picture->at = animation_block->at;
    choose(choices, block, animation_block);
}

static void add_tree(model_reader *reader, model_node *parent, const mesh_object *object,
                     const model_file *file)
{
    model_node *node = node_add(reader->scratch.memory, parent);
    node->name = object->name;
    node->object = object;
    node->file = file;
    ARRAY_EACH(faces, &object->meshes)
        reader->indices_read += faces->index_count;
    ARRAY_EACH(child, &object->children)
        add_tree(reader, node, *child, file);
}

void objects_add(model_reader *reader, model_node *parent, const mesh_object *root,
                 const model_file *file, const prop *xml)
{
    arena *scratch = reader->scratch.memory;
    add_tree(reader, parent, root, file);
    imported_parts_install(reader, parent, root);
    if (!xml)
        return;

    effect_choices choices = { .reader = reader, .file = file };
    node_index_build(scratch, &choices.objects, parent);
    const prop_list effects = prop_children_named(scratch, xml, "effect");
    const prop_list animations = prop_children_named(scratch, xml, "animation");
    ARRAY_EACH(block, &effects)
        choose(&choices, *block, *block);
    ARRAY_EACH(block, &animations)
        choose_chrome(&choices, *block);

    for (model_node *node = parent; (node = node_next(node, parent));) {
        const effect_choice *own = map_get(&choices.by_name, node->name);
        effect *inherited = node->parent == parent ? choices.for_others : node->parent->effect;
        node->effect = own ? own->chosen : inherited;
        node->named_by_effect = own != NULL;
    }
}
