/* Reads a camera group. */
#include "views/group_desc.h"

#include "base/text.h"
#include "pipeline/pipeline.h"
#include "props/fields.h"

#include <stdlib.h>

#define CAMERA_ELEMENTS                                                                         \
    "name window texture viewport channels pipeline view heading-deg projection fov-deg "       \
    "shear-x shear-y convergence-m physical-dimensions perspective frustum master-perspective " \
    "right-of-perspective left-of-perspective above-perspective below-perspective "             \
    "reference-points-perspective ortho panoramic-spherical"
#define USUAL_DEPTH 20000.0

typedef struct group_reader {
    group_desc *group;
    arena *memory;
    diag_sink *diags;
    bool has_picture; /* a camera draws to it */
} group_reader;

static const camera_desc whole_picture = {
    .name = "",
    .width.share = 1,
    .height.share = 1,
    .channels = ALL_CHANNELS,
    .placement = { { { 1, 0, 0, 0 }, { 0, 1, 0, 0 }, { 0, 0, 1, 0 }, { 0, 0, 0, 1 } } },
};

static const prop *child(const prop *node, const char *name)
{
    return prop_child(node, name, 0);
}

/* The child, which may be absent, after checking its own. */
static const prop *block(const group_reader *reader, const prop *node, const char *name,
                         const char *known)
{
    const prop *found = child(node, name);
    if (found)
        fields_check(reader->diags, DIAG_ERROR, found, known);
    return found;
}

static double number(const group_reader *reader, const prop *node, const char *name,
                     double fallback)
{
    return field_number(reader->diags, child(node, name), fallback);
}

static double within(const group_reader *reader, const prop *node, const char *name,
                     double fallback, double most)
{
    const double value = number(reader, node, name, fallback);
    if (!child(node, name) || (value > 0 && value <= most))
        return value;
    diag_error(reader->diags, child(node, name)->at,
               "<%s> is %g, but must be above 0 and at most %g", name, value, most);
    return fallback;
}

static double positive(const group_reader *reader, const prop *node, const char *name,
                       double fallback)
{
    return within(reader, node, name, fallback, 1e30);
}

/* An element with nothing in it counts as true. */
static bool flag(const group_reader *reader, const prop *node, const char *name)
{
    const prop *found = child(node, name);
    return found && (!*prop_string(found) || field_flag(reader->diags, found, false));
}

static const char *text(const group_reader *reader, const prop *node, const char *name)
{
    return arena_string(reader->memory, prop_string(child(node, name)));
}

/* Windows and textures */

static size_t read_outlet(const group_reader *reader, const prop *node, bool is_texture)
{
    group_desc *group = reader->group;
    fields_check(reader->diags, DIAG_ERROR, node,
                 is_texture ? "name width height"
                            : "name width height x y screen fullscreen host-name display gui");
    const char *name = text(reader, node, "name");
    if (is_texture && !*name)
        field_required(reader->diags, node, "name");
    for (size_t i = 0; *name && i < group->outlet_count; i++) {
        if (!text_equal(group->outlets[i].name, name))
            continue;
        if (group->outlets[i].is_texture != is_texture)
            diag_error(reader->diags, node->at, "'%s' names both a window and a texture", name);
        return i;
    }
    if (group->outlet_count == OUTLET_LIMIT) {
        diag_error(reader->diags, node->at, "more than %d windows and textures", OUTLET_LIMIT - 1);
        return 0;
    }
    group->outlets[group->outlet_count] = (outlet_desc){
        .name = *name ? name : arena_printf(reader->memory, "window-%zu", group->outlet_count),
        .is_texture = is_texture,
        .width = (int)within(reader, node, "width", 0, BUFFER_SIDE_LIMIT),
        .height = (int)within(reader, node, "height", 0, BUFFER_SIDE_LIMIT),
        .x = (int)dclamp(number(reader, node, "x", 0), -1e6, 1e6),
        .y = (int)dclamp(number(reader, node, "y", 0), -1e6, 1e6),
        .screen = (int)dclamp(number(reader, node, "screen", 0), 0, 1e3),
        .is_placed = child(node, "x") || child(node, "y"),
        .is_fullscreen = flag(reader, node, "fullscreen"),
    };
    return group->outlet_count++;
}

