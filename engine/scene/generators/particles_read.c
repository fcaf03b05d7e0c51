#include "base/find.h"
#include "props/fields.h"
#include "scene/generators/particles.h"

static const double pi = 180 * RADIANS_PER_DEGREE;

/* A <value>, or else a live one as animations have. */
static driver read_amount(const model_reader *reader, const prop *block, const char *path,
                          double fallback)
{
    const prop *field = prop_find(block, path);
    reader_check(reader, field, DRIVER_FIELDS("") "value spread");
    driver amount = driver_read(reader, field, "", UNLIMITED);
    const bool is_bare = field && !field->children.count;
    amount.fixed_input = read_number(reader, field, is_bare ? "." : "value", fallback);
    return amount;
}

static span read_angles(const model_reader *reader, const prop *block, const char *low,
                        const char *high)
{
    return (span){ read_number(reader, block, low, 0) * RADIANS_PER_DEGREE,
                   read_number(reader, block, high, 0) * RADIANS_PER_DEGREE };
}

static unsigned read_choice(const model_reader *reader, const prop *block, const char *path,
                            const char *usual, const char *other)
{
    const keyword words[] = { { usual, 0 }, { other, 1 }, { 0 } };
    return field_keyword(reader->lint, prop_find(block, path), words, 0);
}

static void read_placer(particle_system *system, const model_reader *reader, const prop *placer)
{
    static const keyword kinds[] = { { "point", PLACER_POINT },
                                     { "sector", PLACER_SECTOR },
                                     { "segments", PLACER_SEGMENTS },
                                     { 0 } };
    reader_check(reader, placer,
                 "type radius-min-m radius-max-m phi-min-deg phi-max-deg segments vertex");
    system->placer =
        field_keyword(reader->lint, prop_child(placer, "type", 0), kinds, PLACER_POINT);
    system->sector_radius = (span){ read_number(reader, placer, "radius-min-m", 0),
                                    read_number(reader, placer, "radius-max-m", 1) };
    system->sector_angle = prop_child(placer, "phi-max-deg", 0)
                               ? read_angles(reader, placer, "phi-min-deg", "phi-max-deg")
                               : (span){ 0, 2 * pi };

    const prop *segments = prop_child(placer, "segments", 0);
    const prop_list corners =
        prop_children_named(reader->scratch.memory, segments ? segments : placer, "vertex");
    ARRAY_EACH(corner, &corners) {
        const dvec3 at = read_vector(reader, *corner, ".", "-m");
        if (system->corners.count)
            system->path_length += dvec3_length(dvec3_sub(at, *ARRAY_LAST(&system->corners)));
        ARRAY_PUSH(reader->load.memory, &system->corners, at);
    }
}

static void read_shooter(particle_system *system, const model_reader *reader, const prop *shooter)
{
    reader_check(reader, shooter,
                 "theta-min-deg theta-max-deg phi-min-deg phi-max-deg speed-mps rotation-speed");
    system->theta = read_angles(reader, shooter, "theta-min-deg", "theta-max-deg");
    system->phi = read_angles(reader, shooter, "phi-min-deg", "phi-max-deg");
    system->spin = read_angles(reader, prop_child(shooter, "rotation-speed", 0), "z-min-deg-sec",
                               "z-max-deg-sec");
    system->speed = read_amount(reader, shooter, "speed-mps", 0);
    system->speed_spread = read_number(reader, shooter, "speed-mps/spread", 0);
}

static void read_stage(driver *channels, const model_reader *reader, const prop *stage)
{
    static const char *const paths[PARTICLE_CHANNELS] = { "color/red", "color/green", "color/blue",
                                                          "color/alpha", "size" };
    reader_check(reader, stage, "color size");
    for (int i = 0; i < PARTICLE_CHANNELS; i++)
        channels[i] = read_amount(reader, stage, paths[i], 1);
}

