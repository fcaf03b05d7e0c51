#include "assets/scenery3d.h"

#include "assets/ini.h"
#include "base/find.h"
#include "base/path.h"
#include "base/text.h"

#define INI_NAME "scenery3d.ini"

/* No place on a planet is farther from a grid's origin. */
static const double largest_length = 1e9;

static const char *text_at(const ini_file *ini, const char *section, const char *key,
                           const char *fallback)
{
    return ini_text(ini_find(ini, section, key), fallback);
}

static double within(const ini_file *ini, const ini_entry *entry, double value, double least,
                     double most)
{
    if (entry && (value < least || value > most))
        ini_refuse(ini, entry, arena_printf(ini->memory, "a value from %g to %g", least, most));
    return value;
}

static double number_at(const ini_file *ini, const char *section, const char *key, double fallback)
{
    const ini_entry *entry = ini_find(ini, section, key);
    return within(ini, entry, ini_number(ini, entry, fallback), -largest_length, largest_length);
}

static double angle_at(const ini_file *ini, const char *section, const char *key, double most)
{
    const ini_entry *entry = ini_find(ini, section, key);
    return within(ini, entry, ini_angle(ini, entry, NAN), -most, most);
}

/* [location] and [coord] */

static void read_location(scenery *out, const ini_file *ini)
{
    out->place = text_at(ini, "location", "name", out->name);
    out->planet = text_at(ini, "location", "planetName", "Earth");
    out->country = text_at(ini, "location", "country", "");
    out->state = text_at(ini, "location", "state", "");
    out->time_zone = text_at(ini, "location", "timezone", "LMST");
    out->latitude_deg = angle_at(ini, "location", "latitude", 90);
    out->longitude_deg = angle_at(ini, "location", "longitude", 360);
    out->takes_altitude_from_model =
        text_equal(text_at(ini, "location", "altitude", ""), "from_model");
    out->altitude =
        out->takes_altitude_from_model ? NAN : number_at(ini, "location", "altitude", NAN);
    if (!text_equal_nocase(out->planet, "Earth"))
        diag_warning(ini->diags, ini_find(ini, "location", "planetName")->at,
                     "the sun is placed as on Earth, not as on %s", out->planet);
}

/* The middle of the place's zone, with the wider zones of Norway and Svalbard. */
static double utm_meridian(double latitude, double longitude)
{
    longitude = remainder(longitude, 360);
    if (latitude >= 56 && latitude < 64 && longitude >= 3 && longitude < 12)
        return 9;
    if (latitude >= 72 && longitude >= 0 && longitude < 42)
        return longitude < 9 ? 3 : 15 + 12 * floor((longitude - 9) / 12);
    return 6 * floor(longitude / 6) + 3;
}

static double read_convergence(const scenery *site, const ini_file *ini)
{
    const ini_entry *entry = ini_find(ini, "coord", "convergence_angle");
    const double sine = sin(site->latitude_deg * RADIANS_PER_DEGREE);
    const bool is_utm = text_equal(ini_text(entry, ""), "from_utm");
    if (!is_utm && !text_equal(ini_text(entry, ""), "from_grid"))
        return ini_angle(ini, entry, 0);

    const double meridian = is_utm ? utm_meridian(site->latitude_deg, site->longitude_deg)
                                   : angle_at(ini, "coord", "grid_meridian", 360);
    const double east = remainder(site->longitude_deg - meridian, 360);
    const double angle =
        is_utm ? atan(tan(east * RADIANS_PER_DEGREE) * sine) / RADIANS_PER_DEGREE : east * sine;
    if (isnan(angle))
        diag_warning(ini->diags, entry->at,
                     "%s needs latitude and longitude in [location]%s; the angle is taken as 0",
                     entry->value, is_utm ? "" : ", and grid_meridian");
    return isnan(angle) ? 0 : angle;
}

static void read_coordinates(scenery *out, const ini_file *ini)
{
    out->grid = (survey_grid){
        .name = text_at(ini, "coord", "grid_name", "Unspecified Coordinate Frame"),
        .origin = { number_at(ini, "coord", "orig_E", 0), number_at(ini, "coord", "orig_N", 0),
                    number_at(ini, "coord", "orig_H", 0) },
        .convergence_deg = read_convergence(out, ini),
    };
    out->zero_ground_height = number_at(ini, "coord", "zero_ground_height", NAN);
    out->start_east = number_at(ini, "coord", "start_E", NAN);
    out->start_north = number_at(ini, "coord", "start_N", NAN);
    out->start_eye = number_at(ini, "coord", "start_Eye", 1.65);

    double direction[3];
    const bool is_aimed =
        views_read_direction(ini, ini_find(ini, "coord", "start_az_alt_fov"), direction);
    out->start_azimuth_deg = is_aimed ? direction[0] : NAN;
    out->start_altitude_deg = is_aimed ? direction[1] : NAN;
    out->start_fov_deg = is_aimed ? direction[2] : NAN;
}

/* [model] and [general] */

