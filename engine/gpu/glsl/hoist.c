#include "gpu/glsl/hoist.h"

#include "gpu/glsl/outline.h"
#include "props/fields.h"

#define FLAT_PREFIX "chiaro_flat_"
#define OLD_MAIN "chiaro_unhoisted_main"

/* A longer array is probably indexed by a variable, which is slow on anything but a uniform. */
enum { COMPONENT_LIMIT = 100, ARRAY_LIMIT = 4 };

typedef struct hoisting {
    arena *memory;
    map hoisted; /* name to declaration */
    string_list names;
    int components;
    text_builder vertex, sending, fragment, receiving;
} hoisting;

/* 0 if a varying cannot stand for it. */
static int component_count(const declaration *declared)
{
    static const keyword sizes[] = { { "float", 1 }, { "vec2", 2 },  { "vec3", 3 },
                                     { "vec4", 4 },  { "int", 1 },   { "uint", 1 },
                                     { "ivec2", 2 }, { "mat3", 12 }, { "mat4", 16 } };
    const token *name = declared->name;
    double length = 1;
    if (declared->type + 1 != name || tokens_find(declared->all, "layout"))
        return 0;
    if (declaration_is_array(declared) &&
        !(name + 4 < declared->all.end && text_to_number(name[2].text, &length) &&
          token_is(name + 3, "]") && !token_is(name + 4, "[") && length <= ARRAY_LIMIT))
        return 0;
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        if (token_is(declared->type, sizes[i].word))
            return (int)length * (int)sizes[i].value;
    return 0;
}

/* A global's initializer runs before main(), where the copies are made. */
static bool initializers_need_uniforms(const outline *declared)
{
    ARRAY_EACH(each, declared) {
        if (each->kind != DECLARES_VARIABLE || each->storage == STORAGE_UNIFORM)
            continue;
        for (const token *word = each->initializer; word && word < each->all.end; word++) {
            const declaration *named = outline_find(declared, DECLARES_VARIABLE, word->text);
            if ((named && named->storage == STORAGE_UNIFORM) ||
                outline_find(declared, DECLARES_FUNCTION, word->text))
                return true;
        }
    }
    return false;
}

static void hoist(hoisting *self, const declaration *declared)
{
    const char *name = declared->name->text, *type = declared->type->text;
    const char *length = declaration_is_array(declared)
                             ? arena_printf(self->memory, "[%s]", declared->name[2].text)
                             : "";
    const char *global = arena_printf(self->memory, "%s %s%s;", type, name, length);
    if (!map_get(&self->hoisted, name)) {
        const int components = component_count(declared);
        if (!components || self->components + components > COMPONENT_LIMIT)
            return;
        self->components += components;
        ARRAY_PUSH(self->memory, &self->names, name);
        *map_slot(self->memory, &self->hoisted, name) = self;
        text_appendf(&self->vertex, "flat out %s " FLAT_PREFIX "%s%s;", type, name, length);
        text_appendf(&self->sending, FLAT_PREFIX "%s = %s;", name, name);
        text_appendf(&self->fragment, "flat in %s " FLAT_PREFIX "%s%s; %s", type, name, length,
                     global);
        text_appendf(&self->receiving, "%s = " FLAT_PREFIX "%s;", name, name);
    }
    /* Of several declarations, the vertex shader gets the one with the initializer. */
    void **kept = map_slot(self->memory, &self->hoisted, name);
    if (declared->initializer || *kept == self)
        *kept = (void *)tokens_text(self->memory, declared->all);
    tokens_erase(declared->all);
    token_edit(declared->name, global);
}

/* A main() that runs `statements` and then the old one. */
static void add_main(draft_program *draft, shader_stage stage, src_loc at,
                     const text_builder *declarations, const text_builder *statements)
{
    draft_unit unit = { .stage = stage, .origin.at = at };
    ARRAY_PUSH(draft->memory, &unit.directives, (token){ .text = TARGET_VERSION_LINE, .at = at });
    unit_append(draft->memory, &unit,
                arena_printf(draft->memory,
                             "%s void " OLD_MAIN "(); void main() { %s " OLD_MAIN "(); }",
                             text_of(declarations), text_of(statements)));
    ARRAY_PUSH(draft->memory, &draft->units, unit);
}

static bool rename_main(const outline *declared)
{
    const declaration *main_function = outline_find(declared, DECLARES_FUNCTION, "main");
    if (main_function)
        token_edit(main_function->name, OLD_MAIN);
    return main_function != NULL;
}

static bool rewrite(draft_program *draft, src_loc at)
{
    arena *memory = draft->memory;
    hoisting self = { .memory = memory,
                      .vertex.memory = memory,
                      .sending.memory = memory,
                      .fragment.memory = memory,
                      .receiving.memory = memory };
    const outline vertex = outline_stage(draft, SHADER_VERTEX);
    const outline fragment = outline_stage(draft, SHADER_FRAGMENT);
    if (initializers_need_uniforms(&fragment))
        return false;
    const map used = outline_words_in_use(memory, &fragment);
    ARRAY_EACH(each, &fragment)
        if (each->kind == DECLARES_VARIABLE && each->storage == STORAGE_UNIFORM &&
            map_get(&used, each->name->text))
            hoist(&self, each);
    ARRAY_EACH(name, &self.names)
        text_append(&self.vertex, map_get(&self.hoisted, *name));
    if (!self.components || !rename_main(&vertex) || !rename_main(&fragment))
        return false;

    add_main(draft, SHADER_VERTEX, at, &self.vertex, &self.sending);
    add_main(draft, SHADER_FRAGMENT, at, &self.fragment, &self.receiving);
    return true;
}

program_source *hoist_uniforms(arena *memory, const program_source *source)
{
    ARRAY_EACH(unit, &source->units)
        if (unit->stage != SHADER_VERTEX && unit->stage != SHADER_FRAGMENT)
            return NULL;
    draft_program draft = { .memory = arena_create() };
    program_reopen(&draft, source, SHADER_VERTEX);
    program_reopen(&draft, source, SHADER_FRAGMENT);
    program_source *hoisted =
        rewrite(&draft, source->at) ? program_write(memory, &draft, source->at) : NULL;
    arena_destroy(&draft.memory);
    return hoisted;
}
