/* The parameters that a mesh gives its effect, under FlightGear's names. */
#include "effect/reader.h"

static const char *const map_paths[MAP_COUNT] = {
    [MAP_COLOR] = "texture",
    [MAP_NORMAL] = "maps/normal",
    [MAP_SPECULAR] = "maps/specular",
    [MAP_EMISSION] = "maps/emission",
    [MAP_HEIGHT] = "maps/height",
    [MAP_OPACITY] = "maps/opacity",
    [MAP_METALLIC_ROUGHNESS] = "maps/metallic-roughness",
    [MAP_OCCLUSION] = "maps/occlusion",
};

static void set_text(prop *root, const char *path, const char *text)
{
    prop_set_string(prop_make(root, path), text);
}

static void set_flag(prop *root, const char *path, bool value)
{
    prop_set_bool(prop_make(root, path), value);
}

static void set_color(prop *root, const char *path, const float color[4])
{
    prop_set_vector(prop_make(root, path),
                    (const double[]){ color[0], color[1], color[2], color[3] }, 4);
}

static void set_picture(prop *unit, const char *path)
{
    set_flag(unit, "active", path != NULL);
    if (!path)
        return;
    set_text(unit, "type", "2d");
    set_text(unit, "image", path);
    set_text(unit, "filter", "linear-mipmap-linear");
    set_text(unit, "mag-filter", "linear");
    set_text(unit, "wrap-s", "repeat");
    set_text(unit, "wrap-t", "repeat");
    set_text(unit, "wrap-r", "clamp");
}

static void set_placement(arena *memory, prop *unit, const map_placement *place)
{
    static const char *const wraps[] = {
        [WRAP_REPEAT] = "repeat", [WRAP_CLAMP] = "clamp", [WRAP_MIRROR] = "mirror"
    };
    const float *u = place->transform[0], *v = place->transform[1];
    set_text(unit, "wrap-s", wraps[place->wrap[0]]);
    set_text(unit, "wrap-t", wraps[place->wrap[1]]);
    set_text(unit, "mag-filter", place->shows_texels ? "nearest" : "linear");
    prop_set_long(prop_make(unit, "uv-set"), place->uv_set);
    text_builder columns = { .memory = memory };
    prop *number = prop_tree_create(memory);
    for (int i = 0; i < 9; i++) {
        prop_set_double(number, i % 3 == 0 ? u[i / 3] : i % 3 == 1 ? v[i / 3] : (float)(i == 8));
        text_appendf(&columns, "%s ", prop_string(number));
    }
    set_text(unit, "transform", text_of(&columns));
}

static void set_physical(arena *memory, prop *root, const physical_surface *values)
{
    static const char *const modes[] = {
        [ALPHA_OPAQUE] = "opaque", [ALPHA_MASK] = "mask", [ALPHA_BLEND] = "blend"
    };
    const float *glow = values->emissive;
    prop *group = prop_make(root, "physical");
    set_flag(group, "active", true);
    set_color(group, "base-color", values->base_color);
    set_color(group, "emissive", (const float[]){ glow[0], glow[1], glow[2], 1 });
    prop_set_double(prop_make(group, "metallic"), values->metallic);
    prop_set_double(prop_make(group, "roughness"), values->roughness);
    prop_set_double(prop_make(group, "normal-scale"), values->normal_scale);
    prop_set_double(prop_make(group, "occlusion-strength"), values->occlusion_strength);
    prop_set_double(prop_make(group, "alpha-cutoff"), values->alpha_cutoff);
    set_text(group, "alpha-mode", modes[values->alpha_mode]);
    set_flag(group, "vertex-colors", values->has_colors);
    for (int kind = 0; kind < MAP_COUNT; kind++) {
        prop *unit = prop_find(root, map_paths[kind]);
        if (prop_get_bool(unit, "active", false))
            set_placement(memory, unit, &values->placements[kind]);
    }
}

texture *surface_picture(const pass_reader *reader, const prop *parameter)
{
    for (int kind = 0; kind < MAP_COUNT; kind++) {
        const prop *unit = prop_find(reader->layers[LAYER_SURFACE], map_paths[kind]);
        if (parameter == prop_child(unit, "image", 0))
            return kind == MAP_COLOR ? reader->material->picture : reader->material->embedded[kind];
    }
    return NULL;
}

const prop *surface_parameters(arena *memory, const material_desc *look, bool is_translucent)
{
    const surface *face = look->surface;
    prop *root = prop_tree_create(memory);
    set_flag(root, "material/active", true);
    set_color(root, "material/ambient", face->colors.ambient);
    set_color(root, "material/diffuse", face->colors.diffuse);
    set_color(root, "material/specular", face->colors.specular);
    set_color(root, "material/emissive", face->colors.emission);
    prop_set_double(prop_make(root, "material/shininess"), face->colors.shininess);
    set_flag(root, "material/emits",
             face->colors.emission[0] + face->colors.emission[1] + face->colors.emission[2] > 0);
    set_text(root, "material/color-mode", "diffuse");

    set_text(root, "shade-model", face->flat ? "flat" : "smooth");
    set_text(root, "cull-face", face->two_sided ? "off" : "back");
    set_flag(root, "vertex-program-two-side", face->two_sided);
    set_text(root, "rendering-hint", is_translucent ? "transparent" : "default");
    set_flag(root, "blend/active", is_translucent);
    if (is_translucent) {
        set_flag(root, "blend/mode", true);
        set_text(root, "blend/source", "src-alpha");
        set_text(root, "blend/destination", "one-minus-src-alpha");
    }

    if (face->alpha.cut_out_below > 0) {
        set_flag(root, "cut-out/active", true);
        prop_set_double(prop_make(root, "cut-out/threshold"), face->alpha.cut_out_below);
    }

    prop_set_long(prop_make(root, "texture/unit"), 0);
    set_picture(prop_make(root, map_paths[MAP_COLOR]), look->picture ? "picture" : NULL);
    for (int kind = MAP_COLOR + 1; kind < MAP_COUNT; kind++)
        if (look->maps[kind] || look->embedded[kind])
            set_picture(prop_make(root, map_paths[kind]),
                        look->maps[kind] ? look->maps[kind] : "picture");
    if (face->physical)
        set_physical(memory, root, face->physical);
    return root;
}
