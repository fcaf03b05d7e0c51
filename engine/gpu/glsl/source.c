#include "gpu/glsl/source.h"

#include "gpu/glsl/adapt_depth.h"
#include "gpu/glsl/adapt_layers.h"
#include "gpu/glsl/legacy/translate.h"
#include "gpu/glsl/outline.h"
#include "gpu/glsl/preprocess.h"

#include "base/path.h"

/* Whether `other` makes `file` needless as a unit, by including it or being an earlier copy. */
static bool covers(const preprocessed *other, const preprocessed *file)
{
    if (other == file || other->unit.stage != file->unit.stage)
        return false;
    for (size_t i = other < file ? 0 : 1; i < other->files.count; i++)
        if (text_equal(other->files.items[i], file->files.items[0]))
            return true;
    return false;
}

static bool read_units(const loader *load, const program_desc *desc, draft_program *program)
{
    preprocessed *files = ARENA_ARRAY(load->memory, preprocessed, desc->files.count);
    bool good = true;
    for (size_t i = 0; i < desc->files.count; i++)
        good &= preprocess(load, desc, &desc->files.items[i], &files[i]);
    for (size_t i = 0; good && i < desc->files.count; i++) {
        bool covered = false;
        for (size_t j = 0; j < desc->files.count; j++)
            covered |= covers(&files[j], &files[i]);
        if (!covered)
            ARRAY_PUSH(load->memory, &program->units, files[i].unit);
    }
    return good;
}

/* What is the same for a declaration in every unit that includes its file. */
static const char *identity(arena *memory, map *canonical_paths, const declaration *declared)
{
    const src_loc at = declared->name->at;
    void **path = map_slot(memory, canonical_paths, at.file);
    if (!*path)
        *path = arena_string(memory, path_canonical(memory, at.file));
    const token_span head = { declared->name,
                              declared->body ? declared->body : declared->initializer };
    return arena_printf(memory, "%s:%d %s", (const char *)*path, at.line,
                        tokens_text(memory, head));
}

/* Where several units include a library, the first defines what is in it and the rest declare. */
static bool define_once(draft_program *program, shader_stage stage, diag_sink *diags)
{
    const outline declared = outline_stage(program, stage);
    map definitions = { 0 }, canonical_paths = { 0 };
    ARRAY_EACH(each, &declared) {
        const bool is_function = each->kind == DECLARES_FUNCTION;
        if (!is_function && !(each->initializer && each->storage == STORAGE_PRIVATE))
            continue;
        void **slot = map_slot(program->memory, &definitions,
                               identity(program->memory, &canonical_paths, each));
        const declaration *first = *slot = *slot ? *slot : each;
        if (first->unit == each->unit)
            continue;
        if (!tokens_equal(first->all, each->all)) {
            diag_error(diags, each->name->at,
                       "'%s' differs between '%s' and '%s', which include it with different macros",
                       each->name->text, path_name(first->unit->origin.at.file),
                       path_name(each->unit->origin.at.file));
            return false;
        }
        token *definition = is_function ? each->body : each->initializer;
        tokens_erase((token_span){ definition, each->all.end });
        token_edit(definition, ";");
    }
    return true;
}

/* Files that link may each declare a uniform or a varying, so files that include each other may
 * too. The first declaration stays, unless the two disagree, which the driver reports. */
static void declare_once(arena *memory, draft_unit *unit)
{
    const outline declared = outline_code(memory, &unit->code);
    map seen = { 0 };
    ARRAY_EACH(each, &declared) {
        if (each->kind != DECLARES_VARIABLE || each->storage < STORAGE_IN)
            continue;
        void **slot = map_slot(memory, &seen, each->name->text);
        const declaration *first = *slot = *slot ? *slot : each;
        if (first->name->at.file != each->name->at.file && tokens_equal(first->all, each->all))
            tokens_erase(each->all);
    }
}

static const declaration *first_output(const outline *fragment)
{
    const declaration *unplaced = NULL;
    ARRAY_EACH(each, fragment) {
        if (each->kind != DECLARES_VARIABLE || each->storage != STORAGE_OUT ||
            declaration_layout(each, "index", 0) != 0)
            continue;
        const int location = declaration_layout(each, "location", -1);
        if (location == 0)
            return each;
        if (location < 0 && !unplaced)
            unplaced = each;
    }
    return unplaced;
}

static void add_alpha_test(draft_program *program, const char *comparison)
{
    const outline fragment = outline_stage(program, SHADER_FRAGMENT);
    const declaration *output = first_output(&fragment);
    if (!output)
        return;
    const char *alpha = "1.0";
    if (token_is(output->type, "vec4"))
        alpha = arena_printf(program->memory, "%s%s.a", output->name->text,
                             declaration_is_array(output) ? "[0]" : "");
    if (!tokens_find(tokens_all(&output->unit->code), "chiaro_AlphaReference"))
        unit_append(program->memory, output->unit, "uniform float chiaro_AlphaReference;");
    program_extend_main(program, output->unit, "chiaro_before_alpha_test",
                        arena_printf(program->memory,
                                     "if (!(%s %s chiaro_AlphaReference)) discard;", alpha,
                                     comparison));
}

static bool prepare(const loader *load, const program_desc *desc, draft_program *program)
{
    if (!read_units(load, desc, program))
        return false;
    ARRAY_EACH(unit, &program->units) {
        legacy_translate_words(program->memory, unit);
        outline_separate(program->memory, &unit->code);
        declare_once(program->memory, unit);
    }
    for (shader_stage stage = SHADER_VERTEX; stage <= SHADER_COMPUTE; stage++)
        if (!define_once(program, stage, load->diags))
            return false;
    if (!legacy_translate(program, desc, load->diags))
        return false;
    if (desc->alpha_test)
        add_alpha_test(program, desc->alpha_test);
    return true;
}

program_source *program_source_read(const loader *load, const program_desc *desc)
{
    loader scratch = *load;
    scratch.memory = arena_create();
    draft_program program = { .memory = scratch.memory };
    src_loc at = { 0 };
    if (desc->files.count) {
        const shader_file *first = &desc->files.items[0];
        at = first->named_at.file ? first->named_at : (src_loc){ first->path, 1 };
    }
    program_desc full = *desc;
    if (desc->depth_mode != DEPTH_STANDARD)
        full.defines = arena_printf(scratch.memory, "#define CHIARO_DEPTH_MODE %d\n%s",
                                    desc->depth_mode, desc->defines ? desc->defines : "");
    program_source *source = NULL;
    if (prepare(&scratch, &full, &program)) {
        const bool is_adapted = adapt_depth(&program, desc);
        const bool is_layered = desc->wants_layers && adapt_layers(&program);
        source = program_write(load->memory, &program, at);
        source->is_adapted = is_adapted;
        source->is_layered = is_layered;
    }
    arena_destroy(&scratch.memory);
    return source;
}
