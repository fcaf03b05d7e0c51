#include "gpu/glsl/legacy/translate.h"

#include "gpu/glsl/legacy/steps.h"

#include <stdlib.h>

/* Keywords and reserved words of 4.50 that were free in 1.10. */
static const char new_words[] =
    "active atomic_uint buffer case centroid coherent common dmat2 dmat3 dmat4 filter flat highp "
    "invariant layout lowp mediump noperspective partition patch precise precision readonly "
    "resource restrict row_major sample shared smooth subroutine superp uint uvec2 uvec3 uvec4 "
    "writeonly image1D image2D image3D imageCube imageBuffer samplerBuffer sampler1DArray "
    "sampler2DArray";

/* Whether a declaration gives this word as a name. Extensions let old GLSL use some of the new
 * words in their new sense, so the word alone does not tell. */
static bool is_being_named(token_span code, const token *word)
{
    if (word == code.begin || word + 1 == code.end)
        return false;
    const token *before = word - 1, *after = word + 1;
    if (token_is(before, "struct"))
        return true;
    if (token_is(before, ","))
        return word_is_among(after->text, "; , =");
    const bool after_type =
        token_is(before, "]") ||
        (before->kind == TOKEN_WORD &&
         !word_is_among(before->text, "return else const uniform in out inout"));
    return after_type && word_is_among(after->text, "; , = ( ) [");
}

static void rename_reserved_words(arena *memory, token_span code)
{
    map renamed = { 0 };
    for (const token *at = code.begin; at < code.end; at++)
        if (at->legacy && at->kind == TOKEN_WORD && is_being_named(code, at) &&
            word_is_among(at->text, new_words))
            *map_slot(memory, &renamed, at->text) =
                arena_printf(memory, OLD_NAME_PREFIX "%s", at->text);
    for (token *at = code.begin; renamed.count && at < code.end; at++)
        if (at->legacy && map_get(&renamed, at->text))
            at->text = map_get(&renamed, at->text);
}

void legacy_translate_words(arena *memory, draft_unit *unit)
{
    const token_span code = tokens_all(&unit->code);
    rename_reserved_words(memory, code);
    for (token *at = code.begin; at < code.end; at++) {
        if (!at->legacy)
            continue;
        if (token_is(at, "attribute") && unit->stage == SHADER_VERTEX) {
            at->text = "in";
        } else if (token_is(at, "varying")) {
            const bool directed = token_precedes(code, at, "in") || token_precedes(code, at, "out");
            token_edit(at, directed ? "" : unit->stage == SHADER_FRAGMENT ? "in" : "out");
        } else if (token_is(at, "unsigned") && token_precedes(code, at, "int")) {
            token_edit(at, "");
            token_edit(at + 1, "uint");
        }
    }
    tokens_settle(memory, &unit->code);
}

void legacy_declare(arena *memory, draft_unit *unit, const char *text)
{
    if (!*text)
        return;
    const token_list added = tokens_scan(memory, text, unit->origin.at);
    const outline ours = outline_code(memory, &added), theirs = outline_code(memory, &unit->code);
    ARRAY_EACH(each, &theirs) {
        const declaration *same = each->kind == DECLARES_VARIABLE
                                      ? outline_find(&ours, DECLARES_VARIABLE, each->name->text)
                                      : NULL;
        if (same && same->storage == each->storage && token_is(same->type, each->type->text))
            tokens_erase(each->all);
    }
    tokens_settle(memory, &unit->code);
    unit_prepend(memory, unit, text);
}

token *legacy_subscript_end(token_span code, token *array)
{
    return token_precedes(code, array, "[") ? token_closer(array + 1, code.end) : NULL;
}

int legacy_constant_subscript(const token *close, int limit)
{
    if (!close || close[-1].kind != TOKEN_NUMBER || !token_is(close - 2, "["))
        return -1;
    char *end;
    const long index = strtol(close[-1].text, &end, 0);
    return !*end && index < limit ? (int)index : -1;
}

static bool has_legacy_code(const draft_unit *unit)
{
    ARRAY_EACH(each, &unit->code)
        if (each->legacy)
            return true;
    return false;
}

bool legacy_translate(draft_program *program, const program_desc *desc, diag_sink *diags)
{
    bool needed = false;
    ARRAY_EACH(unit, &program->units)
        needed |= has_legacy_code(unit);
    if (!needed)
        return true;
    if (!legacy_connect_stages(program, desc, diags))
        return false;
    ARRAY_EACH(unit, &program->units) {
        if (has_legacy_code(unit)) {
            legacy_replace_state(program->memory, unit);
            legacy_replace_functions(program->memory, unit, (size_t)(unit - program->units.items));
        }
    }
    return true;
}
