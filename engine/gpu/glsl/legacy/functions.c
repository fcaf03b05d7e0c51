/* The old sampling functions are defined at the start of the unit, not renamed at each call: the
 * author may have a sampler called `texture`, which hides that function and must keep its name. */
#include "gpu/glsl/legacy/steps.h"

#include "gpu/glsl/builtins.h"

/* An old name is `family`, "Proj" or not, and a variant: texture2D Proj Lod. */
typedef struct sampler_family {
    const char *family, *sampler;
    const char *coordinates, *projected; /* types; the second may be NULL */
    const char *gradient;
    bool takes_bias;
} sampler_family;

static const sampler_family families[] = {
    { "texture1D", "sampler1D", "float", "vec2", "float", true },
    { "texture2D", "sampler2D", "vec2", "vec3", "vec2", true },
    { "texture3D", "sampler3D", "vec3", "vec4", "vec3", true },
    { "textureCube", "samplerCube", "vec3", NULL, "vec3", true },
    { "texture2DRect", "sampler2DRect", "vec2", "vec3", "vec2", false },
    { "texture1DArray", "sampler1DArray", "vec2", NULL, "float", true },
    { "texture2DArray", "sampler2DArray", "vec3", NULL, "vec2", true },
    { "shadow1D", "sampler1DShadow", "vec3", "vec4", "float", true },
    { "shadow2D", "sampler2DShadow", "vec3", "vec4", "vec2", true },
    { "shadow2DRect", "sampler2DRectShadow", "vec3", "vec4", "vec2", false },
    { "shadow1DArray", "sampler1DArrayShadow", "vec3", NULL, "float", true },
    { "shadow2DArray", "sampler2DArrayShadow", "vec4", NULL, "vec2", false },
    { "shadowCube", "samplerCubeShadow", "vec4", NULL, "vec3", true },
};

/* The functions that one unit gets. Its number is in their names, or the linker would see double.
 */
typedef struct definitions {
    text_builder text;
    shader_stage stage;
    const char *prefix;
} definitions;

typedef struct sampling {
    const char *name; /* to define, without the prefix */
    const sampler_family *family;
    bool projects;
    const char *variant; /* "", "Lod" or "Grad" */
    bool widens;         /* a comparison gives a grey vec4, not a float */
} sampling;

static void define_overload(definitions *out, const sampling *call, const char *coordinates,
                            const char *parameters, const char *arguments)
{
    const bool compares = text_starts_with(call->family->family, "shadow");
    const bool widens = compares && call->widens;
    text_appendf(&out->text, "%s %s%s(%s s, %s p%s) { return %stexture%s%s(s, p%s)%s; }",
                 compares && !widens ? "float" : "vec4", out->prefix, call->name,
                 call->family->sampler, coordinates, parameters, widens ? "vec4(vec3(" : "",
                 call->projects ? "Proj" : "", call->variant, arguments, widens ? "), 1.0)" : "");
}

static void define_variant(definitions *out, const sampling *call, const char *coordinates)
{
    const char *gradient = call->family->gradient;
    if (text_equal(call->variant, "Grad"))
        define_overload(out, call, coordinates,
                        arena_printf(out->text.memory, ", %s x, %s y", gradient, gradient),
                        ", x, y");
    else if (*call->variant || (out->stage == SHADER_FRAGMENT && call->family->takes_bias))
        define_overload(out, call, coordinates, ", float level", ", level");
    if (!*call->variant)
        define_overload(out, call, coordinates, "", "");
}

static void define_sampling(definitions *out, const sampling *call)
{
    const char *coordinates = call->projects ? call->family->projected : call->family->coordinates;
    define_variant(out, call, coordinates);
    if (call->projects && !text_equal(coordinates, "vec4"))
        define_variant(out, call, "vec4");
}

static bool skip(const char **text, const char *prefix)
{
    const bool found = text_starts_with(*text, prefix);
    *text += found ? strlen(prefix) : 0;
    return found;
}

