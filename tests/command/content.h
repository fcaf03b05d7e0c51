/* Files that the command's tests draw. */
#pragma once

#include "support/command.h"

/* box.obj: 12 triangles, reaching 3 m east and west of the origin, 1 m north and south, and 2 m up
 * and down. */
static inline void write_box(sandbox *box)
{
    sandbox_write(box, "box.obj",
                  "v -3 -2 -1\nv 3 -2 -1\nv 3 2 -1\nv -3 2 -1\n"
                  "v -3 -2 1\nv 3 -2 1\nv 3 2 1\nv -3 2 1\n"
                  "f 5 6 7 8\nf 4 3 2 1\nf 2 3 7 6\nf 1 5 8 4\nf 4 8 7 3\nf 1 2 6 5\n");
}

/* The box from 10 m south, small and cheap. */
#define BOX_VIEW \
    "box.obj", "--size=64x48", "--eye=0,-10,0", "--look-at=0,0,0", "--prop:shadows/map-size=64"

/* A shader that paints the GLSL vec3 `colour`, which is on line 3. */
static inline const char *paint_shader(sandbox *box, const char *colour)
{
    return arena_printf(box->memory,
                        "#version 450\nout vec4 paint;\nvoid main() { paint = vec4(%s, 1); }\n",
                        colour);
}

/* paint.xml: a pipeline whose only stage runs paint.frag. */
static inline void write_paint_pipeline(sandbox *box, const char *stage_name, const char *colour)
{
    sandbox_write_xml(box, "paint.xml",
                      "<stage><name>%s</name><type>display</type><effect>paint</effect></stage>",
                      stage_name);
    sandbox_write_xml(box, "paint.eff",
                      "<technique><pass><program>"
                      "<vertex-shader>Shaders/fullscreen.vert</vertex-shader>"
                      "<fragment-shader>paint.frag</fragment-shader>"
                      "</program></pass></technique>");
    sandbox_write(box, "paint.frag", "%s", paint_shader(box, colour));
}

enum { RED = 0xff0000, GREEN = 0x00ff00, BLUE = 0x0000ff };

/* Of the top right pixel, away from any message. */
static inline int corner_colour(image picture)
{
    const uint8_t *pixel =
        picture.pixels + 4 * ((size_t)picture.width * (size_t)picture.height - 1);
    return pixel[0] << 16 | pixel[1] << 8 | pixel[2];
}
