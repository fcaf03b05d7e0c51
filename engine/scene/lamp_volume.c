/* Draws a lamp by itself, as a volume with a light effect. */
#include "scene/lamp_set.h"

enum { SPHERE_BANDS = 8, SEGMENTS = 16 };

/* In degrees. A wider cone would cover more of the screen than a sphere does. */
#define WIDEST_CONE 55.0

enum {
    POSITION,
    DIRECTION,
    AMBIENT,
    DIFFUSE,
    SPECULAR,
    ATTENUATION,
    EXPONENT,
    CUTOFF,
    COS_CUTOFF,
    NEAR,
    FAR,
    BRIGHTNESS,
    BEAM,
    EXTRAS,
    PARAMETER_COUNT
};

static const char *const parameter_names[PARAMETER_COUNT] = {
    "position", "direction", "ambient", "diffuse", "specular",   "attenuation", "exponent",
    "cutoff",   "cosCutoff", "near",    "far",     "brightness", "beam",        "extras",
};

/* A ring of a shape that is turned about z. */
typedef struct ring {
    double radius, z;
} ring;

/* The rings run from the top down. The sides lie just outside the circles. */
static void build_shape(arena *memory, const ring *rings, uint32_t count, lamp_volume *shape)
{
    const double step = 2 * M_PI / SEGMENTS;
    ARRAY(vertex) vertices = { 0 };
    ARRAY(uint32_t) indices = { 0 };
    shape->bounds = DBOX_EMPTY;
    for (uint32_t row = 0; row < count; row++) {
        const double radius = rings[row].radius / cos(step / 2);
        for (uint32_t segment = 0; segment < SEGMENTS; segment++) {
            const dvec3 point = { radius * cos(segment * step), radius * sin(segment * step),
                                  rings[row].z };
            vertex corner = { 0 };
            dvec3_store(point, corner.position);
            dvec3_store(dvec3_unit(point), corner.normal);
            ARRAY_PUSH(memory, &vertices, corner);
            dbox_add(&shape->bounds, point);

            const uint32_t a = row * SEGMENTS + segment;
            const uint32_t b = row * SEGMENTS + (segment + 1) % SEGMENTS;
            const uint32_t quad[] = { a, a + SEGMENTS, b + SEGMENTS, a, b + SEGMENTS, b };
            for (size_t i = 0; i < COUNT_OF(quad) && row + 1 < count; i++)
                ARRAY_PUSH(memory, &indices, quad[i]);
        }
    }
    shape->data = (geometry_data){ .vertices = vertices.items,
                                   .indices = indices.items,
                                   .vertex_count = vertices.count,
                                   .index_count = indices.count };
    shape->geometry = geometry_create(memory, &shape->data);
}

static lamp_volume *unit_sphere(lamp_set *set)
{
    if (set->sphere.geometry)
        return &set->sphere;
    const double step = M_PI / SPHERE_BANDS, radius = 1 / cos(step / 2);
    ring rings[SPHERE_BANDS + 1];
    for (int i = 0; i <= SPHERE_BANDS; i++)
        rings[i] = (ring){ i % SPHERE_BANDS ? radius * sin(i * step) : 0, radius * cos(i * step) };
    build_shape(set->later->memory, rings, COUNT_OF(rings), &set->sphere);
    return &set->sphere;
}

/* Its apex is the origin, and it points down z. */
static lamp_volume *unit_cone(lamp_set *set)
{
    static const ring rings[] = { { 0, 0 }, { 1, -1 }, { 0, -1 } };
    if (!set->cone.geometry)
        build_shape(set->later->memory, rings, COUNT_OF(rings), &set->cone);
    return &set->cone;
}

static void set_four(prop *node, dvec3 xyz, double w)
{
    prop_set_vector(node, (const double[]){ xyz.x, xyz.y, xyz.z, w }, 4);
}

/* The position and direction are in the space of what is drawn. */
static void write_parameters(prop *const *nodes, const lamp *light, dvec3 position, dvec3 direction)
{
    const lamp_values *values = &light->values;
    const dvec3 falloff = values->attenuation;
    set_four(nodes[POSITION], position, 1);
    set_four(nodes[DIRECTION], direction, 0);
    set_four(nodes[AMBIENT], dvec3_scale(values->ambient, light->brightness), 1);
    set_four(nodes[DIFFUSE], dvec3_scale(values->diffuse, light->brightness), 1);
    set_four(nodes[SPECULAR], dvec3_scale(values->specular, light->brightness), 1);
    prop_set_vector(nodes[ATTENUATION], (const double[]){ falloff.x, falloff.y, falloff.z }, 3);
    prop_set_double(nodes[EXPONENT], values->exponent);
    prop_set_double(nodes[CUTOFF], values->cutoff_deg);
    prop_set_double(nodes[COS_CUTOFF],
                    values->kind == LAMP_SPOT ? cos(values->cutoff_deg * RADIANS_PER_DEGREE) : -2);
    prop_set_double(nodes[NEAR], values->near_m);
    prop_set_double(nodes[FAR], values->far_m);
    prop_set_double(nodes[BRIGHTNESS], light->brightness);
    prop_set_double(nodes[BEAM], values->beam);
    prop_set_double(nodes[EXTRAS], light->extras);
}

