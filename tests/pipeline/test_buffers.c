/* Formats, wrapping, sizes, and buffers that keep, have mipmaps or hold a stencil. */
#include "gpu/format.h"
#include "support/snippets.h"

#define KEEP TAG("keep", "true")
#define SIZE(width, height) TAG("width", width) TAG("height", height)

static double tolerance_of(const pixel_format *format)
{
    if (format->kind == FORMAT_FIXED)
        return strstr(format->name, "16") ? 1.0 / 65535 : strchr(format->name, '8') ? 0.002 : 0.001;
    return strstr(format->name, "32") ? 1e-6 : strstr(format->name, "16") ? 0.002 : 0.04;
}

static void every_colour_format_holds_what_it_should(void **state)
{
    studio *lab = *state;
    const double written[] = { 0.123456, 2.5, 0.654321, 1.0 / 3 };
    const char *fill = PAINT(lab, "vec4(0.123456, 2.5, 0.654321, 1.0 / 3.0)");
    text_builder xml = { .memory = lab->box->memory };
    for (const pixel_format *format = pixel_formats; !format_has_depth(format); format++)
        text_appendf(&xml, BUFFER("%s", FORMAT("%s")) QUAD_STAGE("fill", "%s", "%s"), format->name,
                     format->name, format->name, fill);
    OPEN_PIPELINE(lab, "%s" DISPLAY("%s"), text_of(&xml), fill);
    for (const pixel_format *format = pixel_formats; !format_has_depth(format); format++)
        studio_keep(lab, format->name);
    studio_render(lab);
    for (const pixel_format *format = pixel_formats; !format_has_depth(format); format++) {
        const chiaro_pixels pixels = studio_read(lab, format->name);
        assert_int_equal(pixels.channels, format->channels);
        for (int i = 0; i < format->channels; i++)
            assert_near(pixels.values[i],
                        format->kind == FORMAT_FIXED ? dmin(written[i], 1) : written[i],
                        tolerance_of(format));
    }
}

static void every_depth_format_holds_the_scene(void **state)
{
    studio *lab = *state;
    const char *show = PAINT(lab, "texture(source, uv).rrrr", .reads = "depth");
    text_builder xml = { .memory = lab->box->memory };
    for (const pixel_format *format = pixel_formats; format->name; format++)
        if (format_has_depth(format))
            text_appendf(&xml,
                         BUFFER("depth", FORMAT("%s") TAG("condition",
                                                          TAG("equals", TAG("property", "/format")
                                                                            TAG("value", "%s")))),
                         format->name, format->name);
    OPEN_PIPELINE(lab, "%s" STAGE("scene", "geometry", ATTACH("depth", "depth")) DISPLAY("%s"),
                  text_of(&xml), show);
    studio_floor(lab, 20, (finish){ 0 });
    studio_load(lab, "%s", "");
    studio_look(lab, XYZ(0, -1e-6, 2), ORIGIN);
    studio_set(lab, "/camera/near-m=1 /camera/far-m=5");
    for (const pixel_format *format = pixel_formats; format->name; format++) {
        if (!format_has_depth(format))
            continue;
        studio_set(lab, "/format=%s", format->name);
        assert_color(render_centre(lab), GREY(5.0 * (2 - 1) / (2 * (5 - 1))), 1);
        assert_string_equal(chiaro_get_stats(lab->engine).buffers->format, format->name);
    }
}

static void wrapping_and_filtering_follow_the_buffer(void **state)
{
    static const struct {
        const char *elements;
        dvec3 values; /* of a ramp of four texels, at u = 1.125, 0.3125 and -0.375 */
    } cases[] = {
        { "", { 0, 0.3125, 0 } },
        { TAG("wrap-mode", "clamp-to-border"), { 0, 0.3125, 0 } },
        { TAG("wrap-mode", "clamp"), { 0.875, 0.3125, 0.125 } },
        { TAG("wrap-mode", "clamp-to-edge") TAG("filter", "nearest"), { 0.875, 0.375, 0.125 } },
        { TAG("wrap-mode", "repeat"), { 0.125, 0.3125, 0.625 } },
        { TAG("wrap-mode", "10497") FORMAT("0x805B"), { 0.125, 0.3125, 0.625 } },
        { TAG("wrap-mode", "mirror"), { 0.875, 0.3125, 0.375 } },
    };
    studio *lab = *state;
    const char *ramp = PAINT(lab, "uv.xxxx");
    const char *probe = PAINT(lab, "vec4(at(1.125), at(0.3125), at(-0.375), 1)", .reads = "ramp",
                              .declarations = "#define at(u) texture(source, vec2(u, 0.5)).r");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        OPEN_PIPELINE(
            lab, BUFFER("ramp", SIZE("4", "4") "%s") QUAD_STAGE("ramp", "ramp", "%s") DISPLAY("%s"),
            cases[i].elements, ramp, probe);
        assert_color(render_centre(lab), cases[i].values, 1.5);
    }
}

