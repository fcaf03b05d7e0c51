/* A studio in which only lamps shine. */
#pragma once

#include "assets/image.h"
#include "support/studio.h"

#define WHITE ((finish){ .diffuse = { 1, 1, 1 } })
#define UP XYZ(0, 0, 1)
#define DOWN XYZ(0, 0, -1)
#define CASTS "<cast-shadows>true</cast-shadows>"

static inline studio *open_night(void **state, const char *pipeline)
{
    studio *lab = *state;
    studio_open(lab, pipeline);
    studio_light(lab, GREY(0), GREY(0), GREY(0));
    studio_set(lab, "lamps/shadow-map-size=1024");
    lab->width = 320;
    lab->height = 180;
    return lab;
}

/* A white lamp that does not fade. With a `direction`, it is a spot of 45 degrees. */
static inline const char *white_lamp(studio *lab, dvec3 position, dvec3 direction,
                                     const char *elements)
{
    return studio_lamp_xml(lab, (studio_lamp){ .position = position,
                                               .direction = direction,
                                               .diffuse = GREY(1),
                                               .cutoff_deg = 45,
                                               .far = 30,
                                               .elements = elements });
}

/* What such a lamp gives a white surface that faces up, at the pixel that shows the point. */
static inline double light_from(studio *lab, dvec3 position, dvec3 point)
{
    return dvec3_unit(dvec3_sub(position, studio_snap(lab, point, UP))).z;
}

#define assert_lit(lab, position, point) \
    assert_color(studio_at(lab, "picture", point), GREY(light_from(lab, position, point)), 2)
#define assert_dark(lab, point) assert_color(studio_at(lab, "picture", point), GREY(0), 0)

static inline chiaro_pixels picture_with(studio *lab, const char *assignments)
{
    studio_set(lab, "%s", assignments);
    studio_render(lab);
    return studio_snapshot(lab, "picture");
}

/* A level square, which faces up. */
static inline void add_plate(studio *lab, dvec3 centre, double half_side, finish look)
{
    studio_quad(lab, centre, XYZ(half_side, 0, 0), XYZ(0, half_side, 0), look);
}

/* Four squares of these colours, from the bottom left along the rows. */
static inline void write_quarters(studio *lab, const char *name, const dvec3 colors[4])
{
    enum { SIDE = 32 };
    uint8_t pixels[SIDE][SIDE][4];
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            const dvec3 color = dvec3_scale(colors[2 * (2 * y / SIDE) + 2 * x / SIDE], 255);
            const double channels[] = { color.x, color.y, color.z, 255 };
            for (int i = 0; i < 4; i++)
                pixels[y][x][i] = (uint8_t)channels[i];
        }
    }
    assert_true(
        image_write_png(lab->box->load.diags, sandbox_path(lab->box, name),
                        &(image){ .width = SIDE, .height = SIDE, .pixels = &pixels[0][0][0] }));
}
