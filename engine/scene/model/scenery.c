#include "scene/model/scenery.h"

#include "base/find.h"
#include "base/path.h"
#include "scene/contents.h"
#include "scene/sun.h"

#define SCENERY_EFFECT "Effects/model-scenery"

/* The March equinox of 2000, at noon UTC. */
#define USUAL_JULIAN_DATE 2451624.0
#define USUAL_TIME "T10:00"
#define DAYS_IN_A_YEAR 365.2422

enum { CASCADE_COUNT = 4, MOST_FADES_COMPARED = 1000 };

/* The model */

typedef struct builder {
    model_reader *reader;
    scenery_site *site;
    model_node *contents;
    const model_file *file;
    effect *effect;
    map fading_groups; /* by dates, so that a material stays one batch */
} builder;

static const mesh_object *read_mesh(const model_reader *reader, const scenery *described,
                                    const scenery_model *named, const char **path)
{
    const loader *load = &reader->scratch;
    *path = find_file(load, named->name, described->path, 0);
    if (*path && !text_ends_with_nocase(*path, ".obj") && !text_ends_with_nocase(*path, ".gz"))
        diag_error(load->diags, named->at, "'%s' is not an .obj or .obj.gz file", named->name);
    else if (*path)
        return obj_file_read(load, *path, named->at, &named->options);
    else
        diag_error(load->diags, named->at, "cannot find the model '%s'%s", named->name,
                   find_hint(load, named->name, described->path));
    return NULL;
}

static model_node *group_for(builder *job, const alpha_rules *rules)
{
    if (!rules->fades)
        return job->contents;
    arena *scratch = job->reader->scratch.memory;
    void **slot =
        map_slot_bytes(scratch, &job->fading_groups, rules->fade_dates, sizeof rules->fade_dates);
    if (!*slot) {
        *slot = animation_add_fade(job->reader, job->contents, rules);
        ARRAY_PUSH(scratch, &job->site->fades, rules);
    }
    return *slot;
}

static void add_object(builder *job, const mesh_object *object)
{
    arena *scratch = job->reader->scratch.memory;
    ARRAY_EACH(faces, &object->meshes) {
        job->reader->indices_read += faces->index_count;
        dbox_merge(&job->site->bounds, &faces->bounds);
        if (faces->surface->colors.diffuse[3] <= 0)
            continue;
        model_node *node = node_add(scratch, group_for(job, &faces->surface->alpha));
        node->name = object->name;
        node->object = arena_copy(
            scratch, &(mesh_object){ object->name, .meshes = { faces, 1, 1 } }, sizeof *object);
        node->file = job->file;
        node->effect = job->effect;
    }
    ARRAY_EACH(child, &object->children)
        add_object(job, *child);
}

const scenery_site *scenery_add(model_reader *reader, model_node *contents, model_file *file,
                                src_loc named_at)
{
    const scenery *described = scenery_read(&reader->scratch, file->path, named_at);
    const mesh_object *visible =
        described ? read_mesh(reader, described, &described->visible, &file->geometry_path) : NULL;
    if (!visible)
        return NULL;
    scenery_site *site = ARENA_NEW(reader->scratch.memory, scenery_site);
    *site = (scenery_site){ described, .bounds = DBOX_EMPTY };
    if (described->ground.name && !described->has_flat_ground) {
        const char *path;
        site->ground = read_mesh(reader, described, &described->ground, &path);
        if (!site->ground)
            return NULL;
    }
    file->texture_folder = path_folder(reader->scratch.memory, file->geometry_path);
    builder job = { reader, site, contents, file,
                    .effect = reader_effect(reader, (effect_desc){ .name = SCENERY_EFFECT }) };
    add_object(&job, visible);
    return site;
}

/* The settings. What the scene leaves open is left as it is. */

static void set_number(prop *settings, const char *path, double value)
{
    if (!isnan(value))
        prop_set_double(prop_make(settings, path), value);
}