/* Returns what follows the variant: "" or "Offset". NULL if it is no old sampling function. */
static const char *read_old_name(const char *name, sampling *call)
{
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        const char *rest = name;
        if (!skip(&rest, families[i].family))
            continue;
        *call = (sampling){ .name = name, .family = &families[i], .widens = true };
        call->projects = families[i].projected && skip(&rest, "Proj");
        call->variant = skip(&rest, "Lod") ? "Lod" : skip(&rest, "Grad") ? "Grad" : "";
        if (!*rest || word_is_among(rest, "ARB EXT ATI _ATI"))
            return "";
        if (text_equal(rest, "Offset"))
            return rest;
    }
    return NULL;
}

/* EXT_gpu_shader4's calls, which differ from today's only in name. NULL for any other. */
static const char *modern_name(const char *name)
{
    static const char *const stems[] = { "texelFetch", "textureSize" };
    for (size_t i = 0; i < COUNT_OF(stems); i++) {
        const char *rest = name;
        if (skip(&rest, stems[i]) &&
            word_is_among(rest, "1D 2D 3D Cube 2DRect 1DArray 2DArray Buffer"))
            return stems[i];
    }
    return text_equal(name, "truncate") ? "trunc" : NULL;
}

/* What an old call becomes; its definition, if it needs one, goes to `out`. */
static const char *translate_call(definitions *out, const char *name)
{
    sampling call;
    const char *ending = read_old_name(name, &call);
    if (!ending)
        return modern_name(name) ? modern_name(name) : name;
    if (!*ending) {
        define_sampling(out, &call);
        return arena_printf(out->text.memory, "%s%s", out->prefix, name);
    }
    /* An offset must be a constant, so it cannot pass through a function of ours. */
    return arena_printf(out->text.memory, "texture%s%sOffset", call.projects ? "Proj" : "",
                        call.variant);
}

static bool is_call(token_span code, const token *at)
{
    return at->kind == TOKEN_WORD && token_precedes(code, at, "(") && !token_follows(code, at, ".");
}

/* Lets an included library call texture() after the old code has declared a `texture`. */
static void unhide_texture(definitions *out, draft_unit *unit, const token *hider)
{
    const token_span code = tokens_all(&unit->code);
    bool called = false;
    for (token *at = code.begin; at < code.end; at++) {
        if (at > hider && !at->legacy && token_is(at, "texture") && is_call(code, at)) {
            at->text = arena_printf(out->text.memory, "%stexture", out->prefix);
            called = true;
        }
    }
    for (size_t i = 0; called && i < COUNT_OF(families); i++)
        define_sampling(out,
                        &(sampling){ .name = "texture", .family = &families[i], .variant = "" });
}

void legacy_replace_functions(arena *memory, draft_unit *unit, size_t number)
{
    const outline declared = outline_code(memory, &unit->code);
    definitions added = { { .memory = memory },
                          unit->stage,
                          arena_printf(memory, OLD_NAME_PREFIX "%zu_", number) };
    map calls = { 0 }; /* each name to what it becomes */
    ARRAY_EACH(each, &declared) {
        if (each->kind != DECLARES_FUNCTION && each->kind != DECLARES_PROTOTYPE)
            continue;
        const char *name = each->name->text;
        const bool clashes = each->name->legacy && builtin_version(name) > each->name->version;
        *map_slot(memory, &calls, name) =
            arena_printf(memory, "%s%s", clashes ? OLD_NAME_PREFIX : "", name);
    }
    const token_span code = tokens_all(&unit->code);
    for (token *at = code.begin; at < code.end; at++) {
        if (!at->legacy || !is_call(code, at))
            continue;
        void **becomes = map_slot(memory, &calls, at->text);
        if (!*becomes)
            *becomes = arena_string(memory, translate_call(&added, at->text));
        at->text = *becomes;
    }
    const declaration *hider = outline_find(&declared, DECLARES_VARIABLE, "texture");
    if (hider)
        unhide_texture(&added, unit, hider->name);
    unit_prepend(memory, unit, text_of(&added.text));
}
