#include "scene/model/node.h"

static void link_between(model_node *node, model_node *parent, model_node *previous,
                         model_node *next)
{
    node->parent = parent;
    node->previous = previous;
    node->next = next;
    *(previous ? &previous->next : &parent->first_child) = node;
    *(next ? &next->previous : &parent->last_child) = node;
}

model_node *node_add(arena *memory, model_node *parent)
{
    model_node *node = ARENA_NEW(memory, model_node);
    if (parent)
        link_between(node, parent, parent->last_child, NULL);
    return node;
}

void node_move(model_node *node, model_node *parent)
{
    *(node->previous ? &node->previous->next : &node->parent->first_child) = node->next;
    *(node->next ? &node->next->previous : &node->parent->last_child) = node->previous;
    link_between(node, parent, parent->last_child, NULL);
}

model_node *node_wrap(arena *memory, model_node *node)
{
    model_node *wrapper = ARENA_NEW(memory, model_node);
    link_between(wrapper, node->parent, node, node->next);
    node_move(node, wrapper);
    return wrapper;
}

model_node *node_next(const model_node *node, const model_node *root)
{
    if (node->first_child)
        return node->first_child;
    while (node != root && !node->next)
        node = node->parent;
    return node == root ? NULL : node->next;
}

static model_node *add_copy(arena *memory, model_node *parent, const model_node *original)
{
    model_node *copy = arena_copy(memory, original, sizeof *original);
    copy->first_child = copy->last_child = NULL;
    link_between(copy, parent, parent->last_child, NULL);
    return copy;
}

static void unshare(arena *memory, model_node *holder)
{
    const model_node *root = holder->shared, *original = root;
    holder->shared = NULL;
    model_node *copy = add_copy(memory, holder, root);
    for (const model_node *next; (next = node_next(original, root)); original = next) {
        for (; original != next->parent; original = original->parent)
            copy = copy->parent;
        copy = add_copy(memory, copy, next);
    }
}

void node_index_add(arena *memory, node_index *index, model_node *node)
{
    if (!node->name || !node->name[0])
        return;
    void **slot = map_slot(memory, &index->lists, node->name);
    if (!*slot) {
        *slot = ARENA_NEW(memory, node_list);
        ARRAY_PUSH(memory, &index->names, node->name);
    }
    node_list *list = *slot;
    ARRAY_PUSH(memory, list, node);
}

void node_index_build(arena *memory, node_index *index, model_node *root)
{
    for (model_node *node = root; (node = node_next(node, root));) {
        if (node->shared)
            unshare(memory, node);
        node_index_add(memory, index, node);
    }
}

node_list *node_index_find(const node_index *index, const char *name)
{
    return map_get(&index->lists, name);
}