static void set_texts(prop *settings, const scenery *described)
{
    const char *const texts[][2] = {
        { "scenery/name", described->name },
        { "scenery/author", described->author },
        { "scenery/copyright", described->copyright },
        { "scenery/description", described->description },
        { "scenery/landscape", described->landscape },
        { "scenery/location/name", described->place },
        { "scenery/location/state", described->state },
        { "scenery/location/country", described->country },
        { "scenery/location/planet", described->planet },
        { "position/time-zone", described->time_zone },
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        prop_set_string(prop_make(settings, texts[i][0]), texts[i][1]);
}

static double shown_on(const scenery_site *site, double julian_date)
{
    double sum = 0;
    for (size_t i = 0; i < site->fades.count && i < MOST_FADES_COMPARED; i++)
        sum += fade_visibility(site->fades.items[i], julian_date);
    return sum;
}

/* The usual day, unless another shows more of what comes and goes. Of the days on which one such
 * material is whole, an equinox is preferred. */
static double opening_date(const scenery_site *site)
{
    double best = USUAL_JULIAN_DATE;
    for (size_t i = 0; i < site->fades.count && i < MOST_FADES_COMPARED; i++) {
        const double *dates = site->fades.items[i]->fade_dates;
        const double first = dates[1] + 1, last = dates[2] - 1;
        const double years = isfinite(first) ? ceil((first - USUAL_JULIAN_DATE) / DAYS_IN_A_YEAR)
                                             : floor((last - USUAL_JULIAN_DATE) / DAYS_IN_A_YEAR);
        const double day = dmin(round(USUAL_JULIAN_DATE + years * DAYS_IN_A_YEAR), last);
        char text[DATE_TEXT_SIZE];
        if (sun_write_date(text, day - JULIAN_DATE_OF_DAY_0) &&
            shown_on(site, day) > shown_on(site, best))
            best = day;
    }
    return best;
}

static void set_place_and_date(prop *settings, const scenery_site *site, arena *scratch)
{
    const scenery *described = site->described;
    set_number(settings, "position/latitude-deg", described->latitude_deg);
    set_number(settings, "position/longitude-deg", described->longitude_deg);
    set_number(settings, "position/altitude-m",
               described->takes_altitude_from_model
                   ? trunc(dbox_centre(&site->bounds).z + described->grid.origin.z)
                   : described->altitude);
    char date[DATE_TEXT_SIZE];
    sun_write_date(date, opening_date(site) - JULIAN_DATE_OF_DAY_0);
    prop_set_string(prop_make(settings, "rendering/sun/date"),
                    arena_printf(scratch, "%.*s" USUAL_TIME, (int)strcspn(date, "T"), date));
}

static void set_camera(prop *settings, const scenery_site *site, ground *land)
{
    const scenery *described = site->described;
    const dvec3 on_grid = { described->start_east, described->start_north, 0 };
    const dvec3 start = isnan(on_grid.x + on_grid.y) ? dbox_centre(&site->bounds)
                                                     : grid_to_world(&described->grid, on_grid);
    set_number(settings, "camera/x-m", start.x);
    set_number(settings, "camera/y-m", start.y);
    set_number(settings, "camera/z-m",
               ground_height(land, start.x, start.y, INFINITY) + described->start_eye);
    const bool is_aimed = !isnan(described->start_fov_deg);
    set_number(settings, "camera/heading-deg", described->start_azimuth_deg);
    set_number(settings, "camera/pitch-deg", is_aimed ? described->start_altitude_deg : 0);
    set_number(settings, "camera/fov-deg", views_perspective_fov(described->start_fov_deg));
    set_number(settings, "camera/near-m", described->near);
    set_number(settings, "camera/far-m", described->far);
    set_number(settings, "walk/eye-height-m", described->start_eye);
    prop_set_bool(prop_make(settings, "walk/enabled"), true);
}

static double split_weight(const scenery_site *site)
{
    const double extent = dmax(site->bounds.max.x, -site->bounds.min.y); /* east and south */
    if (site->described->shadow_split_weight >= 0)
        return site->described->shadow_split_weight;
    return extent < 100 ? 0.5 : extent < 200 ? 0.6 : extent < 400 ? 0.7 : 0.99;
}

static void set_shadows(prop *settings, const scenery_site *site)
{
    prop *shadows = prop_make(settings, "sim/rendering/shadows");
    const double diagonal = 2 * dvec3_length(dbox_half_size(&site->bounds));
    const double near = site->described->near, weight = split_weight(site);
    const double far = dmin(site->described->shadow_distance, dmax(diagonal, 2 * near));
    prop_set_bool(prop_make(shadows, far > near ? "two-sided" : "enabled"), far > near);
    for (int i = 0; i < CASCADE_COUNT && far > near; i++) {
        const double share = (i + 1.0) / CASCADE_COUNT;
        prop_set_double(prop_make_child(shadows, "cascade-far-m", i),
                        weight * near * pow(far / near, share) +
                            (1 - weight) * (near + (far - near) * share));
    }
}

prop *scenery_settle(scene *world, const model_reader *reader, const scenery_site *site)
{
    const scenery *described = site->described;
    arena *memory = reader->load.memory, *scratch = reader->scratch.memory;
    world->site = (scene_site){ described->grid,
                                path_canonical(memory, path_folder(scratch, described->path)) };
    world->site.grid.name = arena_string(memory, described->grid.name);
    world->land.outside_height = described->zero_ground_height;
    if (described->ground.name)
        ground_use_mesh(&world->land, site->ground);

    prop *settings = prop_tree_create(memory);
    set_texts(settings, described);
    set_place_and_date(settings, site, scratch);
    set_camera(settings, site, &world->land);
    set_shadows(settings, site);
    prop_set_bool(prop_make(settings, "sim/rendering/transparent/shadows"), true);
    prop_set_bool(prop_make(settings, "sim/rendering/transparent/lamps"), true);
    return settings;
}
