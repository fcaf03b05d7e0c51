#include "base/hint.h"
#include "base/text.h"
#include "scene/animations/animation.h"

static const char common_fields[] = "type name object-name condition enable-hot nopreview ";

static const animation_type *const animation_types[] = {
    &rotate_animation,
    &spin_animation,
    &translate_animation,
    &scale_animation,
    &knob_animation,
    &slider_animation,
    &billboard_animation,
    &dist_scale_animation,
    &flash_animation,
    &locked_track_animation,
    &select_animation,
    &range_animation,
    &noshadow_animation,
    &timed_animation,
    &pick_animation,
    &touch_animation,
    &material_animation,
    &blend_animation,
    &alpha_test_animation,
    &textranslate_animation,
    &texrotate_animation,
    &textrapezoid_animation,
    &texmultiple_animation,
    &light_animation,
    /* These only group their objects. */
    &(const animation_type){ .name = "", .fields = "" },
    &(const animation_type){ .name = "none", .fields = "" },
    &(const animation_type){ .name = "null", .fields = "" },
    &(const animation_type){ .name = "interaction", .fields = "interaction-type" },
    &(const animation_type){ .name = "shader", .fields = "shader texture" },
};

static const animation_type *find_type(const model_reader *reader, const prop *block)
{
    const prop *field = prop_child(block, "type", 0);
    name_hint hint = { .wanted = prop_get_string(block, "type", "") };
    for (size_t i = 0; i < COUNT_OF(animation_types); i++)
        if (text_equal(animation_types[i]->name, hint.wanted))
            return animation_types[i];
    for (size_t i = 0; i < COUNT_OF(animation_types); i++)
        hint_offer(&hint, animation_types[i]->name);
    diag_warning(reader->load.diags, field->at, "unknown animation type '%s'%s", hint.wanted,
                 hint_text(&hint));
    return NULL;
}

void report_unknown_object(const model_reader *reader, const node_index *names, const prop *field)
{
    name_hint hint = { .wanted = prop_string(field) };
    if (reader_wants_hint(reader))
        ARRAY_EACH(name, &names->names)
            hint_offer(&hint, *name);
    diag_warning(reader->lint, field->at, "no object is named '%s'%s", hint.wanted,
                 hint_text(&hint));
}

node_list *find_named_objects(const animation_source *source, const prop *field)
{
    node_list *found = node_index_find(source->names, prop_string(field));
    if (!found)
        report_unknown_object(source->reader, source->names, field);
    return found;
}

static void find_targets(const animation *self, const animation_source *source)
{
    arena *scratch = source->reader->scratch.memory;
    const prop_list fields = prop_children_named(scratch, source->block, "object-name");
    ARRAY_EACH(field, &fields) {
        const node_list *found = find_named_objects(source, *field);
        for (size_t i = 0; found && i < found->count; i++) {
            model_node *node = found->items[i];
            if (node->matched_by != self)
                ARRAY_PUSH(scratch, source->targets, node);
            node->matched_by = self;
        }
    }
}

static void give_role(const animation *self, model_node *group, arena *scratch)
{
    if (self->role == ROLE_REMOVES) {
        group->removed = true;
    } else if (self->role == ROLE_PLACES) {
        moving_space *space = ARENA_NEW(scratch, moving_space);
        space->local = DMAT4_IDENTITY;
        self->type->update(&(joint){ .animation = self, .space = space, .fresh = true },
                           &(scene_moment){ 0 });
        group->offset = &space->local;
    } else if (self->role != ROLE_GROUPS) {
        group->animation = self;
    }
}

/* The named node itself becomes the group, and a new child takes over all that it was. */
static model_node *group_under_name(arena *scratch, model_node *node)
{
    model_node *inner = arena_copy(scratch, node, sizeof *node);
    *node = (model_node){ .name = inner->name,
                          .parent = inner->parent,
                          .previous = inner->previous,
                          .next = inner->next,
                          .first_child = inner,
                          .last_child = inner };
    inner->name = NULL;
    inner->parent = node;
    inner->previous = inner->next = NULL;
    for (model_node *child = inner->first_child; child; child = child->next)
        child->parent = inner;
    return node;
}

/* Objects with one parent share one group. */
static void group_targets(const animation *self, const animation_source *source)
{
    arena *scratch = source->reader->scratch.memory;
    const char *name = prop_get_string(source->block, "name", NULL);
    if (self->role == ROLE_GROUPS && !name && self->type->read)
        return;
    ARRAY_EACH(target, source->targets) {
        model_node *parent = (*target)->parent;
        if (self->type->takes_name && source->names_objects) {
            give_role(self, group_under_name(scratch, *target), scratch);
        } else if (parent->grouped_by == self) {
            node_move(*target, parent->newest_group);
        } else {
            model_node *group = node_wrap(scratch, *target);
            group->name = name;
            give_role(self, group, scratch);
            node_index_add(scratch, source->names, group);
            parent->grouped_by = self;
            parent->newest_group = group;
        }
    }
}

static bool any_names_objects(prop_list blocks)
{
    ARRAY_EACH(block, &blocks)
        if (prop_child(*block, "object-name", 0) || prop_find(*block, "axis/object-name"))
            return true;
    return false;
}

void animations_install(model_reader *reader, prop_list blocks, const model_file *file,
                        model_node *contents)
{
    arena *scratch = reader->scratch.memory;
    model_node *root = contents->parent;
    node_index names = { 0 };
    if (any_names_objects(blocks))
        node_index_build(scratch, &names, root);

    node_list targets = { 0 };
    text_builder known = { .memory = scratch };
    ARRAY_EACH(block, &blocks) {
        const animation_type *type = find_type(reader, *block);
        if (!type)
            continue;
        text_clear(&known);
        text_appendf(&known, "%s%s", common_fields, type->fields);
        reader_check(reader, *block, text_of(&known));

        animation *self = ARENA_NEW(reader->load.memory, animation);
        *self = (animation){ .type = type,
                             .condition = read_condition(reader, *block),
                             .file = file,
                             .at = (*block)->at };
        const animation_source source = {
            reader, *block, &names, &targets, prop_child(*block, "object-name", 0) != NULL, contents
        };
        targets.count = 0;
        if (source.names_objects)
            find_targets(self, &source);
        else
            ARRAY_PUSH(scratch, &targets, root->first_child);
        reader->animated_objects += targets.count;
        if (reader->animated_objects > MODEL_NODE_LIMIT) {
            reader_fail(reader, self->at, "with this one, animations act on more than %d objects",
                        MODEL_NODE_LIMIT);
            return;
        }
        if (type->read)
            self->role = type->read(self, &source);
        group_targets(self, &source);
    }
}
