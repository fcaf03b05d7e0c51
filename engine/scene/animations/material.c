/* Animations that change a surface: material, blend and alpha-test. */
#include "base/find.h"
#include "base/text.h"
#include "scene/animations/driver.h"

/* material */

enum { AMBIENT, DIFFUSE, SPECULAR, EMISSION, COLOR_COUNT };

/* A field that is a number, or has a `-prop` form that names a live one. */
typedef struct live_number {
    const prop *input;
    double fixed;
} live_number;

/* Channels that are scaled, shifted and limited together. */
typedef struct channel_edit {
    bool present;
    live_number channels[3], factor, offset;
    span limits;
} channel_edit;

/* Its pictures by name, so that one that comes round again is not looked for again. */
typedef struct picture_store {
    const loader *load;
    const char *folder;
    src_loc at;
    map known;
} picture_store;

typedef struct material_edit {
    channel_edit colors[COLOR_COUNT], alpha;
    live_number shininess, threshold; /* below 0: unchanged */
    bool edits_colors;
    const surface_colors *shared_colors;
    texture *picture;
    const prop *picture_name;
    picture_store *pictures;
} material_edit;

typedef struct material_state {
    bool active;
    float colors[COLOR_COUNT][3];
    float alpha, shininess, threshold;
    texture *picture;
    unsigned picture_revision;
} material_state;

static live_number read_live(const model_reader *reader, const prop *block, prop *base,
                             const char *name, double fallback)
{
    const char *live_name = arena_printf(reader->scratch.memory, "%s-prop", name);
    return (live_number){ read_property(reader, block, live_name, base),
                          read_number(reader, block, name, fallback) };
}

static double live_value(const live_number *number)
{
    return number->input ? prop_double(number->input) : number->fixed;
}

static bool is_given(const live_number *number)
{
    return number->input || number->fixed >= 0;
}

static channel_edit read_edit(const model_reader *reader, const prop *block, prop *base)
{
    return (channel_edit){ .present = block != NULL,
                           .factor = read_live(reader, block, base, "factor", 1),
                           .offset = read_live(reader, block, base, "offset", 0),
                           .limits = { read_number(reader, block, "min", 0),
                                       read_number(reader, block, "max", 1) } };
}

static float edited_channel(const channel_edit *edit, int channel)
{
    const double value = live_value(&edit->channels[channel]) * live_value(&edit->factor) +
                         live_value(&edit->offset);
    return (float)dclamp(value, edit->limits.low, edit->limits.high);
}

static texture *find_picture(picture_store *store, const loader *load, const char *name)
{
    if (!name[0])
        return NULL;
    texture **known = map_get(&store->known, name);
    if (known)
        return *known;
    const char *path = find_in_folder(load, store->folder, name, 0);
    if (!path)
        path = find_file(load, name, store->at.file, 0);
    if (!path)
        diag_warning(load->diags, store->at, "cannot find the texture '%s'%s", name,
                     find_hint(load, name, store->at.file));
    texture *picture = path ? texture_acquire(load, path, store->at) : NULL;
    *map_slot(load->memory, &store->known, name) =
        arena_copy(load->memory, &picture, sizeof picture);
    return picture;
}

static void read_pictures(material_edit *edit, const animation *self,
                          const animation_source *source, prop *base)
{
    const model_reader *reader = source->reader;
    arena *memory = reader->load.memory;
    const char *name = prop_get_string(source->block, "texture", "");
    edit->picture_name = read_property(reader, source->block, "texture-prop", base);
    if (!source->targets->count || (!name[0] && !edit->picture_name))
        return;
    edit->pictures = ARENA_NEW(memory, picture_store);
    *edit->pictures = (picture_store){
        .load = reader->later,
        .folder = arena_string(memory, self->file->texture_folder),
        .at = { self->at.file ? arena_string(memory, self->at.file) : NULL, self->at.line },
    };
    edit->picture = find_picture(edit->pictures, &reader->load, name);
}

/* FlightGear gives all the objects one material, copied from the last of them. */
static const surface_colors *last_colors(arena *memory, const node_list *targets)
{
    const surface_colors *last = NULL;
    for (size_t i = targets->count; i-- > 0 && !last;) {
        const model_node *root = targets->items[i];
        for (const model_node *node = root; node; node = node_next(node, root))
            if (node->object && node->object->meshes.count)
                last = &ARRAY_LAST(&node->object->meshes)->surface->colors;
    }
    return last ? arena_copy(memory, last, sizeof *last) : NULL;
}

static animation_role read_material(animation *self, const animation_source *source)
{
    static const char *const color_names[] = { "ambient", "diffuse", "specular", "emission" };
    static const char *const channel_names[] = { "red", "green", "blue" };
    const model_reader *reader = source->reader;
    const prop *block = source->block;
    const char *base_path = prop_get_string(block, "property-base", "");
    prop *base = base_path[0] ? prop_make(reader->properties, base_path) : NULL;
    material_edit *edit = NEW_SETTINGS(self, source, material_edit);

    for (int color = 0; color < COLOR_COUNT; color++) {
        const prop *group = prop_child(block, color_names[color], 0);
        if (!group)
            continue;
        reader_check(reader, group,
                     "red green blue factor offset red-prop green-prop blue-prop factor-prop "
                     "offset-prop");
        edit->colors[color] = read_edit(reader, group, base);
        for (int i = 0; i < 3; i++)
            edit->colors[color].channels[i] = read_live(reader, group, base, channel_names[i], -1);
        edit->edits_colors = true;
    }
    const prop *transparency = prop_child(block, "transparency", 0);
    reader_check(reader, transparency,
                 "alpha factor offset min max alpha-prop factor-prop offset-prop");
    edit->alpha = read_edit(reader, transparency, base);
    edit->alpha.channels[0] = read_live(reader, transparency, base, "alpha", 1);
    edit->shininess = read_live(reader, block, base, "shininess", -1);
    edit->threshold = read_live(reader, block, base, "threshold", -1);
    edit->edits_colors |= edit->alpha.present || is_given(&edit->shininess);
    edit->shared_colors = last_colors(reader->load.memory, source->targets);
    read_pictures(edit, self, source, base);
    return ROLE_DRESSES;
}