static void expect_size(studio *lab, const char *buffer, int width, int height)
{
    assert_int_equal(studio_read(lab, buffer).width, width);
    assert_int_equal(studio_read(lab, buffer).height, height);
}

static void sizes_follow_the_screen_and_properties(void **state)
{
    studio *lab = *state;
    OPEN_PIPELINE(lab,
                  BUFFER("third", TAG("scale-factor", "0.334")) BUFFER("row", TAG("height", "3"))
                      BUFFER("bound", SIZE(TAG("property", "/side"), "screen")) DISPLAY("%s"),
                  PAINT(lab, "vec4(1)"));
    studio_keep(lab, "third");
    studio_keep(lab, "row");
    studio_keep(lab, "bound");
    studio_render(lab);
    expect_size(lab, "third", 53, 30);
    expect_size(lab, "row", 160, 3);
    expect_size(lab, "bound", 160, 90);

    lab->width = lab->height = 1;
    studio_set(lab, "/side=7");
    studio_render(lab);
    expect_size(lab, "third", 1, 1);
    expect_size(lab, "bound", 7, 1);

    studio_set(lab, "/side=99999");
    assert_false(studio_try_render(lab));
    studio_expect(lab, DIAG_ERROR, "test.xml", 1, "takes its size from /side");
    studio_set(lab, "/side=9");
    studio_render(lab);
    expect_size(lab, "bound", 9, 1);
}

static void the_default_pipeline_draws_at_any_size(void **state)
{
    static const int sizes[][2] = {
        { 1, 1 }, { 3, 97 }, { 0, 0 }, { 201, 2 }, { 64, 64 }, { 1, 1 }
    };
    studio *lab = *state;
    studio_open(lab, "default");
    studio_floor(lab, 5000,
                 (finish){ .diffuse = { 0.2, 0.4, 0.6 }, .emission = { 0.1, 0.1, 0.1 } });
    studio_load(lab, "%s", "");
    studio_look(lab, XYZ(0, -1e-3, 5), ORIGIN);
    studio_set(lab, "rembrandt/ambient-occlusion=true rembrandt/bloom-strength=1");
    size_t first_bytes = 0;
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        lab->width = sizes[i][0], lab->height = sizes[i][1];
        studio_render(lab);
        if (!lab->width)
            continue;
        expect_size(lab, "picture", lab->width, lab->height);
        assert_color(render_centre(lab), dvec3_scale(RGB(0.2, 0.4, 0.6), 1.2), 2);
        first_bytes = i ? first_bytes : chiaro_get_stats(lab->engine).gpu_memory_bytes;
    }
    assert_int_equal(chiaro_get_stats(lab->engine).gpu_memory_bytes, first_bytes);
}

static void a_kept_buffer_builds_on_the_last_frame(void **state)
{
    studio *lab = *state;
    OPEN_PIPELINE(lab,
                  BUFFER("sum", KEEP FORMAT("rgba16f")) BUFFER("late", KEEP) BUFFER("spare", "")
                      QUAD_STAGE("add", "sum", "%s") QUAD_STAGE("copy", "late", "%s")
                          QUAD_STAGE("other", "spare", "%s" WHEN("/other")) DISPLAY("%s"),
                  PAINT(lab, "texture(source, uv) + vec4(0.125, 0, 0, 0)", .reads = "sum"),
                  PAINT(lab, "vec4(0, 0.2, 0, 0)", .pass = ADDITIVE), PAINT(lab, "vec4(1)"),
                  SHOW(lab, "sum"));
    studio_keep(lab, "late");
    for (int frame = 1; frame <= 4; frame++) {
        /* A new plan does not lose them. */
        studio_set(lab, "/other=%d", frame % 2);
        assert_color(render_centre(lab), RGB(0.125 * frame, 0, 0), 1);
        assert_color(studio_pixel(lab, "late", 0, 0), RGB(0, 0.2 * frame, 0), 1);
    }
    lab->width = 50;
    assert_color(render_centre(lab), RGB(0.125, 0, 0), 1);
}