/* The picture stands for the window of the first camera that draws to one. */
static size_t choose_outlet(group_reader *reader, const prop *node)
{
    group_desc *group = reader->group;
    if (child(node, "texture"))
        return read_outlet(reader, child(node, "texture"), true);
    const prop *window = child(node, "window");
    const size_t index = window ? read_outlet(reader, window, false) : 0;
    if (reader->has_picture)
        return index;
    reader->has_picture = true;
    group->outlets[0] = group->outlets[index];
    group->outlets[0].width = group->outlets[0].height = 0;
    return 0;
}

static extent read_extent(const group_reader *reader, const prop *node, const char *name,
                          extent fallback)
{
    const prop *given = child(node, name);
    char *end = NULL;
    const double percent = strtod(prop_string(given), &end);
    if (end != prop_string(given) && text_equal(end, "%") && isfinite(percent))
        return (extent){ .share = percent / 100 };
    return given ? (extent){ .pixels = field_number(reader->diags, given, 1) } : fallback;
}

static void read_viewport(const group_reader *reader, const prop *node, camera_desc *lens)
{
    static const keyword colors[] = { { "all", ALL_CHANNELS },
                                      { "red", CHANNEL_RED },
                                      { "green", CHANNEL_GREEN },
                                      { "blue", CHANNEL_BLUE },
                                      { "cyan", CHANNEL_GREEN | CHANNEL_BLUE },
                                      { "magenta", CHANNEL_RED | CHANNEL_BLUE },
                                      { "yellow", CHANNEL_RED | CHANNEL_GREEN },
                                      { NULL, 0 } };
    lens->channels = field_keyword(reader->diags, child(node, "channels"), colors, ALL_CHANNELS);
    const prop *area = block(reader, node, "viewport", "x y width height");
    lens->x = read_extent(reader, area, "x", lens->x);
    lens->y = read_extent(reader, area, "y", lens->y);
    lens->width = read_extent(reader, area, "width", lens->width);
    lens->height = read_extent(reader, area, "height", lens->height);
    if (lens->width.pixels + lens->width.share <= 0 ||
        lens->height.pixels + lens->height.share <= 0)
        diag_error(reader->diags, area->at, "a viewport's width and height must be above 0");
}

/* Where it stands */

static dvec3 read_point(const group_reader *reader, const prop *node)
{
    return (dvec3){ number(reader, node, "x", 0), number(reader, node, "y", 0),
                    number(reader, node, "z", 0) };
}

static void turn(dmat4 *placement, dvec3 axis, double degrees)
{
    const dmat4 rotation = dmat4_rotation(axis, degrees);
    *placement = dmat4_mul(placement, &rotation);
}

static void read_view(const group_reader *reader, const prop *node, camera_desc *lens)
{
    const prop *given =
        block(reader, node, "view", "x y z heading-deg pitch-deg roll-deg absolute look-at");
    if (!given) {
        turn(&lens->placement, (dvec3){ 0, 1, 0 }, -number(reader, node, "heading-deg", 0));
        return;
    }
    lens->is_absolute = flag(reader, given, "absolute");
    const dvec3 eye = read_point(reader, given);
    lens->placement = dmat4_translation(eye);
    const prop *aim = block(reader, given, "look-at", "x y z");
    if (aim) {
        const dvec3 way = dvec3_sub(read_point(reader, aim), eye);
        if (!lens->is_absolute)
            diag_error(reader->diags, aim->at, "<look-at> needs an <absolute> view");
        turn(&lens->placement, (dvec3){ 0, 0, -1 }, atan2(way.x, way.y) / RADIANS_PER_DEGREE);
        turn(&lens->placement, (dvec3){ 1, 0, 0 },
             90 + atan2(way.z, hypot(way.x, way.y)) / RADIANS_PER_DEGREE);
    }
    turn(&lens->placement, (dvec3){ 0, 1, 0 }, number(reader, given, "heading-deg", 0));
    turn(&lens->placement, (dvec3){ 1, 0, 0 }, number(reader, given, "pitch-deg", 0));
    turn(&lens->placement, (dvec3){ 0, 0, 1 }, number(reader, given, "roll-deg", 0));
}