static effect *standard_effect(lamp_set *set, const loader *load, lamp_kind kind)
{
    if (!set->tried_effects[kind])
        set->effects[kind] =
            effect_acquire(load, &(effect_desc){ .name = kind == LAMP_SPOT ? "Effects/light-spot"
                                                                           : "Effects/light-point",
                                                 .properties = set->properties,
                                                 .for_model = true });
    set->tried_effects[kind] = true;
    return set->effects[kind];
}

lamp_material lamp_material_create(const loader *load, effect *shading)
{
    prop *tree = prop_tree_create(load->memory);
    prop **parameters = ARENA_ARRAY(load->memory, prop *, PARAMETER_COUNT);
    for (int i = 0; i < PARAMETER_COUNT; i++)
        parameters[i] = prop_make(tree, parameter_names[i]);
    write_parameters(parameters, &(lamp){ 0 }, (dvec3){ 0, 0, 0 }, (dvec3){ 0, 0, -1 });
    return (lamp_material){
        material_create(load, &(material_desc){ .effect = shading, .parameters = tree }), parameters
    };
}

material *lamp_volume_material(lamp *light, const loader *load)
{
    lamp_state *state = light->state;
    lamp_material *made = &state->materials[light->values.kind];
    if (made->material)
        return made->material;
    effect *shading = state->own_effect ? state->own_effect
                                        : standard_effect(state->set, load, light->values.kind);
    if (shading)
        *made = lamp_material_create(load, shading);
    return made->material;
}

static lamp_volume *wrap_reach(const lamp *light, const lamp_material *shading, dmat4 *world)
{
    const double far = light->values.far_m, cutoff = light->values.cutoff_deg;
    const bool is_aimed = dvec3_length(light->direction) > 0;
    const bool is_cone =
        light->values.kind == LAMP_SPOT && is_aimed && cutoff > 0 && cutoff <= WIDEST_CONE;
    const double width = is_cone ? far * tan(cutoff * RADIANS_PER_DEGREE) : far;
    const dmat4 to_lamp = dmat4_look(
        light->position, is_aimed ? light->direction : (dvec3){ 0, 0, -1 }, (dvec3){ 0, 1, 0 });
    const dmat4 place = dmat4_inverse(&to_lamp), size = dmat4_scaling((dvec3){ width, width, far });
    *world = dmat4_mul(&place, &size);
    write_parameters(shading->parameters, light, (dvec3){ 0, 0, 0 },
                     (dvec3){ 0, 0, is_aimed && far > 0 ? -1 / far : 0 });
    return is_cone ? unit_cone(light->state->set) : unit_sphere(light->state->set);
}

geometry *lamp_wrap_reach(const lamp *light, const lamp_material *shading, dmat4 *world)
{
    return wrap_reach(light, shading, world)->geometry;
}

static lamp_volume *modelled_volume(const lamp *light, const lamp_material *shading)
{
    const lamp_state *state = light->state;
    const lamp_values *modelled = &state->design->values;
    const bool is_aimed = dvec3_length(modelled->direction) > 0;
    write_parameters(shading->parameters, light, modelled->position,
                     dvec3_unit(is_aimed ? modelled->direction : light->values.direction));
    if (!state->volume->geometry)
        state->volume->geometry = geometry_create(state->set->later->memory, &state->volume->data);
    return state->volume;
}

void lamp_collect_volume(lamp *light, draw_list *list)
{
    lamp_state *state = light->state;
    if (!lamp_volume_material(light, state->set->later))
        return;
    const lamp_material *shading = &state->materials[light->values.kind];
    const lamp_volume *volume = light->volume ? modelled_volume(light, shading)
                                              : wrap_reach(light, shading, &state->volume_world);
    const dbox bounds = dbox_transformed(&volume->bounds, &state->volume_world);
    ARRAY_PUSH(list->memory, &list->items,
               (draw_item){ .material = shading->material,
                            .geometry = volume->geometry,
                            .world = &state->volume_world });
    draw_list_add_range(list, (index_range){ 0, (uint32_t)volume->data.index_count }, &bounds);
}
