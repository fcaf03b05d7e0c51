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

typedef enum light_type { POINT, SPOT, SPHERE, RECTANGLE, NO_TYPE } light_type;

static double read_amount(const model_reader *reader, const prop *block, const char *name)
{
    const double amount = read_number(reader, block, name, 0);
    const prop *field = prop_child(block, name, 0);
    if (!field)
        diag_error(reader->load.diags, block->at, "this light needs a <%s>", name);
    else if (!(amount > 0))
        diag_error(reader->load.diags, field->at, "<%s> must be more than 0", name);
    return dmax(amount, 0);
}

/* Its width is level, unless it faces straight up or down: then that runs along x. */
static void read_rectangle(const model_reader *reader, const prop *block, lamp_values *values,
                           physical_lamp *source)
{
    const dvec3 facing = dvec3_unit(values->direction);
    const dvec3 up = prop_child(block, "up", 0)  ? read_triple(reader, block, "up", "x y z")
                     : fabs(facing.z) < 1 - 1e-9 ? (dvec3){ 0, 0, 1 }
                                                 : (dvec3){ 0, 1, 0 };
    const dvec3 across = dvec3_unit(dvec3_cross(up, facing));
    if (dvec3_length(across) == 0)
        diag_error(reader->load.diags, block->at,
                   "a rectangle needs a <direction>, and an <up> that is not along it");
    source->half_width = dvec3_scale(across, read_amount(reader, block, "width-m") / 2);
    source->half_height_m = read_amount(reader, block, "height-m") / 2;
    values->cutoff_deg = 90;
}

static void read_physical(const model_reader *reader, const prop *block, light_type type,
                          lamp_values *values)
{
    physical_lamp source = { .inner_cutoff_deg = read_number(reader, block, "inner-cutoff", 0) };
    double area = 1;
    if (type == SPHERE) {
        source.radius_m = read_amount(reader, block, "radius-m");
        area = M_PI * source.radius_m * source.radius_m;
    } else if (type == RECTANGLE) {
        read_rectangle(reader, block, values, &source);
        area = 4 * dvec3_length(source.half_width) * source.half_height_m;
    }
    const dvec3 color = prop_child(block, "color", 0)
                            ? read_triple(reader, block, "color", "r g b a")
                            : (dvec3){ 1, 1, 1 };
    source.candela = area * read_amount(reader, block, type >= SPHERE ? "luminance" : "candela");
    lamp_make_physical(values, color, source);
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
    static const keyword types[] = { { "point", POINT },
                                     { "spot", SPOT },
                                     { "sphere", SPHERE },
                                     { "rectangle", RECTANGLE },
                                     { 0 } };
    model_reader *reader = source->reader;
    arena *memory = reader->load.memory;
    const prop *block = source->block, *type_field = prop_child(block, "light-type", 0);
    const light_type type =
        type_field ? field_keyword(reader->load.diags, type_field, types, NO_TYPE) : POINT;
    if (type == NO_TYPE)
        return ROLE_REMOVES;

    lamp_design *design = NEW_SETTINGS(self, source, lamp_design);
    design->name = arena_string(memory, prop_get_string(block, "name", ""));
    design->values =
        read_values(reader, block, type == SPOT || type == RECTANGLE ? LAMP_SPOT : LAMP_POINT);
    if (type >= SPHERE || prop_child(block, "candela", 0) || prop_child(block, "luminance", 0))
        read_physical(reader, block, type, &design->values);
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
              "near-m far-m dim-factor effect cast-shadows priority mask beam "
              "color candela luminance inner-cutoff radius-m width-m height-m up",
    .read = read_light,
    .update = update_select,
};
