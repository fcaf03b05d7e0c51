/* Each pass keeps its own shader objects, with its global names prefixed, and one more object calls
 * them in turn. The linker inlines it all, and then finds what the passes have in common.
 *
 * It can share a value only if the first computation runs whenever the second does. So `discard`
 * sets a flag and does not return: a pass has no side effects, and may as well run to its end. */
#include "gpu/glsl/fuse.h"

#include "gpu/glsl/fuse_check.h"

typedef struct fusion {
    draft_program program;
    map common;                          /* each name that passes share, to how it is declared */
    text_builder declarations, blending; /* of the new main() */
    bool clamps;
} fusion;

typedef struct pass_names {
    const fuse_pass *pass;
    const char *prefix;
    map variables, functions; /* to their new names */
} pass_names;

static const char *shared_name(const fuse_pass *pass, const declaration *declared)
{
    if (declared->storage != STORAGE_UNIFORM)
        return NULL;
    const char *name = declared->name->text;
    ARRAY_EACH(shared, &pass->shared)
        if (text_equal(program_source_written_name(shared->name),
                       program_source_written_name(name)))
            return shared->shared_name;
    return NULL;
}

/* False if another pass means something else by the name. */
static bool claim(fusion *self, const char *name, const char *meaning)
{
    void **known = map_slot(self->program.memory, &self->common, name);
    if (!*known)
        *known = arena_string(self->program.memory, meaning);
    return text_equal(*known, meaning);
}

static bool claim_variable(fusion *self, const char *name, const declaration *declared)
{
    arena *memory = self->program.memory;
    const token_span before = { declared->storage == STORAGE_IN ? declared->all.begin
                                                                : declared->type,
                                declared->name };
    const token_span after = { declared->name + 1, declared->all.end };
    return claim(
        self, name,
        arena_printf(memory, "%s %s", tokens_text(memory, before), tokens_text(memory, after)));
}

/* A block brings its own name into the program, and its instance's or else its members'. */
static bool claim_block(fusion *self, const declaration *block)
{
    const char *meaning = tokens_text(self->program.memory, block->all);
    token *close = token_closer(block->body, block->all.end);
    if (!close || close + 1 == block->all.end || !claim(self, block->name->text, meaning))
        return false;
    if (close[1].kind == TOKEN_WORD)
        return claim(self, close[1].text, meaning);
    for (token *at = block->body + 1; at < close; at++) {
        const bool follows_type = at[-1].kind == TOKEN_WORD || word_is_among(at[-1].text, "] ,");
        if (at->kind == TOKEN_WORD && follows_type && word_is_among(at[1].text, "; , [") &&
            !claim(self, at->text, meaning))
            return false;
    }
    return true;
}

static bool choose_name(fusion *self, pass_names *names, const declaration *declared)
{
    arena *memory = self->program.memory;
    const char *name = declared->name->text;
    if (declared->kind == DECLARES_BLOCK)
        return claim_block(self, declared);
    const char *shared = shared_name(names->pass, declared);
    if (shared) {
        *map_slot(memory, &names->variables, name) = arena_string(memory, shared);
        return claim_variable(self, shared, declared);
    }
    if (declared->storage == STORAGE_IN ||
        (declared->storage == STORAGE_UNIFORM && fuse_is_frame_uniform(name)))
        return claim_variable(self, name, declared);
    map *renamed = declared->kind == DECLARES_VARIABLE ? &names->variables : &names->functions;
    if (declared->kind != DECLARES_PROTOTYPE)
        *map_slot(memory, renamed, name) = arena_printf(memory, "%s%s", names->prefix, name);
    return true;
}

/* Struct types keep their names, which a shader object keeps to itself; so do all members. */
static void apply_names(const pass_names *names, const declaration *declared)
{
    const token_span code = declared->all;
    const token *members_end = code.begin;
    int subscripts = 0;
    for (token *at = code.begin; at < code.end; at++) {
        subscripts += token_is(at, "[") - token_is(at, "]");
        if (token_is(at, "struct") || (declared->kind == DECLARES_BLOCK && at == declared->name)) {
            token *open = tokens_find((token_span){ at, code.end }, "{");
            const token *close = open ? token_closer(open, code.end) : NULL;
            members_end = close ? close : code.end;
        }
        const bool is_layout_key =
            declared->type && at < declared->type && !token_follows(code, at, "=");
        if (at->kind != TOKEN_WORD || token_follows(code, at, ".") || is_layout_key ||
            (at < members_end && !subscripts))
            continue;
        const char *renamed = map_get(
            token_precedes(code, at, "(") ? &names->functions : &names->variables, at->text);
        at->text = renamed ? renamed : at->text;
    }
}

