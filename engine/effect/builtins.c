#include "effect/builtins.h"

#include "base/hint.h"
#include "base/text.h"

typedef struct builtin {
    const char *name;
    size_t offset, size;
} builtin;

#define VALUE(name, field)                                                          \
    {                                                                               \
        name, offsetof(builtin_values, field), sizeof(((builtin_values *)0)->field) \
    }
#define CASCADE(i)                                     \
    VALUE("fg_ShadowMatrix_" #i, cascade_matrices[i]), \
        VALUE("chiaro_ShadowTiles[" #i "]", shadow_tiles[i])

static const builtin builtins[] = {
    VALUE("fg_ViewMatrix", view),
    VALUE("fg_ViewMatrixInverse", view_inverse),
    VALUE("fg_ProjectionMatrixInverse", projection_inverse),
    VALUE("fg_CameraPositionCart", eye),
    VALUE("fg_CameraPositionGeod", eye_geodetic),
    VALUE("fg_BufferSize", frame_size),
    VALUE("fg_Planes", planes),
    VALUE("chiaro_EyeSetback", setback),
    VALUE("fg_du", du),
    VALUE("fg_dv", dv),
    VALUE("fg_DepthInColor", depth_in_color),
    VALUE("fg_SunAmbientColor", sun_ambient),
    VALUE("fg_SunDiffuseColor", sun_diffuse),
    VALUE("fg_SunSpecularColor", sun_specular),
    VALUE("fg_SunDirection", sun_in_world),
    VALUE("fg_FogColor", fog_color),
    VALUE("fg_FogDensity", fog_density),
    VALUE("fg_ShadowNumber", cascade_count),
    VALUE("fg_ShadowDistances", cascade_distances),
    CASCADE(0),
    CASCADE(1),
    CASCADE(2),
    CASCADE(3),

    VALUE("osg_ViewMatrix", step_view),
    VALUE("osg_ViewMatrixInverse", step_view_inverse),
    VALUE("osg_ProjectionMatrix", projection),
    VALUE("osg_ModelViewMatrix", model_view),
    VALUE("osg_ModelViewProjectionMatrix", model_view_projection),
    VALUE("osg_NormalMatrix", normal_matrix),
    /* Real time would make the same command give another picture. */
    VALUE("osg_SimulationTime", time),
    VALUE("osg_FrameTime", time),
    VALUE("osg_DeltaSimulationTime", time_step),
    VALUE("osg_DeltaFrameTime", time_step),
    VALUE("osg_FrameNumber", frame_number),

    VALUE("chiaro_ModelViewMatrixInverse", model_view_inverse),
    VALUE("chiaro_Reprojection", reprojection),
    VALUE("chiaro_PreviousModelViewMatrix", previous_model_view),
    VALUE("chiaro_Jitter", jitter),
    VALUE("chiaro_SettlingFrame", settling_frame),
    VALUE("chiaro_TextureMatrix", texture_matrix),
    VALUE("chiaro_MaterialAmbient", ambient),
    VALUE("chiaro_MaterialDiffuse", diffuse),
    VALUE("chiaro_MaterialSpecular", specular),
    VALUE("chiaro_MaterialEmission", emission),
    VALUE("chiaro_MaterialShininess", shininess),
    VALUE("chiaro_AlphaReference", alpha_reference),
    VALUE("chiaro_Planes", planes),
    VALUE("chiaro_SunAmbient", sun_ambient),
    VALUE("chiaro_SunDiffuse", sun_diffuse),
    VALUE("chiaro_SunSpecular", sun_specular),
    VALUE("chiaro_SunDirection", sun_in_eye),
    VALUE("chiaro_MoonDirection", moon_in_eye),
    VALUE("chiaro_FogColor", fog_color),
    VALUE("chiaro_FogDensity", fog_density),
    VALUE("chiaro_ShadowSpace", shadow_space),
    VALUE("chiaro_ShadowStarts", cascade_starts),
    VALUE("chiaro_ShadowDepthScales", shadow_depth_scales),
    VALUE("chiaro_ShadowBlend", shadow_blend),
    VALUE("chiaro_ShadowRadius", shadow_radius),
    VALUE("chiaro_SunRadius", sun_radius),
    VALUE("chiaro_LampGrid", lamp_grid),
    VALUE("chiaro_LampSlices", lamp_slices),
    VALUE("chiaro_ProbeCount", probe_count),
    VALUE("chiaro_DepthScale", depth_scale),
    VALUE("chiaro_TargetSize", target_size),
    VALUE("chiaro_ClearColor", clear_color),
};

const float *builtin_value(const builtin_values *values, const char *name, int components)
{
    for (size_t i = 0; i < COUNT_OF(builtins); i++)
        if (text_equal(builtins[i].name, name) && components * sizeof(float) <= builtins[i].size)
            return (const float *)values + builtins[i].offset / sizeof(float);
    return NULL;
}

const GLuint *builtin_texture(const builtin_textures *textures, const char *name)
{
    if (text_equal(name, "chiaro_LampCells"))
        return &textures->lamp_cells;
    if (text_equal(name, "chiaro_LampEntries"))
        return &textures->lamp_entries;
    if (text_equal(name, "chiaro_LampExtras"))
        return &textures->lamp_extras;
    if (text_equal(name, "chiaro_LampMasks"))
        return &textures->lamp_masks;
    if (text_equal(name, "chiaro_ProbeBoxes"))
        return &textures->probe_boxes;
    if (text_equal(name, "chiaro_Cube"))
        return &textures->cube;
    static const char *const faces[] = { "chiaro_East", "chiaro_West",  "chiaro_Down",
                                         "chiaro_Up",   "chiaro_North", "chiaro_South" };
    for (size_t i = 0; i < COUNT_OF(faces); i++)
        if (text_equal(name, faces[i]))
            return &textures->faces[i];
    return text_equal(name, "chiaro_LampData") ? &textures->lamp_data : NULL;
}

bool builtin_prefix(const char *name)
{
    return text_starts_with(name, "fg_") || text_starts_with(name, "osg_") ||
           text_starts_with(name, "chiaro_");
}

void builtin_offer_names(name_hint *hint)
{
    for (size_t i = 0; i < COUNT_OF(builtins); i++)
        hint_offer(hint, builtins[i].name);
}
