#include "support/snippets.h"

#include "assets/image.h"
#include "base/path.h"

static const char *or_empty(const char *text)
{
    return text ? text : "";
}

const char *painting_pass(studio *lab, painting work)
{
    arena *memory = lab->box->memory;
    const char *file = work.file;
    for (int number = 0; !file; number++) {
        const char *name = arena_printf(memory, "painting-%d.frag", number);
        file = path_is_file(sandbox_path(lab->box, name)) ? NULL : name;
    }
    sandbox_write(lab->box, file,
                  "#version 450 core\n"
                  "in vec2 uv; in vec3 ray; out vec4 color; %s\n"
                  "%s\n"
                  "void main() { color = %s; }\n",
                  work.reads ? "layout(binding = 0) uniform sampler2D source;" : "",
                  or_empty(work.declarations), work.color);
    return arena_printf(memory, TAG("pass", "%s" QUAD_PROGRAM("%s", "%s") "%s"),
                        work.reads ? arena_printf(memory, BUFFER_UNIT("%s"), work.reads) : "", file,
                        or_empty(work.program), or_empty(work.pass));
}

const char *write_texture(studio *lab, const char *name, int width, int height,
                          const uint32_t *texels)
{
    const int count = width * height;
    const image picture = { .width = width,
                            .height = height,
                            .pixels = arena_alloc(lab->box->memory, (size_t)count, 4),
                            .translucent = true };
    for (int i = 0; i < 4 * count; i++)
        picture.pixels[i] = (uint8_t)(texels[i / 4] >> (24 - 8 * (i % 4)));
    const char *path = sandbox_path(lab->box, name);
    assert_true(image_write_png(lab->box->load.diags, path, &picture));
    return path;
}

texel render_centre(studio *lab)
{
    studio_render(lab);
    return studio_pixel(lab, "picture", lab->width / 2, lab->height / 2);
}
