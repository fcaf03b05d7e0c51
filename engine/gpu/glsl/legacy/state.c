/* Each use of old GL state becomes an expression of the few uniforms that the engine sets. */
#include "gpu/glsl/legacy/steps.h"

#define ZERO "vec4(0.0)"
#define BLACK "vec4(0.0, 0.0, 0.0, 1.0)"
#define VISIBILITY "(2.146 / max(chiaro_FogDensity, 1e-12))" /* where EXP2 fog leaves 1% */

/* The value of a variable, or of an array's first element and, if they differ, of the others. */
typedef struct state_value {
    const char *first, *others;
} state_value;

typedef struct state_member {
    const char *type, *name;
    state_value value;
} state_member;

typedef struct state_struct {
    const char *type;
    const char *variables;
    bool in_arrays;
    state_member members[13]; /* ends with an empty one */
} state_struct;

static const char *const supplied[] = {
    "layout(location = 0) in vec4 osg_Vertex",
    "layout(location = 1) in vec3 osg_Normal",
    "layout(location = 2) in vec4 osg_Color",
    "layout(location = 3) in vec4 osg_MultiTexCoord0",
    "uniform mat4 osg_ModelViewMatrix",
    "uniform mat4 osg_ProjectionMatrix",
    "uniform mat4 osg_ModelViewProjectionMatrix",
    "uniform mat3 osg_NormalMatrix",
    "uniform mat4 chiaro_ModelViewMatrixInverse",
    "uniform mat4 chiaro_TextureMatrix",
    "uniform vec4 chiaro_MaterialAmbient",
    "uniform vec4 chiaro_MaterialDiffuse",
    "uniform vec4 chiaro_MaterialSpecular",
    "uniform vec4 chiaro_MaterialEmission",
    "uniform float chiaro_MaterialShininess",
    "uniform vec4 chiaro_SunAmbient",
    "uniform vec4 chiaro_SunDiffuse",
    "uniform vec4 chiaro_SunSpecular",
    "uniform vec3 chiaro_SunDirection",
    "uniform vec4 chiaro_FogColor",
    "uniform float chiaro_FogDensity",
    "vec4 chiaro_ClipVertex", /* there are no clip planes to read it */
};

typedef struct state_variable {
    const char *names;
    state_value value;
    bool is_array, vertex_only;
} state_variable;

static const state_variable variables[] = {
    { "gl_Vertex", { "osg_Vertex", NULL }, .vertex_only = true },
    { "gl_Normal", { "osg_Normal", NULL }, .vertex_only = true },
    { "gl_Color", { "osg_Color", NULL }, .vertex_only = true },
    { "gl_MultiTexCoord0", { "osg_MultiTexCoord0", NULL }, .vertex_only = true },
    { "gl_SecondaryColor gl_MultiTexCoord1 gl_MultiTexCoord2 gl_MultiTexCoord3 gl_MultiTexCoord4 "
      "gl_MultiTexCoord5 gl_MultiTexCoord6 gl_MultiTexCoord7",
      { BLACK, NULL },
      .vertex_only = true },
    { "gl_FogCoord", { "float(0)", NULL }, .vertex_only = true },
    { "gl_InstanceIDARB gl_InstanceIDEXT", { "gl_InstanceID", NULL }, .vertex_only = true },
    { "gl_ClipVertex", .value.first = "chiaro_ClipVertex" },
    { "gl_NormalMatrix", .value.first = "osg_NormalMatrix" },
    { "gl_NormalScale",
      .value.first = "inversesqrt(dot(osg_NormalMatrix[2], osg_NormalMatrix[2]))" },
    { "gl_MaxLights gl_MaxTextureCoords gl_MaxTextureUnits gl_MaxClipPlanes", .value.first = "8" },
    { "gl_MaxVaryingFloats", .value.first = "gl_MaxFragmentInputComponents" },
    { "gl_EyePlaneS gl_ObjectPlaneS", { "vec4(1.0, 0.0, 0.0, 0.0)", NULL }, .is_array = true },
    { "gl_EyePlaneT gl_ObjectPlaneT", { "vec4(0.0, 1.0, 0.0, 0.0)", NULL }, .is_array = true },
    { "gl_EyePlaneR gl_EyePlaneQ gl_ObjectPlaneR gl_ObjectPlaneQ gl_ClipPlane gl_TextureEnvColor",
      { ZERO, NULL },
      .is_array = true },
};

/* Each name also takes the endings Inverse, Transpose and InverseTranspose. */
static const struct {
    const char *name, *matrix, *inverse;
    bool is_array;
} matrices[] = {
    { "gl_ModelViewMatrix", "osg_ModelViewMatrix", "chiaro_ModelViewMatrixInverse", false },
    { "gl_ProjectionMatrix", "osg_ProjectionMatrix", "inverse(osg_ProjectionMatrix)", false },
    { "gl_ModelViewProjectionMatrix", "osg_ModelViewProjectionMatrix",
      "(chiaro_ModelViewMatrixInverse * inverse(osg_ProjectionMatrix))", false },
    { "gl_TextureMatrix", "chiaro_TextureMatrix", "inverse(chiaro_TextureMatrix)", true },
};