/* The output becomes a variable, and a uniform loses a layout that would collide. */
static void adapt_qualifiers(const pass_names *names, const declaration *declared)
{
    if (declared->kind != DECLARES_VARIABLE)
        return;
    const bool is_placed =
        declared->storage == STORAGE_UNIFORM &&
        (shared_name(names->pass, declared) || declaration_is_qualified(declared, "location"));
    if (declared->storage == STORAGE_OUT || is_placed)
        tokens_erase((token_span){ declared->all.begin, declared->type });
    if (is_placed)
        token_edit(declared->all.begin, "uniform");
}

/* One pass may read a buffer under two names, which now are one. */
static void drop_repeated_uniforms(arena *memory, const outline *declared)
{
    map last_unit = { 0 };
    ARRAY_EACH(each, declared) {
        if (!each->name || !declaration_is_uniform(each))
            continue;
        void **unit = map_slot(memory, &last_unit, each->name->text);
        if (*unit == each->unit)
            tokens_erase(each->all);
        *unit = each->unit;
    }
}

static map constant_names(arena *memory, const outline *declared)
{
    map names = { 0 };
    ARRAY_EACH(each, declared) {
        if (each->name && declaration_is_uniform(each))
            *map_slot(memory, &names, each->name->text) = each->name;
        for (token *at = each->all.begin; at + 3 < each->all.end; at++)
            if (token_is(at, "const") && token_is(at + 3, "="))
                *map_slot(memory, &names, at[2].text) = at;
    }
    return names;
}

/* Whether the loop is like `i < 4; i++`. The compiler can unroll it if it is left alone. */
static bool is_counted(token_span condition, token_span step, const map *constants)
{
    if (condition.end - condition.begin < 3 ||
        !word_is_among(condition.begin[1].text, "< <= > >=") || step.end - step.begin != 2 ||
        !(tokens_find(step, "++") || tokens_find(step, "--")))
        return false;
    for (const token *at = condition.begin + 2; at < condition.end; at++)
        if (at->kind == TOKEN_WORD && !map_get(constants, at->text))
            return false;
    return true;
}

/* A discard may be all that ends a loop, or that keeps bad values from it. */
static void guard_loop(arena *memory, token *open, token *close, const map *constants,
                       const char *flag)
{
    token_span condition = { open + 1, close };
    if (token_is(open - 1, "for")) {
        condition.begin = tokens_find_outside(condition, ";") + 1;
        condition.end = tokens_find_outside(condition, ";");
        if (condition.end == close ||
            is_counted(condition, (token_span){ condition.end + 1, close }, constants))
            return;
    }
    const bool is_empty = condition.begin == condition.end;
    token *before = condition.begin - 1;
    token_edit(before,
               arena_printf(memory, "%s !%s && (%s", before->text, flag, is_empty ? "true" : ""));
    token_edit(condition.end, arena_printf(memory, ") %s", condition.end->text));
}

static void flag_discards(arena *memory, const outline *declared, const char *flag)
{
    const map constants = constant_names(memory, declared);
    ARRAY_EACH(each, declared) {
        /* Backwards, so that the brackets of a loop are paired before any of them is edited. */
        for (token *at = each->all.end; at-- > each->all.begin + 1;) {
            const bool opens_loop = token_is(at, "(") && word_is_among(at[-1].text, "for while");
            token *close = opens_loop ? token_closer(at, each->all.end) : NULL;
            if (close)
                guard_loop(memory, at, close, &constants, flag);
            else if (token_is(at, "discard"))
                token_edit(at, arena_printf(memory, "%s = true", flag));
        }
    }
}

static void add_blend(fusion *self, const pass_names *names, const declaration *output,
                      const char *flag)
{
    static const struct {
        const char *color, *left;
    } equations[] = {
        [FUSE_REPLACE] = { "source", "0.0" },
        [FUSE_ADD] = { "color + source", "left" },
        [FUSE_ALPHA] = { "source * source.a + color * (1.0 - source.a)",
                         "left * (1.0 - source.a)" },
    };
    const char *type = output->type->text, *name = output->name->text;
    const char *padding = text_equal(type, "vec4")   ? ""
                          : text_equal(type, "vec3") ? ", 1"
                          : text_equal(type, "vec2") ? ", 0, 1"
                                                     : ", 0, 0, 1";
    const char *limit = self->clamps ? "chiaro_saturate" : "";
    text_appendf(&self->declarations, "%s %s; void %smain();", type, name, names->prefix);
    text_appendf(&self->blending, "%smain(); source = %s(vec4(%s%s));", names->prefix, limit, name,
                 padding);
    /* mix() with a bool selects, so whatever a discarded pass went on to compute is harmless. */
    text_appendf(&self->blending, "color = mix(%s(%s), color, bvec4(%s));", limit,
                 equations[names->pass->blend].color, flag);
    text_appendf(&self->blending, "left = mix(%s, left, %s);", equations[names->pass->blend].left,
                 flag);
}

