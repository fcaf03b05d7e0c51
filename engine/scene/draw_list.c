#include "scene/draw_list.h"

bool frustum_touches_box(const frustum *volume, const dbox *box)
{
    if (dbox_is_empty(box))
        return false;
    for (int i = 0; i < volume->count; i++) {
        const dvec3 normal = volume->planes[i].normal;
        const dvec3 innermost = { normal.x < 0 ? box->min.x : box->max.x,
                                  normal.y < 0 ? box->min.y : box->max.y,
                                  normal.z < 0 ? box->min.z : box->max.z };
        if (dplane_distance(volume->planes[i], innermost) < 0)
            return false;
    }
    return true;
}

bool frustum_touches_sphere(const frustum *volume, dvec3 centre, double radius)
{
    for (int i = 0; i < volume->count; i++)
        if (dplane_distance(volume->planes[i], centre) <
            -radius * dvec3_length(volume->planes[i].normal))
            return false;
    return true;
}

void draw_list_add_range(draw_list *list, index_range range, const dbox *bounds)
{
    draw_item *item = ARRAY_LAST(&list->items);
    if (item->range_count++ == 0) {
        item->first_range = (uint32_t)list->ranges.count;
        item->bounds = DBOX_EMPTY;
    }
    dbox_merge(&item->bounds, bounds);
    ARRAY_PUSH(list->memory, &list->ranges, range);
    ARRAY_PUSH(list->memory, &list->range_bounds, *bounds);
}