static const state_struct structs[] = {
    { "gl_LightSourceParameters",
      "gl_LightSource",
      true,
      {
          { "vec4", "ambient", { "chiaro_SunAmbient", BLACK } },
          { "vec4", "diffuse", { "chiaro_SunDiffuse", BLACK } },
          { "vec4", "specular", { "chiaro_SunSpecular", BLACK } },
          { "vec4", "position", { "vec4(chiaro_SunDirection, 0.0)", "vec4(0.0, 0.0, 1.0, 0.0)" } },
          { "vec4",
            "halfVector",
            { "vec4(normalize(chiaro_SunDirection + vec3(0.0, 0.0, 1.000001)), 1.0)",
              "vec4(0.0, 0.0, 1.0, 1.0)" } },
          { "vec3", "spotDirection", { "vec3(0.0, 0.0, -1.0)", NULL } },
          { "float", "spotExponent", { "float(0)", NULL } },
          { "float", "spotCutoff", { "float(180)", NULL } },
          { "float", "spotCosCutoff", { "float(-1)", NULL } },
          { "float", "constantAttenuation", { "float(1)", NULL } },
          { "float", "linearAttenuation", { "float(0)", NULL } },
          { "float", "quadraticAttenuation", { "float(0)", NULL } },
      } },
    { "gl_MaterialParameters",
      "gl_FrontMaterial gl_BackMaterial",
      false,
      {
          { "vec4", "emission", { "chiaro_MaterialEmission", NULL } },
          { "vec4", "ambient", { "chiaro_MaterialAmbient", NULL } },
          { "vec4", "diffuse", { "chiaro_MaterialDiffuse", NULL } },
          { "vec4", "specular", { "chiaro_MaterialSpecular", NULL } },
          { "float", "shininess", { "chiaro_MaterialShininess", NULL } },
      } },
    { "gl_LightProducts",
      "gl_FrontLightProduct gl_BackLightProduct",
      true,
      {
          { "vec4", "ambient", { "(chiaro_SunAmbient * chiaro_MaterialAmbient)", ZERO } },
          { "vec4", "diffuse", { "(chiaro_SunDiffuse * chiaro_MaterialDiffuse)", ZERO } },
          { "vec4", "specular", { "(chiaro_SunSpecular * chiaro_MaterialSpecular)", ZERO } },
      } },
    { "gl_LightModelParameters",
      "gl_LightModel",
      false,
      {
          { "vec4", "ambient", { BLACK, NULL } },
      } },
    { "gl_LightModelProducts",
      "gl_FrontLightModelProduct gl_BackLightModelProduct",
      false,
      {
          { "vec4",
            "sceneColor",
            { "vec4(chiaro_MaterialEmission.rgb, chiaro_MaterialDiffuse.a)", NULL } },
      } },
    { "gl_FogParameters",
      "gl_Fog",
      false,
      {
          { "vec4", "color", { "chiaro_FogColor", NULL } },
          { "float", "density", { "chiaro_FogDensity", NULL } },
          { "float", "start", { "float(0)", NULL } },
          { "float", "end", { VISIBILITY, NULL } },
          { "float", "scale", { "(1.0 / " VISIBILITY ")", NULL } },
      } },
    { "gl_PointParameters",
      "gl_Point",
      false,
      {
          { "float", "size", { "float(1)", NULL } },
          { "float", "sizeMin", { "float(0)", NULL } },
          { "float", "sizeMax", { "float(255)", NULL } },
          { "float", "fadeThresholdSize", { "float(1)", NULL } },
          { "float", "distanceConstantAttenuation", { "float(1)", NULL } },
          { "float", "distanceLinearAttenuation", { "float(0)", NULL } },
          { "float", "distanceQuadraticAttenuation", { "float(0)", NULL } },
      } },
};

/* Puts `value` in place of the variable `name`, and of its subscript if `close` ends one. */
static void replace(arena *memory, token *name, token *close, state_value value)
{
    const int subscript = legacy_constant_subscript(close, 8);
    const char *others = value.others ? value.others : value.first;
    if (close && subscript < 0) {
        token_edit(name, "(");
        token_edit(name + 1, "(");
        token_edit(close, arena_printf(memory, ") == 0 ? %s : %s)", value.first, others));
        return;
    }
    tokens_erase((token_span){ name, close ? close + 1 : name });
    token_edit(name, subscript > 0 ? others : value.first);
}