/* Its frustum */

static view planes_from(const group_reader *reader, const prop *node, double near)
{
    const view planes = { .near = near, .far = number(reader, node, "far", near + USUAL_DEPTH) };
    if (!(planes.far > near))
        diag_error(reader->diags, node->at, "<far> must be beyond <near>");
    return planes;
}

static view read_planes(const group_reader *reader, const prop *node)
{
    if (!field_required(reader->diags, node, "near"))
        return (view){ .near = 1 };
    return planes_from(reader, node, positive(reader, node, "near", 1));
}

static void read_perspective(const group_reader *reader, const prop *node, camera_desc *lens)
{
    view *seen = &lens->fixed;
    *seen = read_planes(reader, node);
    seen->tan_y = tan(within(reader, node, "fovy-deg", 55, 179.999) / 2 * RADIANS_PER_DEGREE);
    seen->tan_x = seen->tan_y * positive(reader, node, "aspect-ratio", 1);
    seen->centre_x = number(reader, node, "offset-x", 0) / seen->near;
    seen->centre_y = number(reader, node, "offset-y", 0) / seen->near;
}

static void read_sides(const group_reader *reader, const prop *node, double depth, view *seen)
{
    const double left = number(reader, node, "left", 0) / depth;
    const double bottom = number(reader, node, "bottom", 0) / depth;
    seen->tan_x = (number(reader, node, "right", 0) / depth - left) / 2;
    seen->tan_y = (number(reader, node, "top", 0) / depth - bottom) / 2;
    seen->centre_x = left + seen->tan_x;
    seen->centre_y = bottom + seen->tan_y;
    if (!(seen->tan_x > 0 && seen->tan_y > 0))
        diag_error(reader->diags, node->at, "<%s> needs left < right and bottom < top", node->name);
}

static void read_frustum(const group_reader *reader, const prop *node, camera_desc *lens)
{
    lens->fixed = read_planes(reader, node);
    read_sides(reader, node, lens->fixed.near, &lens->fixed);
}

static void read_ortho(const group_reader *reader, const prop *node, camera_desc *lens)
{
    lens->fixed = planes_from(reader, node, number(reader, node, "near", 0));
    read_sides(reader, node, 1, &lens->fixed);
}

static void read_globe(const group_reader *reader, const prop *node, camera_desc *lens)
{
    lens->collar = number(reader, node, "collar", 0.45) / positive(reader, node, "radius", 1);
    if (!(lens->collar >= 0 && lens->collar <= 1))
        diag_error(reader->diags, node->at, "<collar> must lie between 0 and <radius>");
    const char *name = field_required(reader->diags, node, "texture");
    for (size_t i = 0; name && i < reader->group->camera_count; i++) {
        lens->panorama = reader->group->cameras[i].outlet;
        const outlet_desc *outlet = &reader->group->outlets[lens->panorama];
        if (outlet->is_texture && text_equal(outlet->name, name))
            return;
    }
    if (name)
        diag_error(reader->diags, node->at, "no camera before this one draws to a texture '%s'",
                   name);
}

static void read_master(const group_reader *reader, const prop *node, camera_desc *lens)
{
    lens->eye_distance = positive(reader, node, "eye-distance", 0);
    lens->x_offset = number(reader, node, "x-offset", 0);
    lens->y_offset = number(reader, node, "y-offset", 0);
}