/* Returns the expression for whether the pass discarded, or NULL if it cannot be added. */
static const char *add_pass(fusion *self, const fuse_pass *pass, size_t index)
{
    arena *memory = self->program.memory;
    draft_program own = { .memory = memory };
    program_reopen(&own, pass->source, SHADER_FRAGMENT);
    const outline declared = outline_stage(&own, SHADER_FRAGMENT);
    const declaration *output = fuse_only_output(&declared);
    const map used = outline_words_in_use(memory, &declared);
    pass_names names = { .pass = pass, .prefix = arena_printf(memory, FUSE_PREFIX, index) };
    ARRAY_EACH(each, &declared)
        if (each->name && !choose_name(self, &names, each))
            return NULL;
    ARRAY_EACH(each, &declared) {
        adapt_qualifiers(&names, each);
        apply_names(&names, each);
    }
    drop_repeated_uniforms(memory, &declared);

    const bool discards = map_get(&used, "discard") != NULL;
    const char *flag =
        discards ? arena_printf(memory, "chiaro_%sdiscarded", names.prefix) : "false";
    const char *flag_declaration = discards ? arena_printf(memory, "bool %s = false;", flag) : "";
    if (discards)
        flag_discards(memory, &declared, flag);
    text_append(&self->declarations, flag_declaration);
    add_blend(self, &names, output, flag);
    ARRAY_EACH(unit, &own.units) {
        unit_prepend(memory, unit, flag_declaration);
        ARRAY_PUSH(memory, &self->program.units, *unit);
    }
    return flag;
}

static void add_main(fusion *self, src_loc at, bool covers, const char *all_discarded)
{
    arena *memory = self->program.memory;
    text_builder text = { .memory = memory };
    text_append(&text, "layout(location = 0, index = 0) out vec4 chiaro_FusedColor;");
    text_append(&text, covers ? "uniform vec4 chiaro_ClearColor;"
                              : "layout(location = 0, index = 1) out vec4 chiaro_FusedLeft;");
    text_append(&text, "vec4 chiaro_saturate(vec4 color) { return clamp(color, 0.0, 1.0); }");
    text_append(&text, text_of(&self->declarations));
    text_appendf(&text, "void main() { vec4 source, color = %s(%s); float left = 1.0;",
                 self->clamps ? "chiaro_saturate" : "", covers ? "chiaro_ClearColor" : "vec4(0.0)");
    text_append(&text, text_of(&self->blending));
    text_appendf(&text, "chiaro_FusedColor = color; %s if (%s) discard; }",
                 covers ? "" : "chiaro_FusedLeft = vec4(left);", all_discarded);

    draft_unit unit = { .stage = SHADER_FRAGMENT, .origin.at = at };
    ARRAY_PUSH(memory, &unit.directives, (token){ .text = TARGET_VERSION_LINE, .at = at });
    unit_append(memory, &unit, text_of(&text));
    ARRAY_PUSH(memory, &self->program.units, unit);
}

/* The source whose vertex stage serves every pass, or NULL. */
static const program_source *widest_vertices(const fuse_pass *passes, size_t count)
{
    const program_source *widest = passes[0].source;
    for (size_t i = 1; i < count; i++)
        if (!fuse_vertices_serve(widest, passes[i].source))
            widest = passes[i].source;
    for (size_t i = 0; i < count; i++)
        if (!fuse_vertices_serve(widest, passes[i].source))
            return NULL;
    return widest;
}

static bool fuse(fusion *self, const fuse_pass *passes, size_t count, bool covers)
{
    const program_source *vertices = widest_vertices(passes, count);
    if (!vertices)
        return false;
    program_reopen(&self->program, vertices, SHADER_VERTEX);
    text_builder all_discarded = { .memory = self->program.memory };
    for (size_t i = 0; i < count; i++) {
        const char *flag =
            fuse_is_possible(passes[i].source) ? add_pass(self, &passes[i], i) : NULL;
        if (!flag)
            return false;
        text_appendf(&all_discarded, "%s%s", i ? " && " : "", flag);
    }
    add_main(self, passes[0].source->at, covers, text_of(&all_discarded));
    return true;
}

program_source *fuse_passes(arena *memory, const fuse_pass *passes, size_t count, bool clamps,
                            bool first_covers)
{
    arena *scratch = arena_create();
    fusion self = { .program.memory = scratch,
                    .declarations.memory = scratch,
                    .blending.memory = scratch,
                    .clamps = clamps };
    const bool fused =
        count && fuse(&self, passes, count, first_covers && passes[0].blend == FUSE_REPLACE);
    program_source *source =
        fused ? program_write(memory, &self.program, passes[0].source->at) : NULL;
    arena_destroy(&scratch);
    return source;
}
