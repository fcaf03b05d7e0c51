#include "gpu/glsl/unit.h"

#include "base/map.h"
#include "gpu/glsl/outline.h"

struct line_map {
    src_loc origin;
    ARRAY(src_loc) places;
    size_t directive_count; /* they come first, one a line */
    map uniforms;           /* name to uniform_place */
};

typedef struct uniform_place {
    src_loc at;
    bool has_initializer;
} uniform_place;

typedef struct writer {
    arena *memory;
    map files; /* copies of their names */
} writer;

void unit_prepend(arena *memory, draft_unit *unit, const char *text)
{
    token_list code = { 0 };
    tokens_add_text(memory, &code, text, &unit->origin);
    tokens_add(memory, &code, tokens_all(&unit->code));
    unit->code = code;
}

void unit_append(arena *memory, draft_unit *unit, const char *text)
{
    tokens_add_text(memory, &unit->code, text, &unit->origin);
}

void program_extend_main(draft_program *program, draft_unit *host, const char *name,
                         const char *ending)
{
    const outline stage = outline_stage(program, host->stage);
    const declaration *entry = outline_find(&stage, DECLARES_FUNCTION, "main");
    if (!entry)
        return;
    const token place = *entry->name;
    ARRAY_EACH(each, &stage)
        if (each->name && token_is(each->name, "main"))
            each->name->text = name;
    const char *text =
        arena_printf(program->memory, "void %s(); void main() { %s(); %s }", name, name, ending);
    tokens_add_text(program->memory, &host->code, text, &place);
}

static src_loc keep_place(writer *out, src_loc at)
{
    if (!at.file)
        return at;
    void **file = map_slot(out->memory, &out->files, at.file);
    if (!*file)
        *file = arena_string(out->memory, at.file);
    return (src_loc){ *file, at.line };
}

static void note_uniforms(writer *out, struct line_map *lines, const outline *declared)
{
    ARRAY_EACH(each, declared) {
        if (each->storage != STORAGE_UNIFORM || !each->name)
            continue;
        const bool has_value = each->initializer || declaration_layout(each, "binding", -1) >= 0;
        const uniform_place place = { keep_place(out, each->name->at), has_value };
        *map_slot(out->memory, &lines->uniforms, each->name->text) =
            arena_copy(out->memory, &place, sizeof place);
    }
}

static shader_unit write_unit(writer *out, arena *scratch, draft_unit *draft)
{
    struct line_map *lines = ARENA_NEW(out->memory, struct line_map);
    lines->origin = keep_place(out, draft->origin.at);
    lines->directive_count = draft->directives.count;
    text_builder text = { .memory = scratch };
    ARRAY_EACH(directive, &draft->directives) {
        text_appendf(&text, "%s%s", text.length ? "\n" : "", directive->text);
        ARRAY_PUSH(out->memory, &lines->places, keep_place(out, directive->at));
    }
    tokens_settle(scratch, &draft->code);
    const token *previous = NULL;
    ARRAY_EACH(each, &draft->code) {
        const bool same_line =
            previous && previous->at.file == each->at.file && previous->at.line == each->at.line;
        if (!same_line)
            ARRAY_PUSH(out->memory, &lines->places, keep_place(out, each->at));
        text_append(&text, same_line ? " " : "\n");
        text_append(&text, each->text);
        previous = each;
    }
    text_append(&text, "\n");
    const outline declared = outline_code(scratch, &draft->code);
    note_uniforms(out, lines, &declared);
    return (shader_unit){ draft->stage, arena_string(out->memory, text_of(&text)), lines };
}

program_source *program_write(arena *memory, draft_program *draft, src_loc at)
{
    writer out = { .memory = memory };
    program_source *source = ARENA_NEW(memory, program_source);
    source->at = keep_place(&out, at);
    ARRAY_EACH(unit, &draft->units)
        ARRAY_PUSH(memory, &source->units, write_unit(&out, draft->memory, unit));
    return source;
}

src_loc unit_place(const shader_unit *unit, long line)
{
    const struct line_map *lines = unit->lines;
    if (line < 1 || !lines->places.count)
        return lines->origin;
    /* An unexpected end of the text is reported after its last line. */
    return (size_t)line <= lines->places.count ? lines->places.items[line - 1]
                                               : *ARRAY_LAST(&lines->places);
}

static draft_unit reopen_unit(arena *memory, const shader_unit *unit)
{
    draft_unit draft = { .stage = unit->stage, .origin.at = unit->lines->origin };
    const char *text = unit->text;
    int line = 1;
    for (; (size_t)line <= unit->lines->directive_count; line++) {
        const size_t length = strcspn(text, "\n");
        const token directive = { .text = arena_substring(memory, text, length),
                                  .at = unit_place(unit, line) };
        ARRAY_PUSH(memory, &draft.directives, directive);
        text += length + 1;
    }
    draft.code = tokens_scan(memory, text, (src_loc){ NULL, line });
    ARRAY_EACH(each, &draft.code)
        each->at = unit_place(unit, each->at.line);
    return draft;
}

void program_reopen(draft_program *draft, const program_source *source, shader_stage stage)
{
    ARRAY_EACH(unit, &source->units)
        if (unit->stage == stage)
            ARRAY_PUSH(draft->memory, &draft->units, reopen_unit(draft->memory, unit));
}

src_loc program_source_uniform(const program_source *source, const char *name,
                               bool *has_initializer)
{
    const uniform_place *best = NULL;
    ARRAY_EACH(unit, &source->units) {
        const uniform_place *place =
            map_get_bytes(&unit->lines->uniforms, name, strcspn(name, ".["));
        if (place && (!best || (place->has_initializer && !best->has_initializer)))
            best = place;
    }
    if (has_initializer)
        *has_initializer = best && best->has_initializer;
    return best ? best->at : source->at;
}

const char *program_source_written_name(const char *name)
{
    if (!text_starts_with(name, OLD_NAME_PREFIX))
        return name;
    name += strlen(OLD_NAME_PREFIX);
    return text_is_digit(*name) ? name + strspn(name, "0123456789_") : name;
}
