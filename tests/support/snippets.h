/* Pieces of pipelines, effects and shaders, for tests that write their own. */
#pragma once

#include "support/studio.h"

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are string literals, to be joined. */
#define TAG(name, content) "<" name ">" content "</" name ">"
#define USE(path) TAG("use", path)
#define WHEN(path) TAG("condition", TAG("property", path))

#define BUFFER(name, more) TAG("buffer", TAG("name", name) more)
#define FORMAT(name) TAG("internal-format", name)
#define ATTACH(component, buffer) \
    TAG("attachment", TAG("component", component) TAG("buffer", buffer))
#define STAGE(name, type, more) TAG("stage", TAG("name", name) TAG("type", type) more)
#define QUAD_STAGE(name, buffer, more) STAGE(name, "fullscreen", ATTACH("color0", buffer) more)
#define QUAD_PASS(name, more) TAG("pass", TAG("name", name) TAG("type", "fullscreen") more)
#define DISPLAY(more) TAG("stage", TAG("name", "display") more)

#define ONE_PASS(content) TAG("technique", TAG("pass", content))
#define UNIFORM(name, type, value) \
    TAG("uniform", TAG("name", name) TAG("type", type) TAG("value", value))
#define BUFFER_UNIT(name) TAG("texture-unit", TAG("type", "buffer") TAG("name", name))
#define QUAD_PROGRAM(shader, more) \
    TAG("program",                 \
        TAG("vertex-shader", "Shaders/fullscreen.vert") TAG("fragment-shader", shader) more)
#define ADDITIVE TAG("blend", TAG("source", "one") TAG("destination", "one"))
/* NOLINTEND(bugprone-macro-parentheses) */

/* A fullscreen pass that gives each pixel the value of a GLSL expression. */
typedef struct painting {
    const char *color;          /* a vec4, which may use `uv` and `ray` */
    const char *reads;          /* a buffer, which the shader has as `source`; or NULL */
    const char *declarations;   /* more GLSL, on line 3; or NULL */
    const char *program, *pass; /* more elements of each, or NULL */
    const char *file;           /* of the shader; NULL: a new one */
} painting;

/* Writes the shader, whose colour is on line 4, and returns the <pass>. */
const char *painting_pass(studio *lab, painting work);

/* The same as the <effect> of a stage or pass. */
#define PAINT(lab, ...)                                                     \
    arena_printf((lab)->box->memory, TAG("effect", TAG("technique", "%s")), \
                 painting_pass(lab, (painting){ .color = __VA_ARGS__ }))

/* The effect that copies a buffer. */
#define SHOW(lab, buffer) PAINT(lab, "texture(source, uv)", .reads = (buffer))

/* Writes pipelines/test.xml and opens it. */
#define OPEN_PIPELINE(lab, ...) \
    studio_open(lab, sandbox_write_xml((lab)->box, "pipelines/test.xml", __VA_ARGS__))

/* A PNG of 0xRRGGBBAA texels, the bottom row first. */
const char *write_texture(studio *lab, const char *name, int width, int height,
                          const uint32_t *texels);
#define WRITE_TEXEL(lab, name, value) write_texture(lab, name, 1, 1, (const uint32_t[]){ value })

/* Renders, and gives the middle of the picture. */
texel render_centre(studio *lab);