static bool replace_variable(arena *memory, token_span code, token *name, shader_stage stage)
{
    for (const state_variable *each = variables; each < variables + COUNT_OF(variables); each++) {
        if (!word_is_among(name->text, each->names) ||
            (each->vertex_only && stage != SHADER_VERTEX))
            continue;
        token *close = each->is_array ? legacy_subscript_end(code, name) : NULL;
        if (close || !each->is_array)
            replace(memory, name, close, each->value);
        return true;
    }
    return false;
}

static bool replace_matrix(arena *memory, token_span code, token *name)
{
    for (size_t i = 0; i < COUNT_OF(matrices); i++) {
        if (!text_starts_with(name->text, matrices[i].name))
            continue;
        const char *ending = name->text + strlen(matrices[i].name);
        token *close = matrices[i].is_array ? legacy_subscript_end(code, name) : NULL;
        if ((*ending && !word_is_among(ending, "Inverse Transpose InverseTranspose")) ||
            (matrices[i].is_array && !close))
            continue;
        const char *value = strstr(ending, "Inverse") ? matrices[i].inverse : matrices[i].matrix;
        if (strstr(ending, "Transpose"))
            value = arena_printf(memory, "transpose(%s)", value);
        replace(memory, name, close, (state_value){ value, "mat4(1.0)" });
        return true;
    }
    return false;
}

static const char *constructed(arena *memory, const state_struct *type, bool first)
{
    text_builder text = { .memory = memory };
    text_appendf(&text, OLD_NAME_PREFIX "%s(", type->type);
    for (const state_member *member = type->members; member->name; member++)
        text_appendf(&text, "%s%s",
                     first || !member->value.others ? member->value.first : member->value.others,
                     member[1].name ? ", " : ")");
    return text_of(&text);
}

/* A member is replaced by its own value, so that only the uniforms behind it are declared. */
static void replace_struct_variable(arena *memory, token_span code, token *name,
                                    const state_struct *type)
{
    token *close = type->in_arrays ? legacy_subscript_end(code, name) : NULL;
    if (type->in_arrays && !close)
        return;
    token *last = close ? close : name;
    for (const state_member *member = type->members; member->name; member++) {
        if (token_precedes(code, last, ".") && token_precedes(code, last + 1, member->name)) {
            tokens_erase((token_span){ last + 1, last + 3 });
            replace(memory, name, close, member->value);
            return;
        }
    }
    replace(memory, name, close,
            (state_value){ constructed(memory, type, true), constructed(memory, type, false) });
}

static void replace_struct(arena *memory, token_span code, token *name)
{
    for (const state_struct *type = structs; type < structs + COUNT_OF(structs); type++) {
        if (token_is(name, type->type))
            token_edit(name, arena_printf(memory, OLD_NAME_PREFIX "%s", type->type));
        else if (word_is_among(name->text, type->variables))
            replace_struct_variable(memory, code, name, type);
    }
}

/* The declarations of the names that `replacements` use. */
static const char *declarations_for(arena *memory, const char *replacements)
{
    const token_list tokens = tokens_scan(memory, replacements, (src_loc){ 0 });
    const token_span used = tokens_all(&tokens);
    text_builder text = { .memory = memory };
    for (size_t i = 0; i < COUNT_OF(supplied); i++)
        if (tokens_find(used, strrchr(supplied[i], ' ') + 1))
            text_appendf(&text, "%s;", supplied[i]);
    for (const state_struct *type = structs; type < structs + COUNT_OF(structs); type++) {
        const char *name = arena_printf(memory, OLD_NAME_PREFIX "%s", type->type);
        if (!tokens_find(used, name))
            continue;
        text_appendf(&text, "struct %s {", name);
        for (const state_member *member = type->members; member->name; member++)
            text_appendf(&text, "%s %s;", member->type, member->name);
        text_append(&text, "};");
    }
    return text_of(&text);
}

void legacy_replace_state(arena *memory, draft_unit *unit)
{
    const token_span code = tokens_all(&unit->code);
    text_builder replacements = { .memory = memory };
    for (token *at = code.begin; at < code.end; at++) {
        if (at->legacy && token_is(at, "ftransform") && token_precedes(code, at, "(") &&
            token_precedes(code, at + 1, ")") && unit->stage == SHADER_VERTEX) {
            tokens_erase((token_span){ at, at + 3 });
            token_edit(at, "(osg_ModelViewProjectionMatrix * osg_Vertex)");
        } else if (at->legacy && at->kind == TOKEN_WORD && text_starts_with(at->text, "gl_") &&
                   !replace_variable(memory, code, at, unit->stage) &&
                   !replace_matrix(memory, code, at)) {
            replace_struct(memory, code, at);
        }
        if (at->kind == TOKEN_EDITED)
            text_appendf(&replacements, "%s ", at->text);
    }
    tokens_settle(memory, &unit->code);
    legacy_declare(memory, unit, declarations_for(memory, text_of(&replacements)));
}