static dmat4 read_axis_order(const ini_file *ini)
{
    /* Each order's rows: which of the file's axes, counted from 1, and with which sign. */
    static const struct {
        const char *name;
        int rows[3];
    } orders[] = { { "XYZ", { 1, 2, 3 } }, { "XZY", { 1, -3, 2 } }, { "YXZ", { 2, 1, 3 } },
                   { "YZX", { 2, 3, 1 } }, { "ZXY", { 3, 1, 2 } },  { "ZYX", { 3, 2, 1 } } };
    const ini_entry *entry = ini_find(ini, "model", "obj_order");
    for (size_t i = 0; entry && i < COUNT_OF(orders); i++) {
        if (!text_equal_nocase(entry->value, orders[i].name))
            continue;
        dmat4 matrix = { .m[3][3] = 1 };
        for (int row = 0; row < 3; row++) {
            const int axis = orders[i].rows[row];
            matrix.m[(axis < 0 ? -axis : axis) - 1][row] = axis < 0 ? -1 : 1;
        }
        return matrix;
    }
    if (entry)
        diag_warning(ini->diags, entry->at,
                     "obj_order is '%.60s', which is no order of X, Y and Z; XYZ is used",
                     entry->value);
    return DMAT4_IDENTITY;
}

static dmat4 read_grid_transform(const ini_file *ini)
{
    const ini_entry *entry = ini_find(ini, "model", "obj2grid_trafo");
    double numbers[16];
    dmat4 matrix = DMAT4_IDENTITY;
    if (!ini_numbers(ini, entry, numbers, COUNT_OF(numbers)))
        return matrix;
    if (numbers[3] != 0 || numbers[7] != 0 || numbers[11] != 0)
        diag_warning(ini->diags, entry->at,
                     "obj2grid_trafo is read by columns: numbers 13 to 15 translate, and numbers "
                     "4, 8 and 12 are not used");
    for (int column = 0; column < 4; column++)
        for (int row = 0; row < 3; row++)
            matrix.m[column][row] = numbers[4 * column + row];
    if (!isnormal(dmat4_determinant(&matrix)))
        ini_refuse(ini, entry, "a matrix that has an inverse");
    return matrix;
}

static scenery_model read_model(const ini_file *ini, const char *key, mesh_options options)
{
    const ini_entry *entry = ini_find(ini, "model", key);
    options.drops_normals = ini_flag(
        ini, ini_find(ini, "general", arena_printf(ini->memory, "%s_generate_normals", key)),
        false);
    return entry ? (scenery_model){ entry->value, entry->at, options } : (scenery_model){ 0 };
}

static void read_models(scenery *out, const ini_file *ini)
{
    const dmat4 order = read_axis_order(ini), to_grid = read_grid_transform(ini);
    const dmat4 to_north = dmat4_rotation((dvec3){ 0, 0, 1 }, -out->grid.convergence_deg);
    const dmat4 to_model = dmat4_mul(&to_grid, &order), to_world = dmat4_mul(&to_north, &to_model);
    const ini_entry *threshold = ini_find(ini, "general", "transparency_threshold");
    const mesh_options options = {
        .to_world = arena_copy(ini->memory, &to_world, sizeof to_world),
        .is_scenery = true,
        .cut_out_below = (float)within(ini, threshold, ini_number(ini, threshold, 0.5), 0, 1),
    };
    out->visible = read_model(ini, "scenery", options);
    out->ground = read_model(ini, "ground", options);
    out->ground.options.skips_materials = true;
    out->has_flat_ground = out->ground.name && text_equal(out->ground.name, "NULL");
    if (!out->visible.name)
        diag_error(ini->diags, ((src_loc){ ini->path, 0 }),
                   "there is no model to show: [model] needs a line scenery=FILE.obj");
}

static void read_distances(scenery *out, const ini_file *ini)
{
    out->near = number_at(ini, "model", "camNearZ", 0.3);
    out->far = number_at(ini, "model", "camFarZ", 10000);
    const ini_entry *near = ini_find(ini, "model", "camNearZ");
    const ini_entry *far = ini_find(ini, "model", "camFarZ");
    if (out->near <= 0 || out->far <= out->near)
        ini_refuse(ini, out->near <= 0 || !far ? near : far, "0 < camNearZ < camFarZ to hold");
    out->shadow_distance = dmin(number_at(ini, "model", "shadowDistance", out->far), out->far);
    out->shadow_split_weight = dmin(number_at(ini, "model", "shadowSplitWeight", -1), 1);
}

static const char *read_description(const loader *load, const ini_file *ini)
{
    const char *path =
        find_in_folder(load, path_folder(load->memory, ini->path), "description.en.utf8", 0);
    const file_bytes text = path ? file_read_text(load, path, (src_loc){ 0 }) : (file_bytes){ 0 };
    return text.data ? text_trimmed(load->memory, text.data, text.size)
                     : text_at(ini, "model", "description", "No description");
}

bool scenery_is_named_by(const char *path)
{
    return text_ends_with_nocase(path, ".ini") || path_is_folder(path);
}

const scenery *scenery_read(const loader *load, const char *path, src_loc named_at)
{
    const size_t errors_before = load->diags->error_count;
    const char *file = path_is_folder(path) ? find_in_folder(load, path, INI_NAME, 0) : path;
    if (!file) {
        diag_error(load->diags, ((src_loc){ path, 0 }), "this folder holds no " INI_NAME);
        return NULL;
    }
    const ini_file *ini = ini_read(load, file, named_at);
    if (!ini)
        return NULL;
    scenery *out = ARENA_NEW(load->memory, scenery);
    *out = (scenery){ .path = ini->path,
                      .name = text_at(ini, "model", "name", ""),
                      .author = text_at(ini, "model", "author", ""),
                      .copyright = text_at(ini, "model", "copyright", ""),
                      .description = read_description(load, ini),
                      .landscape = text_at(ini, "model", "landscape", "") };
    read_location(out, ini);
    read_coordinates(out, ini);
    read_models(out, ini);
    read_distances(out, ini);
    return load->diags->error_count == errors_before ? out : NULL;
}
