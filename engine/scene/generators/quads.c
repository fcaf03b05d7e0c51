#include "scene/generators/generator.h"

#include <string.h>

void quads_clear(quad_list *list)
{
    list->vertices.count = list->colors.count = list->indices.count = 0;
    list->bounds = DBOX_EMPTY;
}

void quads_reserve(quad_list *list, size_t count, bool has_colors)
{
    ARRAY_RESERVE(list->memory, &list->vertices, 4 * count);
    ARRAY_RESERVE(list->memory, &list->indices, 6 * count);
    if (has_colors)
        ARRAY_RESERVE(list->memory, &list->colors, 4 * count);
}

void quads_add(quad_list *list, const quad *shape)
{
    static const uint32_t two_triangles[] = { 0, 1, 2, 2, 1, 3 };
    for (size_t i = 0; i < COUNT_OF(two_triangles); i++)
        ARRAY_PUSH(list->memory, &list->indices, (uint32_t)list->vertices.count + two_triangles[i]);

    const dvec3 normal = dvec3_unit(dvec3_cross(shape->across, shape->up));
    for (unsigned corner = 0; corner < 4; corner++) {
        const bool is_right = corner & 1U, is_top = corner & 2U;
        const dvec3 position =
            dvec3_add(shape->corner, dvec3_add(dvec3_scale(shape->across, is_right),
                                               dvec3_scale(shape->up, is_top)));
        vertex made = { .uv = { is_right ? shape->u1 : shape->u0,
                                is_top ? shape->v1 : shape->v0 } };
        dvec3_store(position, made.position);
        dvec3_store(normal, made.normal);
        dbox_add(&list->bounds, position);
        ARRAY_PUSH(list->memory, &list->vertices, made);
        if (shape->color) {
            struct quad_color color;
            memcpy(color.rgba, shape->color, sizeof color.rgba);
            ARRAY_PUSH(list->memory, &list->colors, color);
        }
    }
}

generated quads_result(const quad_list *list)
{
    return (generated){ .data = { .vertices = list->vertices.items,
                                  .colors =
                                      list->colors.count ? (const void *)list->colors.items : NULL,
                                  .indices = list->indices.items,
                                  .vertex_count = list->vertices.count,
                                  .index_count = list->indices.count },
                        .bounds = list->bounds };
}
