/* Draws a lamp by itself, as a volume with a light effect. */
#include "scene/lamp_set.h"

enum { SPHERE_RINGS = 8, SPHERE_SEGMENTS = 16 };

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
    PARAMETER_COUNT
};

static const char *const parameter_names[PARAMETER_COUNT] = {
    "position", "direction", "ambient",   "diffuse", "specular", "attenuation",
    "exponent", "cutoff",    "cosCutoff", "near",    "far",
};

/* Its faces lie just outside the unit sphere. */
static void build_sphere(arena *memory, lamp_volume *sphere)
{
    const double step = 180.0 / SPHERE_RINGS * RADIANS_PER_DEGREE;
    const double radius = 1 / (cos(step / 2) * cos(step / 2));
    ARRAY(vertex) vertices = { 0 };
    ARRAY(uint32_t) indices = { 0 };
    for (uint32_t ring = 0; ring <= SPHERE_RINGS; ring++) {
        const double across = ring % SPHERE_RINGS ? sin(ring * step) : 0;
        for (uint32_t segment = 0; segment < SPHERE_SEGMENTS; segment++) {
            const dvec3 outward = { across * cos(segment * step), across * sin(segment * step),
                                    cos(ring * step) };
            vertex corner = { 0 };
            dvec3_store(dvec3_scale(outward, radius), corner.position);
            dvec3_store(outward, corner.normal);
            ARRAY_PUSH(memory, &vertices, corner);

            const uint32_t a = ring * SPHERE_SEGMENTS + segment;
            const uint32_t b = ring * SPHERE_SEGMENTS + (segment + 1) % SPHERE_SEGMENTS;
            const uint32_t quad[] = { a, a + SPHERE_SEGMENTS, b + SPHERE_SEGMENTS,
                                      a, b + SPHERE_SEGMENTS, b };
            for (size_t i = 0; i < COUNT_OF(quad) && ring < SPHERE_RINGS; i++)
                ARRAY_PUSH(memory, &indices, quad[i]);
        }
    }
    sphere->data = (geometry_data){ .vertices = vertices.items,
                                    .indices = indices.items,
                                    .vertex_count = vertices.count,
                                    .index_count = indices.count };
    sphere->bounds = (dbox){ { -radius, -radius, -radius }, { radius, radius, radius } };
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
    prop_set_double(nodes[COS_CUTOFF], cos(values->cutoff_deg * RADIANS_PER_DEGREE));
    prop_set_double(nodes[NEAR], values->near_m);
    prop_set_double(nodes[FAR], values->far_m);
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

material *lamp_volume_material(lamp *light, const loader *load)
{
    lamp_state *state = light->state;
    lamp_material *made = &state->materials[light->values.kind];
    if (made->material)
        return made->material;
    effect *shading = state->own_effect ? state->own_effect
                                        : standard_effect(state->set, load, light->values.kind);
    if (!shading)
        return NULL;

    prop *parameters = prop_tree_create(load->memory);
    made->parameters = ARENA_ARRAY(load->memory, prop *, PARAMETER_COUNT);
    for (int i = 0; i < PARAMETER_COUNT; i++)
        made->parameters[i] = prop_make(parameters, parameter_names[i]);
    write_parameters(made->parameters, light, light->values.position, light->values.direction);
    made->material =
        material_create(load, &(material_desc){ .effect = shading, .parameters = parameters });
    return made->material;
}

void lamp_collect_volume(lamp *light, draw_list *list)
{
    lamp_state *state = light->state;
    const loader *load = state->set->later;
    material *shading = lamp_volume_material(light, load);
    if (!shading)
        return;

    prop *const *parameters = state->materials[light->values.kind].parameters;
    lamp_volume *volume = light->volume ? state->volume : &state->set->sphere;
    if (light->volume) {
        const lamp_values *modelled = &state->design->values;
        write_parameters(parameters, light, modelled->position,
                         dvec3_unit(dvec3_length(modelled->direction) > 0
                                        ? modelled->direction
                                        : light->values.direction));
    } else {
        const double far = light->values.far_m;
        state->volume_world = dmat4_from_axes((dvec3){ far, 0, 0 }, (dvec3){ 0, far, 0 },
                                              (dvec3){ 0, 0, far }, light->position);
        write_parameters(parameters, light, (dvec3){ 0, 0, 0 },
                         dvec3_scale(light->direction, far > 0 ? 1 / far : 0));
        if (!volume->geometry)
            build_sphere(load->memory, volume);
    }
    if (!volume->geometry)
        volume->geometry = geometry_create(load->memory, &volume->data);

    const dbox bounds = dbox_transformed(&volume->bounds, &state->volume_world);
    ARRAY_PUSH(list->memory, &list->items,
               (draw_item){ .material = shading,
                            .geometry = volume->geometry,
                            .world = &state->volume_world });
    draw_list_add_range(list, (index_range){ 0, (uint32_t)volume->data.index_count }, &bounds);
}
