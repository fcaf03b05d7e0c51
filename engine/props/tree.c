/* The shape of the tree: nodes, paths and merging. Values are in value.c. */
#include "props/state.h"

#include <stdlib.h>

enum { FEW_CHILDREN = 12, HIGHEST_INDEX = -1 };

static prop *create_node(arena *memory)
{
    prop *node = ARENA_NEW(memory, prop);
    node->name = "";
    node->state = ARENA_NEW(memory, prop_state);
    node->state->memory = node->state->text.memory = memory;
    return node;
}

prop *prop_tree_create(arena *memory)
{
    return create_node(memory);
}

/* Children ---------------------------------------------------------------------------------- */

typedef struct child_key {
    int index;
    char name[PROP_NAME_LIMIT + 1];
} child_key;

/* Returns how many of the key's bytes count. */
static size_t make_key(child_key *key, const char *name, int index)
{
    const size_t length = strnlen(name, PROP_NAME_LIMIT);
    key->index = index;
    memcpy(key->name, name, length);
    return offsetof(child_key, name) + length;
}

/* `index` may be HIGHEST_INDEX. */
static prop *look_up(const prop *parent, const char *name, int index)
{
    if (parent->children.count > FEW_CHILDREN) {
        child_key key;
        const size_t size = make_key(&key, name, index);
        return map_get_bytes(&parent->state->children, &key, size);
    }
    prop *found = NULL;
    ARRAY_EACH(child, &parent->children) {
        const bool fits = index == HIGHEST_INDEX ? !found || (*child)->index > found->index
                                                 : (*child)->index == index;
        if (fits && text_equal((*child)->name, name))
            found = *child;
    }
    return found;
}

static void **child_slot(prop *parent, const char *name, int index)
{
    child_key key;
    const size_t size = make_key(&key, name, index);
    return map_slot_bytes(parent->state->memory, &parent->state->children, &key, size);
}

static void enter_in_map(prop *child)
{
    *child_slot(child->parent, child->name, child->index) = child;
    void **highest = child_slot(child->parent, child->name, HIGHEST_INDEX);
    if (!*highest || ((const prop *)*highest)->index < child->index)
        *highest = child;
}

static prop *add_child(prop *parent, const char *name, int index)
{
    arena *memory = parent->state->memory;
    prop *child = create_node(memory);
    child->name = arena_string(memory, name);
    child->index = index;
    child->parent = parent;
    child->state->depth = parent->state->depth + 1;
    ARRAY_PUSH(memory, &parent->children, child);

    const size_t count = parent->children.count;
    if (count > FEW_CHILDREN)
        for (size_t i = parent->state->children.count ? count - 1 : 0; i < count; i++)
            enter_in_map(parent->children.items[i]);
    return child;
}

prop *prop_child(const prop *parent, const char *name, int index)
{
    return parent && index >= 0 ? look_up(parent, name, index) : NULL;
}

prop *prop_make_child(prop *parent, const char *name, int index)
{
    prop *child = look_up(parent, name, index);
    return child ? child : add_child(parent, name, index);
}

prop *prop_append(prop *parent, const char *name)
{
    const prop *highest = look_up(parent, name, HIGHEST_INDEX);
    return add_child(parent, name, highest ? highest->index + 1 : 0);
}

static int by_index(const void *a, const void *b)
{
    return (*(prop *const *)a)->index - (*(prop *const *)b)->index;
}

prop_list prop_children_named(arena *memory, const prop *parent, const char *name)
{
    if (!parent)
        return (prop_list){ 0 };
    ARRAY(prop *) found = { 0 };
    ARRAY_EACH(child, &parent->children)
        if (text_equal((*child)->name, name))
            ARRAY_PUSH(memory, &found, *child);
    if (found.count > 1)
        qsort(found.items, found.count, sizeof *found.items, by_index);
    return (prop_list){ found.items, found.count };
}

/* Paths ------------------------------------------------------------------------------------- */

