/* Where each camera of a group stands, and what it sees. */
#include "views/group_desc.h"

#include "pipeline/pipeline.h"

/* A screen shows what lies behind it at this field of view, and zooms with any other. */
#define UNZOOMED_FOV_DEG 55.0
#define USUAL_EYE_DISTANCE 0.4 /* in widths of the screen */

/* A parallel view is seen from so far that nothing is off by more than this many pixels, */
#define PARALLAX_PX 0.125
/* but from no more than this many pixels away, or floats would be too coarse for depth. */
#define FARTHEST_EYE_PX 0x1p21

static double measure(extent length, double whole)
{
    return length.pixels + length.share * whole;
}

/* Edges are rounded, not sizes, so that viewports that touch leave no gap. */
static void measure_side(extent start, extent length, int whole, int *first, int *count)
{
    const double from = dclamp(measure(start, whole), -BUFFER_SIDE_LIMIT, BUFFER_SIDE_LIMIT);
    *first = (int)round(from);
    *count = (int)dclamp(round(from + measure(length, whole)) - *first, 1, BUFFER_SIDE_LIMIT);
}

static pixel_area area_of(const camera_desc *lens, const outlet_desc *outlet, int width, int height)
{
    pixel_area area;
    measure_side(lens->x, lens->width, outlet->width ? outlet->width : width, &area.x, &area.width);
    measure_side(lens->y, lens->height, outlet->height ? outlet->height : height, &area.y,
                 &area.height);
    return area;
}

static dvec3 screen_size(const camera_desc *lens, pixel_area area)
{
    return (dvec3){ lens->screen_width > 0 ? lens->screen_width : area.width,
                    lens->screen_height > 0 ? lens->screen_height : area.height, 0 };
}

static void follow_main(const camera_desc *lens, pixel_area area, view *seen)
{
    if (lens->fov_deg > 0)
        seen->tan_y = tan(dmin(lens->fov_deg, 179.999) / 2 * RADIANS_PER_DEGREE);
    seen->tan_x = seen->tan_y * ((double)area.width / area.height);
    seen->centre_x = lens->shear_x * seen->tan_x;
    seen->centre_y = lens->shear_y * seen->tan_y;
    if (lens->convergence > 0) {
        seen->centre_x -= dmat4_column(&lens->placement, 3).x / lens->convergence;
        seen->centre_y -= dmat4_column(&lens->placement, 3).y / lens->convergence;
    }
}

static void look_through_screen(const camera_desc *lens, dvec3 size, view *seen)
{
    const double distance =
        lens->eye_distance > 0 ? lens->eye_distance : USUAL_EYE_DISTANCE * size.x;
    const double scale = seen->tan_y / tan(UNZOOMED_FOV_DEG / 2 * RADIANS_PER_DEGREE) / distance;
    seen->tan_x = scale * size.x / 2;
    seen->tan_y = scale * size.y / 2;
    seen->centre_x = -scale * lens->x_offset;
    seen->centre_y = -scale * lens->y_offset;
}

static dvec3 place_on(dvec3 size, screen_point point)
{
    return (dvec3){ measure(point.x, size.x), measure(point.y, size.y), 0 };
}

/* Scales and shifts the frustum until its two points look where the parent's two do. */
static void adjoin(const camera_desc *lens, dvec3 size, const view *parent, dvec3 parent_size,
                   view *seen)
{
    const dmat4 to_eye = dmat4_inverse(&seen->to_world);
    const dmat4 from_parent = dmat4_mul(&to_eye, &parent->to_world);
    dvec3 rays[2], places[2];
    for (int i = 0; i < 2; i++) {
        const dvec3 there = place_on(parent_size, lens->on_parent[i]);
        const dvec3 ray =
            dmat4_direction(&from_parent, view_ray(parent, 2 * there.x / parent_size.x,
                                                   2 * there.y / parent_size.y));
        rays[i] = dvec3_scale(ray, 1 / dmax(-ray.z, 1e-3));
        places[i] = place_on(size, lens->on_self[i]);
        /* Along a shared edge the two screens measure alike. */
        places[i].x = lens->side_y ? there.x : places[i].x;
        places[i].y = lens->side_x ? there.y : places[i].y;
    }
    const double scale = dmax(hypot(rays[0].x - rays[1].x, rays[0].y - rays[1].y), 1e-9) /
                         dvec3_length(dvec3_sub(places[0], places[1]));
    seen->tan_x = scale * size.x / 2;
    seen->tan_y = scale * size.y / 2;
    seen->centre_x = (rays[0].x + rays[1].x - scale * (places[0].x + places[1].x)) / 2;
    seen->centre_y = (rays[0].y + rays[1].y - scale * (places[0].y + places[1].y)) / 2;
}

/* Turns a box into a narrow frustum, which is as wide as the box halfway through the scene. */
static void step_back(pixel_area area, const dbox *bounds, view *seen)
{
    const view_slice held = view_parallel_depths(seen, 1, bounds);
    const double middle = (held.near + held.far) / 2;
    const double pixel = 2 * dmax(seen->tan_x / area.width, seen->tan_y / area.height);
    const double side_px = dmax(area.width, area.height);
    const double depth = dmax(held.far - held.near, side_px * pixel);
    const double distance = dmin(side_px / 2 * depth / 2 / PARALLAX_PX, FARTHEST_EYE_PX * pixel);
    const double back = distance - middle;
    const dmat4 shift = dmat4_translation((dvec3){ seen->centre_x, seen->centre_y, back });
    const double near = dmax(seen->near + back, distance / 2);
    *seen = (view){ .to_world = dmat4_mul(&seen->to_world, &shift),
                    .near = near,
                    .far = seen->far + back,
                    .tan_x = seen->tan_x / distance,
                    .tan_y = seen->tan_y / distance,
                    .setback = dclamp(back, near / 2, near) };
}

void group_desc_pose(const group_desc *group, const view *main_view, const dbox *bounds, int width,
                     int height, camera_pose *poses)
{
    for (size_t i = 0; i < group->camera_count; i++) {
        const camera_desc *lens = &group->cameras[i];
        const pixel_area area = area_of(lens, &group->outlets[lens->outlet], width, height);
        const bool is_fixed = lens->kind == FRUSTUM_FIXED || lens->kind == FRUSTUM_PARALLEL;
        view seen = is_fixed ? lens->fixed : *main_view;
        if (!is_fixed) {
            seen.near = group->near > 0 ? group->near : seen.near;
            seen.far = dmax(group->far > 0 ? group->far : seen.far, seen.near * (1 + 1e-9));
        }
        seen.to_world =
            lens->is_absolute ? lens->placement : dmat4_mul(&main_view->to_world, &lens->placement);
        if (lens->kind == FRUSTUM_AS_MAIN)
            follow_main(lens, area, &seen);
        else if (lens->kind == FRUSTUM_THROUGH_SCREEN)
            look_through_screen(lens, screen_size(lens, area), &seen);
        else if (lens->kind == FRUSTUM_PARALLEL)
            step_back(area, bounds, &seen);
        else if (lens->kind == FRUSTUM_ADJOINING)
            adjoin(lens, screen_size(lens, area), &poses[lens->parent].view,
                   screen_size(&group->cameras[lens->parent], poses[lens->parent].area), &seen);
        poses[i] = (camera_pose){ area, view_completed(seen) };
    }
}
