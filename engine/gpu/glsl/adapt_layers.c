#include "gpu/glsl/adapt_layers.h"

#include "gpu/glsl/outline.h"

static bool follows_view(const token *word)
{
    return word_is_among(word->text,
                         "fg_ViewMatrix fg_ViewMatrixInverse fg_ProjectionMatrixInverse fg_du "
                         "fg_dv osg_ViewMatrix osg_ViewMatrixInverse osg_ProjectionMatrix "
                         "osg_ModelViewMatrix osg_ModelViewProjectionMatrix osg_NormalMatrix "
                         "chiaro_ModelViewMatrixInverse chiaro_Reprojection chiaro_Jitter "
                         "chiaro_SunDirection chiaro_MoonDirection");
}

/* Shadows and lamps are worked out for one view at a time. */
static bool needs_single_view(const token *word)
{
    return word_is_among(word->text, "gl_InstanceID gl_Layer chiaro_ShadowSpace chiaro_LampGrid "
                                     "chiaro_LampCells chiaro_LampData fg_ShadowNumber") ||
           text_starts_with(word->text, "fg_ShadowMatrix");
}

static bool can_adapt_declaration(const declaration *declared, const map *used)
{
    if (declaration_is_uniform(declared) && follows_view(declared->name))
        return !declared->initializer && !declaration_is_array(declared) &&
               !tokens_find(declared->all, "layout");
    for (const token *word = declared->all.begin; word < declared->all.end; word++) {
        if (needs_single_view(word) && map_get(used, word->text))
            return false;
        /* A variable or a member that only shares the name. */
        if (follows_view(word) && word > declared->all.begin &&
            (token_is(word - 1, ".") ||
             (word[-1].kind == TOKEN_WORD && !token_is(word - 1, "return"))))
            return false;
    }
    return true;
}

static bool can_adapt_stage(draft_program *program, shader_stage stage)
{
    const outline declared = outline_stage(program, stage);
    const map used = outline_words_in_use(program->memory, &declared);
    ARRAY_EACH(each, &declared)
        if (!can_adapt_declaration(each, &used))
            return false;
    return true;
}

static void index_uniforms(draft_program *program, shader_stage stage, const char *layer)
{
    const outline declared = outline_stage(program, stage);
    const char *size = arena_printf(program->memory, "%d", LAYER_LIMIT);
    ARRAY_EACH(each, &declared)
        for (token *word = each->all.begin; word < each->all.end; word++)
            if (follows_view(word))
                token_edit(word, arena_printf(program->memory, LAYERED_PREFIX "%s[%s]", word->text,
                                              word == each->name ? size : layer));
}

bool adapt_layers(draft_program *program)
{
    ARRAY_EACH(unit, &program->units)
        if (unit->stage != SHADER_VERTEX && unit->stage != SHADER_FRAGMENT)
            return false;
    if (!can_adapt_stage(program, SHADER_VERTEX) || !can_adapt_stage(program, SHADER_FRAGMENT))
        return false;
    const outline vertex = outline_stage(program, SHADER_VERTEX);
    const declaration *entry = outline_find(&vertex, DECLARES_FUNCTION, "main");
    if (!entry)
        return false;

    draft_unit *host = entry->unit;
    const char *layer = arena_printf(
        program->memory, "(" LAYER_LIST ".y >> %d * (gl_InstanceID %% " LAYER_LIST ".x) & %d)",
        LAYER_BITS, (1 << LAYER_BITS) - 1);
    index_uniforms(program, SHADER_VERTEX, layer);
    index_uniforms(program, SHADER_FRAGMENT, "gl_Layer");
    ARRAY_EACH(unit, &program->units)
        if (unit->stage == SHADER_VERTEX)
            unit_prepend(program->memory, unit, "uniform ivec2 " LAYER_LIST ";");
    ARRAY_PUSH(
        program->memory, &host->directives,
        (token){ .text = "#extension " LAYER_EXTENSION " : require", .at = host->origin.at });
    program_extend_main(program, host, "chiaro_before_layer",
                        arena_printf(program->memory, "gl_Layer = %s;", layer));
    return true;
}