static bool starts_name(char c)
{
    return c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static const char *read_index(const char **cursor, int *index)
{
    const char *at = *cursor + 1;
    for (; text_is_digit(*at); at++) {
        *index = 10 * *index + (*at - '0');
        if (*index > PROP_INDEX_LIMIT)
            return "an index is too large";
    }
    if (*at != ']' || at == *cursor + 1)
        return "an index must be a whole number between [ and ]";
    *cursor = at + 1;
    return NULL;
}

/* Reads one part of a path and the slashes after it. Returns what is wrong with it, or NULL. */
static const char *read_part(const char **cursor, child_key *part)
{
    const char *start = *cursor, *at = start;
    while (starts_name(*at) || text_is_digit(*at) || *at == '-' || *at == '.')
        at++;
    const size_t length = (size_t)(at - start);
    const bool is_dots = length && length <= 2 && strspn(start, ".") == length;
    if (!is_dots && !starts_name(*start))
        return "a name must start with a letter or '_'";
    if (length > PROP_NAME_LIMIT)
        return "a name is too long";
    memcpy(part->name, start, length);
    part->name[length] = '\0';
    part->index = 0;

    const char *problem = *at == '[' && !is_dots ? read_index(&at, &part->index) : NULL;
    if (!problem && *at && *at != '/')
        problem = "a name may hold only letters, digits, '_', '-' and '.'";
    *cursor = at + strspn(at, "/");
    return problem;
}

static const char *problem_at_depth(int depth, const char *path)
{
    child_key part;
    for (const char *at = path + strspn(path, "/"); *at;) {
        const char *problem = read_part(&at, &part);
        if (problem)
            return problem;
        depth += text_equal(part.name, "..") ? -1 : !text_equal(part.name, ".");
        if (depth < 0)
            return "it leads above the root";
        if (depth > PROP_DEPTH_LIMIT)
            return "it is nested too deeply";
    }
    return NULL;
}

const char *prop_path_problem(const char *path)
{
    /* A relative path is given the benefit of the doubt: it starts halfway down. */
    return problem_at_depth(*path == '/' ? 0 : PROP_DEPTH_LIMIT / 2, path);
}

const char *prop_make_problem(const prop *from, const char *path)
{
    return problem_at_depth(*path == '/' ? 0 : from->state->depth, path);
}

static prop *walk(const prop *from, const char *path, bool create)
{
    prop *node = (prop *)from;
    while (*path == '/' && node->parent)
        node = node->parent;
    child_key part;
    for (const char *at = path + strspn(path, "/"); node && *at;) {
        if (read_part(&at, &part))
            return NULL;
        if (text_equal(part.name, ".."))
            node = node->parent;
        else if (!text_equal(part.name, "."))
            node = create ? prop_make_child(node, part.name, part.index)
                          : look_up(node, part.name, part.index);
    }
    return node;
}

prop *prop_find(const prop *from, const char *path)
{
    return from ? walk(from, path, false) : NULL;
}

prop *prop_make(prop *from, const char *path)
{
    return prop_make_problem(from, path) ? NULL : walk(from, path, true);
}

prop *prop_bind(prop *from, const char *path, src_loc at, diag_sink *diags)
{
    /* FlightGear mounts some models deep in the tree, and their paths climb back to the root. */
    for (; text_starts_with(path, "../"); path += strlen("../"))
        from = from->parent ? from->parent : from;
    prop *node = prop_make(from, path);
    if (!node) {
        diag_error(diags, at, "'%s' is not a property path: %s", path,
                   prop_make_problem(from, path));
        return NULL;
    }
    node->wanted = true;
    if (at.file && !node->wanted_at.file)
        node->wanted_at = (src_loc){ arena_string(node->state->memory, at.file), at.line };
    return node;
}

static void append_path(text_builder *path, const prop *node)
{
    if (!node || !node->parent)
        return;
    append_path(path, node->parent);
    text_appendf(path, "/%s", node->name);
    if (node->index)
        text_appendf(path, "[%d]", node->index);
}

const char *prop_path(arena *memory, const prop *node)
{
    text_builder path = { .memory = memory };
    append_path(&path, node);
    return path.length ? path.text : "/";
}

/* Merging ----------------------------------------------------------------------------------- */

static bool is_same_text(const char *a, const char *b)
{
    return a && b && text_equal(a, b);
}

void prop_copy_origin(prop *target, const prop *source)
{
    arena *memory = target->state->memory;
    if (source->description && !is_same_text(target->description, source->description))
        target->description = arena_string(memory, source->description);
    if (!source->at.file)
        return;
    /* Most nodes share their parent's copy of the name, and a reload adds none. */
    const char *file = target->at.file;
    if (!is_same_text(file, source->at.file) && target->parent)
        file = target->parent->at.file;
    if (!is_same_text(file, source->at.file))
        file = arena_string(memory, source->at.file);
    target->at = (src_loc){ file, source->at.line };
}

static void merge_value(prop *target, const prop *source, unsigned flags)
{
    const bool is_leaf = !source->children.count;
    const bool replaces = is_leaf && flags & PROP_MERGE_LEAF_REPLACES;
    if (replaces) {
        target->children.count = 0;
        target->state->children = (map){ 0 };
    }
    if (is_leaf && flags & PROP_MERGE_LIVE && prop_alias(target, (prop *)source))
        return;
    if (flags & PROP_MERGE_ASSIGN)
        prop_assign(target, source);
    else if (replaces || prop_type_of(source) != PROP_NONE)
        prop_copy_value(target, source);
}

void prop_merge(prop *target, const prop *source, unsigned flags)
{
    if (!source)
        return;
    prop_copy_origin(target, source);
    /* An empty file is not a leaf. */
    if (source->parent || source->children.count || prop_type_of(source) != PROP_NONE)
        merge_value(target, source, flags);
    ARRAY_EACH(child, &source->children)
        prop_merge(prop_make_child(target, (*child)->name, (*child)->index), *child, flags);
}
