/* The light animation. It makes a lamp of each object that it names, or one with no volume. */
#include "base/find.h"
#include "props/fields.h"
#include "scene/lamp_set.h"

static dvec3 read_triple(const model_reader *reader, const prop *block, const char *name,
                         const char *known)
{
    const prop *field = prop_child(block, name, 0);
    reader_check(reader, field, known);
    double values[3];
    for (size_t i = 0; i < 3; i++)
        values[i] = read_number(reader, field, (char[]){ known[2 * i], '\0' }, 0);
    return (dvec3){ values[0], values[1], values[2] };
}

static lamp_values read_values(const model_reader *reader, const prop *block, lamp_kind kind)
{
    lamp_values values = { .kind = kind,
                           .position = read_triple(reader, block, "position", "x y z"),
                           .direction = read_triple(reader, block, "direction", "x y z"),
                           .ambient = read_triple(reader, block, "ambient", "r g b a"),
                           .diffuse = read_triple(reader, block, "diffuse", "r g b a"),
                           .specular = read_triple(reader, block, "specular", "r g b a"),
                           .attenuation = read_triple(reader, block, "attenuation", "c l q"),
                           .exponent = read_number(reader, block, "exponent", 0),
                           .cutoff_deg = read_number(reader, block, "cutoff", 0),
                           .near_m = read_number(reader, block, "near-m", 0),
                           .far_m = read_number(reader, block, "far-m", 0),
                           .intensity = 1,
                           .casts_shadows = field_flag(reader->load.diags,
                                                       prop_child(block, "cast-shadows", 0), false),
                           .priority = read_number(reader, block, "priority", 0),
                           .beam = read_number(reader, block, "beam", 0) };
    if (dvec3_length(values.attenuation) == 0)
        values.attenuation.x = 1; /* where FlightGear divides by zero */
    return values;
}

static texture *read_mask(const model_reader *reader, const prop *field, const char *folder)
{
    const loader *load = &reader->load;
    const char *name = prop_string(field);
    if (!name[0])
        return NULL;
    const char *path = find_in_folder(load, folder, name, 0);
    if (!path)
        path = find_file(load, name, field->at.file, 0);
    if (!path)
        diag_warning(load->diags, field->at, "cannot find the mask '%s'%s", name,
                     find_hint(load, name, field->at.file));
    return path ? texture_acquire(load, path, field->at) : NULL;
}

static void warn_if_dark(const model_reader *reader, const lamp_design *design, src_loc at)
{
    const lamp_values *values = &design->values;
    const bool is_spot = values->kind == LAMP_SPOT;
    const char *missing = values->far_m <= 0                                ? "<far-m>"
                          : is_spot && values->cutoff_deg <= 0              ? "<cutoff>"
                          : is_spot && dvec3_length(values->direction) == 0 ? "<direction>"
                                                                            : NULL;
    if (missing && !design->effect)
        diag_warning(reader->load.diags, at, "this light lights nothing: its %s is missing or zero",
                     missing);
}

static animation_role read_light(animation *self, const animation_source *source)
{
    enum { NO_KIND = 100 };
    static const keyword kinds[] = { { "point", LAMP_POINT }, { "spot", LAMP_SPOT }, { 0 } };
    model_reader *reader = source->reader;
    arena *memory = reader->load.memory;
    const prop *block = source->block, *kind_field = prop_child(block, "light-type", 0);
    const unsigned kind =
        kind_field ? field_keyword(reader->load.diags, kind_field, kinds, NO_KIND) : LAMP_POINT;
    if (kind == NO_KIND)
        return ROLE_REMOVES;

    lamp_design *design = NEW_SETTINGS(self, source, lamp_design);
    design->name = arena_string(memory, prop_get_string(block, "name", ""));
    design->values = read_values(reader, block, kind);
    design->values.mask =
        read_mask(reader, prop_child(block, "mask", 0), self->file->texture_folder);
    const prop *dimming = prop_child(block, "dim-factor", 0);
    if (dimming) {
        reader_check(reader, dimming, DRIVER_FIELDS(""));
        const driver dimmer = driver_read(reader, dimming, "", (span){ 0, 1 });
        design->dimmer = arena_copy(memory, &dimmer, sizeof dimmer);
    }
    const prop *own_effect = prop_child(block, "effect", 0);
    if (own_effect)
        design->effect =
            reader_effect(reader, (effect_desc){ .block = own_effect,
                                                 .named_at = own_effect->at,
                                                 .texture_folder = self->file->texture_folder });
    warn_if_dark(reader, design, self->at);

    if (!source->names_objects)
        source->targets->items[0] = node_add(reader->scratch.memory, source->contents);
    ARRAY_EACH(target, source->targets)
        (*target)->lamp = design;
    return self->condition ? ROLE_GATES : ROLE_GROUPS;
}

const animation_type light_animation = {
    .name = "light",
    .fields = "light-type position direction ambient diffuse specular attenuation exponent cutoff "
              "near-m far-m dim-factor effect cast-shadows priority mask beam",
    .read = read_light,
    .update = update_select,
};