static const camera_desc *read_parent(const group_reader *reader, const prop *node,
                                      camera_desc *lens)
{
    const char *name = field_required(reader->diags, node, "parent-camera");
    for (lens->parent = 0; name && lens->parent < reader->group->camera_count; lens->parent++) {
        const camera_desc *parent = &reader->group->cameras[lens->parent];
        if (!text_equal(parent->name, name))
            continue;
        if (parent->kind == FRUSTUM_PARALLEL || parent->kind == FRUSTUM_NONE)
            diag_error(reader->diags, node->at, "the parent camera '%s' has no perspective", name);
        return parent;
    }
    if (name)
        diag_error(reader->diags, node->at, "no camera before this one is named '%s'", name);
    return &whole_picture;
}

/* One end of the outer edge of a bezel. */
static screen_point edge_point(const camera_desc *lens, int side_x, int side_y, int end)
{
    const extent along = { .share = end ? 0.5 : -0.5 };
    if (side_x)
        return (screen_point){ { side_x > 0 ? lens->bezel_right : -lens->bezel_left, side_x / 2.0 },
                               along };
    return (screen_point){ along,
                           { side_y > 0 ? lens->bezel_top : -lens->bezel_bottom, side_y / 2.0 } };
}

static void read_neighbour(const group_reader *reader, const prop *node, camera_desc *lens)
{
    const camera_desc *parent = read_parent(reader, node, lens);
    for (int end = 0; end < 2; end++) {
        lens->on_parent[end] = edge_point(parent, lens->side_x, lens->side_y, end);
        lens->on_self[end] = edge_point(lens, -lens->side_x, -lens->side_y, end);
    }
}

static screen_point read_screen_point(const group_reader *reader, const prop *node,
                                      const char *screen, int index)
{
    const prop *given = prop_child(block(reader, node, screen, "point"), "point", index);
    if (given)
        fields_check(reader->diags, DIAG_ERROR, given, "x y");
    else
        diag_error(reader->diags, node->at, "<%s> needs two different <point>s in <%s>", node->name,
                   screen);
    const dvec3 point = read_point(reader, given);
    return (screen_point){ .x.pixels = point.x, .y.pixels = point.y };
}

static void read_reference_points(const group_reader *reader, const prop *node, camera_desc *lens)
{
    read_parent(reader, node, lens);
    for (int i = 0; i < 2; i++) {
        lens->on_parent[i] = read_screen_point(reader, node, "parent", i);
        lens->on_self[i] = read_screen_point(reader, node, "this", i);
    }
    const screen_point *own = lens->on_self;
    if (prop_find(node, "this/point[1]") && own[0].x.pixels == own[1].x.pixels &&
        own[0].y.pixels == own[1].y.pixels)
        diag_error(reader->diags, node->at, "<%s> needs two different <point>s", node->name);
}

static const struct frustum_type {
    const char *name, *elements;
    void (*read)(const group_reader *reader, const prop *node, camera_desc *lens);
    frustum_kind kind;
    int side_x, side_y;
} frustum_types[] = {
    { "perspective", "fovy-deg aspect-ratio near far offset-x offset-y", read_perspective,
      FRUSTUM_FIXED, 0, 0 },
    { "frustum", "left right bottom top near far", read_frustum, FRUSTUM_FIXED, 0, 0 },
    { "ortho", "left right bottom top near far", read_ortho, FRUSTUM_PARALLEL, 0, 0 },
    { "panoramic-spherical", "texture radius collar", read_globe, FRUSTUM_NONE, 0, 0 },
    { "master-perspective", "eye-distance x-offset y-offset", read_master, FRUSTUM_THROUGH_SCREEN,
      0, 0 },
    { "right-of-perspective", "parent-camera", read_neighbour, FRUSTUM_ADJOINING, 1, 0 },
    { "left-of-perspective", "parent-camera", read_neighbour, FRUSTUM_ADJOINING, -1, 0 },
    { "above-perspective", "parent-camera", read_neighbour, FRUSTUM_ADJOINING, 0, 1 },
    { "below-perspective", "parent-camera", read_neighbour, FRUSTUM_ADJOINING, 0, -1 },
    { "reference-points-perspective", "parent-camera parent this", read_reference_points,
      FRUSTUM_ADJOINING, 0, 0 },
};