static void take(joint *self, float *kept, float value)
{
    self->restyled |= *kept != value;
    *kept = value;
}

static void update_picture(joint *self)
{
    const material_edit *edit = self->animation->settings;
    material_state *state = self->state;
    const unsigned revision = edit->picture_name ? prop_revision(edit->picture_name) : 0;
    if (!self->fresh && revision == state->picture_revision)
        return;
    texture *named = edit->picture_name ? find_picture(edit->pictures, edit->pictures->load,
                                                       prop_string(edit->picture_name))
                                        : NULL;
    state->picture = named ? named : edit->picture;
    state->picture_revision = revision;
    self->restyled = true;
}

static void update_material(joint *self, const scene_moment *moment)
{
    (void)moment;
    const material_edit *edit = self->animation->settings;
    material_state *state = self->state;
    const bool active = condition_holds(self->animation->condition);
    self->restyled |= active != state->active;
    state->active = active;
    if (edit->pictures)
        update_picture(self);
    if (!active)
        return;
    for (int color = 0; color < COLOR_COUNT; color++)
        for (int i = 0; i < 3 && edit->colors[color].present; i++)
            take(self, &state->colors[color][i], edited_channel(&edit->colors[color], i));
    if (edit->alpha.present)
        take(self, &state->alpha, edited_channel(&edit->alpha, 0));
    take(self, &state->shininess, (float)dclamp(live_value(&edit->shininess), -1, 128));
    take(self, &state->threshold, (float)dclamp(live_value(&edit->threshold), 0, 1));
}

static void set_alpha(outfit *worn, float alpha)
{
    surface_colors *colors = &worn->colors;
    colors->ambient[3] = colors->diffuse[3] = colors->specular[3] = colors->emission[3] = alpha;
    worn->look.colors = colors;
    worn->look.blended = alpha < 1;
}

/* Replaces what an inner animation did to the colours, but for its opacity. */
static void dress_colors(const material_edit *edit, const material_state *state, outfit *worn)
{
    surface_colors *colors = &worn->colors;
    const float alpha = colors->diffuse[3];
    *colors = edit->shared_colors ? *edit->shared_colors : *worn->original;
    memcpy(colors->diffuse, worn->original->diffuse, sizeof colors->diffuse);
    colors->diffuse[3] = alpha;

    float *const targets[] = { colors->ambient, colors->diffuse, colors->specular,
                               colors->emission };
    for (int color = 0; color < COLOR_COUNT; color++)
        if (edit->colors[color].present)
            memcpy(targets[color], state->colors[color], sizeof state->colors[color]);
    if (state->shininess >= 0)
        colors->shininess = state->shininess;
    if (edit->alpha.present)
        set_alpha(worn, state->alpha);
    worn->look.colors = colors;
}

static void dress_material(const joint *self, outfit *worn)
{
    const material_edit *edit = self->animation->settings;
    const material_state *state = self->state;
    if (!state->active)
        return;
    if (edit->edits_colors)
        dress_colors(edit, state, worn);
    if (state->picture)
        worn->look.picture = state->picture;
    if (state->threshold > 0)
        worn->look.alpha_threshold = state->threshold;
}

const animation_type material_animation = {
    .name = "material",
    .fields = "property-base ambient diffuse specular emission transparency shininess "
              "shininess-prop threshold threshold-prop texture texture-prop global",
    .read = read_material,
    .update = update_material,
    .dress = dress_material,
    .state_size = sizeof(material_state),
};

/* blend */

static animation_role read_blend(animation *self, const animation_source *source)
{
    *NEW_SETTINGS(self, source, driver) =
        driver_read(source->reader, source->block, "", (span){ 0, 1 });
    return ROLE_DRESSES;
}

static void update_blend(joint *self, const scene_moment *moment)
{
    (void)moment;
    const double fade = dclamp(driver_value(self->animation->settings, self->seed), 0, 1);
    self->restyled |= fade != self->value;
    self->value = fade;
}

static void dress_blend(const joint *self, outfit *worn)
{
    set_alpha(worn, (float)(1 - self->value));
}

const animation_type blend_animation = { .name = "blend",
                                         .fields = DRIVER_FIELDS(""),
                                         .read = read_blend,
                                         .update = update_blend,
                                         .dress = dress_blend };

/* alpha-test */

static animation_role read_alpha_test(animation *self, const animation_source *source)
{
    float *threshold = NEW_SETTINGS(self, source, float);
    *threshold = (float)dclamp(read_number(source->reader, source->block, "alpha-factor", 0), 0, 1);
    return *threshold > 0 ? ROLE_DRESSES : ROLE_GROUPS;
}

static void dress_alpha_test(const joint *self, outfit *worn)
{
    worn->look.alpha_threshold = *(const float *)self->animation->settings;
}

const animation_type alpha_test_animation = { .name = "alpha-test",
                                              .fields = "alpha-factor",
                                              .read = read_alpha_test,
                                              .dress = dress_alpha_test };
