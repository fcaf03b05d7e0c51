#include "gpu/glsl/outline.h"

#include <stdlib.h>

enum { LARGEST_LAYOUT_VALUE = 1 << 20, LONGEST_SHARED_TYPE = 64 };

static const char qualifiers[] =
    "const in out uniform buffer shared attribute varying centroid sample patch flat smooth "
    "noperspective invariant precise coherent volatile restrict readonly writeonly lowp mediump "
    "highp";

/* The token after the brackets that open at `open`. */
static token *after_brackets(token *open, token *end)
{
    token *close = token_closer(open, end);
    return close ? close + 1 : end;
}

static token *declaration_end(token_span rest)
{
    bool initialized = false;
    for (token *at = rest.begin; at < rest.end;) {
        initialized |= token_is(at, "=");
        if (token_is(at, ";"))
            return at + 1;
        if (token_is(at, "{") && token_follows(rest, at, ")") && !initialized)
            return after_brackets(at, rest.end);
        at = after_brackets(at, rest.end);
    }
    return rest.end;
}

static void read_qualifiers(declaration *declared)
{
    static const char *const storages[] = { [STORAGE_CONST] = "const",
                                            [STORAGE_IN] = "in",
                                            [STORAGE_OUT] = "out",
                                            [STORAGE_UNIFORM] = "uniform",
                                            [STORAGE_BUFFER] = "buffer" };
    token *at = declared->all.begin;
    while (at < declared->all.end) {
        if (token_is(at, "layout") && token_precedes(declared->all, at, "(")) {
            at = after_brackets(at + 1, declared->all.end);
            continue;
        }
        if (!word_is_among(at->text, qualifiers))
            break;
        for (size_t i = STORAGE_CONST; i < COUNT_OF(storages); i++)
            if (token_is(at, storages[i]))
                declared->storage = (storage_kind)i;
        at++;
    }
    declared->type = at < declared->all.end ? at : NULL;
}

static token *after_type(token *type, token *end)
{
    token *at = type + 1;
    if (token_is(type, "struct")) {
        at = tokens_find_outside((token_span){ at, end }, "{");
        at = at < end ? after_brackets(at, end) : end;
    }
    while (at < end && token_is(at, "["))
        at = after_brackets(at, end);
    return at;
}

static declaration read_declaration(token_span all)
{
    declaration declared = { .all = all };
    read_qualifiers(&declared);
    if (!declared.type || declared.type->kind != TOKEN_WORD || token_is(declared.type, "precision"))
        return declared;
    if (declared.storage >= STORAGE_IN && token_precedes(all, declared.type, "{")) {
        declared.kind = DECLARES_BLOCK;
        declared.name = declared.type;
        declared.body = declared.type + 1;
        return declared;
    }
    token *name = after_type(declared.type, all.end);
    if (name + 1 >= all.end || name->kind != TOKEN_WORD)
        return declared;
    declared.name = name;
    if (token_is(name + 1, "(")) {
        token *body = after_brackets(name + 1, all.end);
        declared.body = body < all.end && token_is(body, "{") ? body : NULL;
        declared.kind = declared.body ? DECLARES_FUNCTION : DECLARES_PROTOTYPE;
    } else {
        token *equals = tokens_find_outside((token_span){ name, all.end }, "=");
        declared.initializer = equals < all.end ? equals : NULL;
        declared.kind = DECLARES_VARIABLE;
    }
    return declared;
}

outline outline_code(arena *memory, const token_list *code)
{
    outline declared = { 0 };
    for (token_span rest = tokens_all(code); rest.begin < rest.end;) {
        token *end = declaration_end(rest);
        ARRAY_PUSH(memory, &declared, read_declaration((token_span){ rest.begin, end }));
        rest.begin = end;
    }
    return declared;
}

/* What the second name of a list needs before it; NULL if the list must stay whole. */
static const char *shared_type(arena *memory, const declaration *list)
{
    token_span type = { list->all.begin, list->name };
    if (!token_is(list->type, "struct"))
        return type.end - type.begin <= LONGEST_SHARED_TYPE ? tokens_text(memory, type) : NULL;
    if (list->type[1].kind != TOKEN_WORD)
        return NULL;
    type.end = list->type;
    return arena_printf(memory, "%s %s", tokens_text(memory, type), list->type[1].text);
}

void outline_separate(arena *memory, token_list *code)
{
    const outline declared = outline_code(memory, code);
    ARRAY_EACH(each, &declared) {
        if (each->kind != DECLARES_VARIABLE)
            continue;
        token_span rest = { each->name, each->all.end };
        while ((rest.begin = tokens_find_outside(rest, ",")) + 1 < rest.end) {
            const char *type = shared_type(memory, each);
            if (!type)
                break;
            token_edit(rest.begin, arena_printf(memory, "; %s", type));
        }
    }
    tokens_settle(memory, code);
}

outline outline_stage(draft_program *program, shader_stage stage)
{
    outline all = { 0 };
    ARRAY_EACH(unit, &program->units) {
        if (unit->stage != stage)
            continue;
        tokens_settle(program->memory, &unit->code);
        const outline own = outline_code(program->memory, &unit->code);
        ARRAY_EACH(each, &own) {
            each->unit = unit;
            ARRAY_PUSH(program->memory, &all, *each);
        }
    }
    return all;
}

const declaration *outline_find(const outline *declared, declaration_kind kind, const char *name)
{
    ARRAY_EACH(each, declared)
        if (each->kind == kind && each->name && token_is(each->name, name))
            return each;
    return NULL;
}

static void add_words(arena *memory, map *words, token_span code)
{
    for (token *at = code.begin; at < code.end; at++) {
        if (at->kind != TOKEN_WORD)
            continue;
        void **use = map_slot(memory, words, at->text);
        *use = *use ? *use : at;
    }
}

map outline_words_in_use(arena *memory, const outline *declared)
{
    map words = { 0 };
    bool *visited = ARENA_ARRAY(memory, bool, declared->count);
    for (bool growing = true; growing;) {
        growing = false;
        for (size_t i = declared->count; i-- > 0;) { /* callers mostly follow what they call */
            const declaration *each = &declared->items[i];
            const bool called = each->kind == DECLARES_FUNCTION &&
                                (token_is(each->name, "main") || map_get(&words, each->name->text));
            if (visited[i] || !(called || each->initializer))
                continue;
            add_words(memory, &words,
                      (token_span){ called ? each->body : each->initializer, each->all.end });
            growing = visited[i] = true;
        }
    }
    return words;
}

static token_span qualifiers_of(const declaration *declared)
{
    return (token_span){ declared->all.begin, declared->type ? declared->type : declared->all.end };
}

int declaration_layout(const declaration *declared, const char *key, int absent)
{
    const token_span span = qualifiers_of(declared);
    const token *found = tokens_find(span, key);
    if (!found)
        return absent;
    if (found + 3 >= span.end || found[2].kind != TOKEN_NUMBER ||
        !word_is_among(found[3].text, ", )"))
        return -1;
    const long value = strtol(found[2].text, NULL, 0);
    return value <= LARGEST_LAYOUT_VALUE ? (int)value : -1;
}

bool declaration_is_uniform(const declaration *declared)
{
    return declared->kind == DECLARES_VARIABLE && declared->storage == STORAGE_UNIFORM;
}

bool declaration_is_array(const declaration *declared)
{
    return token_is(declared->name - 1, "]") || token_is(declared->name + 1, "[");
}

bool declaration_is_qualified(const declaration *declared, const char *qualifier)
{
    return tokens_find(qualifiers_of(declared), qualifier) != NULL;
}