static void read_screen(const group_reader *reader, const prop *node, camera_desc *lens)
{
    const prop *screen = block(reader, node, "physical-dimensions", "width height bezel");
    const prop *bezel = block(reader, screen, "bezel", "left right bottom top");
    lens->screen_width = positive(reader, screen, "width", 0);
    lens->screen_height = positive(reader, screen, "height", 0);
    lens->bezel_left = number(reader, bezel, "left", 0);
    lens->bezel_right = number(reader, bezel, "right", 0);
    lens->bezel_bottom = number(reader, bezel, "bottom", 0);
    lens->bezel_top = number(reader, bezel, "top", 0);
}

static void read_optics(const group_reader *reader, const prop *node, camera_desc *lens)
{
    lens->projection = child(node, "projection");
    lens->fov_deg = within(reader, node, "fov-deg", 0, 360);
    lens->shear_x = number(reader, node, "shear-x", 0);
    lens->shear_y = number(reader, node, "shear-y", 0);
    lens->convergence = positive(reader, node, "convergence-m", 0);
    read_screen(reader, node, lens);
    for (const struct frustum_type *type = frustum_types;
         type < frustum_types + COUNT_OF(frustum_types); type++) {
        const prop *given = block(reader, node, type->name, type->elements);
        if (!given)
            continue;
        if (lens->kind != FRUSTUM_AS_MAIN || lens->projection || lens->fov_deg > 0)
            diag_error(reader->diags, given->at,
                       "<%s> leaves no room for another frustum, a <projection> or a <fov-deg>",
                       type->name);
        lens->kind = type->kind;
        lens->side_x = type->side_x;
        lens->side_y = type->side_y;
        type->read(reader, given, lens);
    }
}

/* The group */

static void read_camera(group_reader *reader, const prop *node)
{
    fields_check(reader->diags, DIAG_ERROR, node, CAMERA_ELEMENTS);
    camera_desc lens = whole_picture;
    lens.name = text(reader, node, "name");
    lens.at = node->at;
    lens.pipeline = child(node, "pipeline") ? text(reader, node, "pipeline") : NULL;
    lens.outlet = choose_outlet(reader, node);
    read_viewport(reader, node, &lens);
    read_view(reader, node, &lens);
    read_optics(reader, node, &lens);
    reader->group->cameras[reader->group->camera_count++] = lens;
}

static void read_group(group_reader *reader, const prop *node)
{
    group_desc *group = reader->group;
    fields_check(reader->diags, DIAG_ERROR, node, "znear zfar near-field window camera gui");
    group->near = positive(reader, node, "znear", 0);
    group->far = positive(reader, node, "zfar", 0);
    if (group->far > 0 && group->far <= group->near)
        diag_error(reader->diags, child(node, "zfar")->at, "<zfar> must be beyond <znear>");
    const prop_list windows = prop_children_named(reader->memory, node, "window");
    ARRAY_EACH(window, &windows)
        read_outlet(reader, *window, false);
    const prop_list cameras = prop_children_named(reader->memory, node, "camera");
    if (cameras.count > CAMERA_LIMIT)
        diag_error(reader->diags, cameras.items[CAMERA_LIMIT]->at, "more than %d cameras",
                   CAMERA_LIMIT);
    for (size_t i = 0; i < cameras.count && i < CAMERA_LIMIT; i++)
        read_camera(reader, cameras.items[i]);
}

static void start(group_desc *group)
{
    group->near = group->far = 0;
    group->outlets[0] = (outlet_desc){ .name = "" };
    group->outlet_count = 1;
    group->camera_count = 0;
}

void group_desc_read(group_desc *group, arena *memory, const prop *node, diag_sink *diags)
{
    group_reader reader = { group, memory, diags, false };
    const size_t errors_before = diags->error_count;
    start(group);
    if (node)
        read_group(&reader, node);
    if (diags->error_count > errors_before)
        start(group);
    if (!reader.has_picture || !group->camera_count)
        group->cameras[group->camera_count++] = whole_picture;
}