static void mipmaps_average_what_was_last_drawn(void **state)
{
    studio *lab = *state;
    OPEN_PIPELINE(
        lab,
        BUFFER("bars", SIZE("16", "16") TAG("mipmaps", "true") TAG("wrap-mode", "clamp-to-edge"))
            QUAD_STAGE("bars", "bars", "%s") DISPLAY("%s"),
        PAINT(lab, "vec4(uv.x < share)", .declarations = "uniform float share;",
              .pass = UNIFORM("share", "float", USE("/share"))),
        PAINT(lab, "textureLod(source, uv, 4.0)", .reads = "bars"));
    for (int quarters = 1; quarters <= 3; quarters++) {
        studio_set(lab, "/share=%g", quarters / 4.0);
        assert_color(render_centre(lab), GREY(quarters / 4.0), 2);
    }
}

static void a_stencil_masks_a_later_pass(void **state)
{
    studio *lab = *state;
    const char *const components[] = { "packed-depth-stencil", "stencil" };
    const char *mark = PAINT(lab, "vec4(1, 0, 0, 1); if (uv.x > 0.5) discard",
                             .pass = TAG("stencil", TAG("value", "3") TAG("pass", "replace")));
    const char *fill = PAINT(lab, "vec4(0, 1, 0, 1)",
                             .pass = TAG("stencil", TAG("value", "3") TAG("function", "notequal")));
    for (size_t i = 0; i < COUNT_OF(components); i++) {
        OPEN_PIPELINE(lab,
                      BUFFER("mask", FORMAT("depth24-stencil8")) BUFFER("color", "")
                          STAGE("both", "lighting",
                                ATTACH("%s", "mask") ATTACH("color0", "color")
                                    QUAD_PASS("mark", "%s") QUAD_PASS("fill", "%s")) DISPLAY("%s"),
                      components[i], mark, fill, SHOW(lab, "color"));
        studio_render(lab);
        assert_color(studio_pixel(lab, "picture", 40, 45), RGB(1, 0, 0), 0);
        assert_color(studio_pixel(lab, "picture", 120, 45), RGB(0, 1, 0), 0);
    }
}

static void a_compute_stage_covers_its_images(void **state)
{
    studio *lab = *state;
    sandbox_write(lab->box, "halve.comp",
                  "#version 450 core\n"
                  "layout(local_size_x = 7, local_size_y = 8) in;\n"
                  "layout(binding = 1, rgba16f) uniform image2D result;\n"
                  "layout(binding = 0) uniform sampler2D source;\n"
                  "void main() {\n"
                  "    ivec2 at = ivec2(gl_GlobalInvocationID.xy);\n"
                  "    imageStore(result, at, imageLoad(result, at) + 0.5 * texelFetch(source, at, "
                  "0));\n"
                  "}\n");
    OPEN_PIPELINE(
        lab,
        BUFFER("ramp", "") BUFFER("half", FORMAT("rgba16f")) QUAD_STAGE("ramp", "ramp", "%s")
            STAGE("halve", "compute",
                  ATTACH("color1", "half")
                      TAG("effect", ONE_PASS(BUFFER_UNIT("ramp") TAG(
                                        "program", TAG("compute-shader", "halve.comp")))))
                DISPLAY("%s"),
        PAINT(lab, "vec4(uv, 0, 1)"), SHOW(lab, "half"));
    for (int frame = 0; frame < 2; frame++) {
        studio_render(lab);
        assert_color(studio_pixel(lab, "picture", 159, 89), RGB(159.5 / 320, 89.5 / 180, 0), 1);
        assert_color(studio_pixel(lab, "picture", 20, 70), RGB(20.5 / 320, 70.5 / 180, 0), 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(every_colour_format_holds_what_it_should),
        STUDIO_TEST(every_depth_format_holds_the_scene),
        STUDIO_TEST(wrapping_and_filtering_follow_the_buffer),
        STUDIO_TEST(sizes_follow_the_screen_and_properties),
        STUDIO_TEST(the_default_pipeline_draws_at_any_size),
        STUDIO_TEST(a_kept_buffer_builds_on_the_last_frame),
        STUDIO_TEST(mipmaps_average_what_was_last_drawn),
        STUDIO_TEST(a_stencil_masks_a_later_pass),
        STUDIO_TEST(a_compute_stage_covers_its_images),
    };
    return cmocka_run_group_tests_name("buffers", tests, NULL, NULL);
}
