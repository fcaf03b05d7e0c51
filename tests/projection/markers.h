/* Small shining balls, and where they land in a picture. */
#pragma once

#include "support/studio.h"

#define RED XYZ(1, 0, 0)
#define GREEN XYZ(0, 1, 0)
#define BLUE XYZ(0, 0, 1)

static inline finish shining(dvec3 color)
{
    return (finish){ .diffuse = color, .emission = GREY(1), .two_sided = true };
}

/* No sun, bloom or sky: only what shines is seen. The eye is at the origin, and looks north. */
static inline void open_darkness(studio *lab, const char *pipeline)
{
    studio_open(lab, pipeline);
    studio_light(lab, GREY(0), GREY(0), GREY(0));
    studio_set(lab, "rembrandt/bloom=false");
    studio_look(lab, ORIGIN, XYZ(0, 1, 0));
    studio_box(lab, ORIGIN, GREY(50), (finish){ .two_sided = true });
}

/* The centre of a primary colour's light, in pixels from the bottom left corner. */
static inline dvec3 marker_in(studio *lab, const char *buffer, dvec3 color)
{
    const chiaro_pixels picture = studio_read(lab, buffer);
    dvec3 sum = ORIGIN;
    for (int y = 0; y < picture.height; y++) {
        for (int x = 0; x < picture.width; x++) {
            const float *pixel = picture.values + 4 * ((size_t)y * picture.width + x);
            sum = dvec3_add(
                sum, dvec3_scale(XYZ(x + 0.5, y + 0.5, 1), dvec3_dot(dvec3_from(pixel), color)));
        }
    }
    assert_true(sum.z > 0.5);
    return XYZ(sum.x / sum.z, sum.y / sum.z, 0);
}

#define assert_marker(lab, buffer, color, expected) \
    assert_near(dvec3_length(dvec3_sub(marker_in(lab, buffer, color), expected)), 0, 1)

static inline size_t render_counting_views(studio *lab)
{
    studio_render(lab);
    return chiaro_get_stats(lab->engine).views_drawn;
}
