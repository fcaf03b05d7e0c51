/* Decides which passes can be fused. */
#include "gpu/glsl/fuse_check.h"

#include "gpu/glsl/builtins.h"
#include "gpu/glsl/fuse.h"

static bool is_pass_state(const char *name)
{
    return text_starts_with(name, "chiaro_Material") || text_equal(name, "chiaro_AlphaReference");
}

bool fuse_is_frame_uniform(const char *name)
{
    return !is_pass_state(name) &&
           (text_starts_with(name, "fg_") || text_starts_with(name, "osg_") ||
            text_starts_with(name, "chiaro_"));
}

static outline outline_source(arena *memory, const program_source *source, shader_stage stage)
{
    draft_program program = { .memory = memory };
    program_reopen(&program, source, stage);
    return outline_stage(&program, stage);
}

static bool has_other_stages(const program_source *source)
{
    ARRAY_EACH(unit, &source->units)
        if (unit->stage != SHADER_VERTEX && unit->stage != SHADER_FRAGMENT)
            return true;
    return false;
}

static bool may_write_memory(const declaration *declared)
{
    const bool is_memory =
        declared->storage == STORAGE_BUFFER ||
        (declaration_is_uniform(declared) &&
         (strstr(declared->type->text, "image") || token_is(declared->type, "atomic_uint")));
    return is_memory && !declaration_is_qualified(declared, "readonly");
}

static bool is_same_in_every_pass(arena *memory, const outline *vertex)
{
    const map used = outline_words_in_use(memory, vertex);
    ARRAY_EACH(each, vertex)
        if (may_write_memory(each) ||
            (declaration_is_uniform(each) && map_get(&used, each->name->text) &&
             !fuse_is_frame_uniform(each->name->text)))
            return false;
    return true;
}

static bool declares_the_same(const outline *declared, const declaration *wanted)
{
    ARRAY_EACH(each, declared)
        if (tokens_equal(each->all, wanted->all))
            return true;
    return false;
}

/* Whether statements that `wide` adds to main() leave alone all that `narrow` writes. */
static bool only_adds_varyings(token_span added, const outline *wide, const outline *narrow)
{
    for (const token *at = added.begin; at < added.end; at++) {
        const declaration *variable = outline_find(narrow, DECLARES_VARIABLE, at->text);
        if (text_starts_with(at->text, "gl_") || (variable && variable->storage == STORAGE_OUT) ||
            outline_find(wide, DECLARES_FUNCTION, at->text))
            return false;
    }
    return true;
}

static bool extends(const outline *wide, const outline *narrow)
{
    const declaration *long_main = outline_find(wide, DECLARES_FUNCTION, "main");
    const declaration *short_main = outline_find(narrow, DECLARES_FUNCTION, "main");
    if (!long_main || !short_main)
        return false;
    ARRAY_EACH(each, narrow)
        if (each != short_main && !declares_the_same(wide, each))
            return false;
    const token_span start = { short_main->body, short_main->all.end - 1 };
    if (long_main->all.end - long_main->body <= start.end - start.begin)
        return false;
    token *rest = long_main->body + (start.end - start.begin);
    return tokens_equal(start, (token_span){ long_main->body, rest }) &&
           only_adds_varyings((token_span){ rest, long_main->all.end }, wide, narrow);
}

bool fuse_vertices_serve(const program_source *wide, const program_source *narrow)
{
    if (has_other_stages(wide) || has_other_stages(narrow))
        return false;
    arena *scratch = arena_create();
    const outline more = outline_source(scratch, wide, SHADER_VERTEX);
    const outline less = outline_source(scratch, narrow, SHADER_VERTEX);
    const bool serves = extends(&more, &less) && is_same_in_every_pass(scratch, &more);
    arena_destroy(&scratch);
    return serves;
}

bool fuse_same_vertices(const program_source *a, const program_source *b)
{
    return fuse_vertices_serve(a, b) || fuse_vertices_serve(b, a);
}

const declaration *fuse_only_output(const outline *fragment)
{
    const declaration *output = NULL;
    ARRAY_EACH(each, fragment) {
        if (each->storage != STORAGE_OUT)
            continue;
        if (each->kind != DECLARES_VARIABLE || declaration_is_array(each) ||
            !word_is_among(each->type->text, "float vec2 vec3 vec4") ||
            declaration_layout(each, "location", 0) || declaration_layout(each, "index", 0) ||
            declaration_layout(each, "component", 0) ||
            (output && !token_is(output->name, each->name->text)))
            return NULL;
        output = each;
    }
    return output;
}

static bool prevents_fusion(const declaration *declared, const map *used)
{
    if (may_write_memory(declared))
        return true;
    if (!declared->name) /* such as layout(early_fragment_tests) in; */
        return declared->storage == STORAGE_IN;
    const char *name = declared->name->text;
    if (declared->kind == DECLARES_FUNCTION) /* renaming it would rename calls of the built-in */
        return builtin_version(name) != 0;
    return text_starts_with(name, "gl_") || (is_pass_state(name) && map_get(used, name));
}

bool fuse_is_possible(const program_source *source)
{
    arena *scratch = arena_create();
    const outline fragment = outline_source(scratch, source, SHADER_FRAGMENT);
    const map used = outline_words_in_use(scratch, &fragment);
    bool possible = !has_other_stages(source) && fuse_only_output(&fragment) &&
                    outline_find(&fragment, DECLARES_FUNCTION, "main") &&
                    !map_get(&used, "gl_FragDepth") && !map_get(&used, "gl_SampleMask") &&
                    !map_get(&used, "gl_SampleID") && !map_get(&used, "gl_SamplePosition");
    ARRAY_EACH(each, &fragment)
        possible = possible && !prevents_fusion(each, &used);
    arena_destroy(&scratch);
    return possible;
}