/* A particle is a ball, which the fluid buoys up and slows down. */
static void read_physics(particle_system *system, const model_reader *reader, const prop *block)
{
    const prop *program = prop_child(block, "program", 0);
    if (!program)
        return;
    reader_check(reader, program, "fluid gravity wind");
    const bool in_water = read_choice(reader, program, "fluid", "air", "water");
    const double density = in_water ? 1000 : 1.29, viscosity = in_water ? 1e-3 : 1.8e-5;
    const double radius = dmax(read_number(reader, block, "particle/radius-m", 0.1), 0);
    const double mass = dmax(read_number(reader, block, "particle/mass-kg", 0.1), 1e-9);
    const double area = pi * radius * radius;
    system->linear_drag = 6 * pi * viscosity * radius / mass;
    system->square_drag = 0.2 * density * area / mass;
    if (prop_get_bool(program, "gravity", true))
        system->down = 9.81 * (1 - density * area * radius * 4 / 3 / mass);
    if (prop_get_bool(program, "wind", true)) {
        system->wind_heading = prop_bind(reader->properties, "/environment/wind-from-heading-deg",
                                         (src_loc){ 0 }, reader->lint);
        system->wind_speed = prop_bind(reader->properties, "/environment/wind-speed-kt",
                                       (src_loc){ 0 }, reader->lint);
    }
}

static material *read_look(particle_system *system, model_reader *reader, const prop *block,
                           const model_file *file)
{
    material_desc desc = { .effect =
                               reader_effect(reader, (effect_desc){ .name = "Effects/particles",
                                                                    .named_at = block->at }),
                           .surface = &system->base.surface,
                           .parameters = prop_tree_create(reader->load.memory) };
    if (!desc.effect)
        return NULL;
    prop_set_bool(prop_make(desc.parameters, "lighting"), prop_get_bool(block, "lighting", false));
    prop_set_string(prop_make(desc.parameters, "blend-destination"),
                    prop_get_bool(block, "emissive", true) ? "one" : "one-minus-src-alpha");

    const prop *picture = prop_child(block, "texture", 0);
    const char *name = prop_string(picture);
    if (name[0]) {
        const char *path = find_in_folder(&reader->scratch, file->texture_folder, name, 0);
        desc.maps[MAP_COLOR] = path ? path : find_file(&reader->scratch, name, file->path, 0);
        if (!desc.maps[MAP_COLOR])
            diag_warning(reader->load.diags, picture->at, "cannot find the texture '%s'%s", name,
                         find_hint(&reader->scratch, name, file->path));
    }
    return material_create(&reader->load, &desc);
}

const generator *particles_read(model_reader *reader, const prop *block, const model_file *file)
{
    static const keyword attachments[] = {
        { "world", false }, { "global", false }, { "local", true }, { 0 }
    };
    reader_check(reader, block,
                 "name type offsets condition texture attach emissive lighting align placer "
                 "shooter counter particle program");
    particle_system *system = ARENA_NEW(reader->load.memory, particle_system);
    *system = (particle_system){
        .base = { .surface = GENERATED_SURFACE,
                  .start = particles_start,
                  .update = particles_update },
        .condition = read_condition(reader, block),
        .is_local = field_keyword(reader->lint, prop_child(block, "attach", 0), attachments, false),
        .emitter_count = reader->emitter_count,
        .is_billboard = !read_choice(reader, block, "align", "billboard", "fixed"),
        .rate = read_amount(reader, block, "counter/particles-per-sec", 1),
        .life = read_amount(reader, block, "particle/life-sec", 1),
    };
    read_placer(system, reader, prop_child(block, "placer", 0));
    read_shooter(system, reader, prop_child(block, "shooter", 0));
    reader_check(reader, prop_child(block, "particle", 0), "start end life-sec radius-m mass-kg");
    read_stage(system->first, reader, prop_find(block, "particle/start"));
    read_stage(system->last, reader, prop_find(block, "particle/end"));
    read_physics(system, reader, block);
    system->base.material = read_look(system, reader, block, file);
    return system->base.material ? &system->base : NULL;
}
