/* Order, conditions, and what the plan drops, fuses and shares. */
#include "base/file.h"
#include "pipeline/equations.h"

#define ORDER(number) TAG("order-num", number)
#define LIGHTING(passes) STAGE("light", "lighting", passes ATTACH("color0", "out"))

static const char *live_steps(studio *lab)
{
    text_builder names = { .memory = lab->box->memory };
    const chiaro_stats stats = chiaro_get_stats(lab->engine);
    for (const chiaro_step_info *step = stats.steps; step < stats.steps + stats.step_count; step++)
        if (!step->dropped && !step->switched_off)
            text_appendf(&names, "%s%s", names.length ? " " : "", step->name);
    return text_of(&names);
}

static void steps_run_by_number_and_then_as_written(void **state)
{
    studio *lab = *state;
    const char *red = PAINT(lab, "vec4(1, 0, 0, 0.5)", .pass = TAG("blend", "true"));
    const char *green = PAINT(lab, "vec4(0, 1, 0, 0.5)", .pass = TAG("blend", "true"));
    const char *blue = PAINT(lab, "vec4(0, 0, 1, 1)");
    OPEN_PIPELINE(lab,
                  BUFFER("out", "") DISPLAY("%s")
                      STAGE("late", "lighting",
                            ORDER("9") TAG("clear", "false") ATTACH("color0", "out")
                                QUAD_PASS("c", ORDER("2") "%s") QUAD_PASS("a", ORDER("1") "%s")
                                    QUAD_PASS("b", ORDER("1") "%s"))
                          QUAD_STAGE("early", "out", ORDER("3") "%s"),
                  SHOW(lab, "out"), red, red, green, blue);
    assert_color(render_centre(lab), RGB(0.625, 0.25, 0.125), 1);
    assert_string_equal(live_steps(lab), "early a b c display");
}

static void conditions_are_live_on_all_four(void **state)
{
    studio *lab = *state;
    OPEN_PIPELINE(lab,
                  BUFFER("out", "") BUFFER("out", FORMAT("r8") WHEN("/buffer")) BUFFER("aside", "")
                      LIGHTING(QUAD_PASS("base", "%s") QUAD_PASS("more", "%s" WHEN("/pass")))
                          STAGE("over", "lighting",
                                WHEN("/stage") TAG("clear", "false") ATTACH("color1", "aside")
                                    TAG("attachment", TAG("component", "color0")
                                                          TAG("buffer", "out") WHEN("/attachment"))
                                        QUAD_PASS("blue", "%s")) DISPLAY("%s"),
                  PAINT(lab, "vec4(0.2, 0, 0, 1)"),
                  PAINT(lab, "vec4(0, 0.4, 0, 1)", .pass = ADDITIVE),
                  PAINT(lab, "vec4(0, 0, 0.6, 1)", .pass = ADDITIVE), SHOW(lab, "out"));
    for (int bits = 15; bits >= 0; bits--) {
        const bool pass = bits & 1, stage = bits & 2, attachment = bits & 4, buffer = bits & 8;
        studio_set(lab, "/pass=%d /stage=%d /attachment=%d /buffer=%d", pass, stage, attachment,
                   buffer);
        assert_color(render_centre(lab),
                     RGB(0.2, 0.4 * (pass && !buffer), 0.6 * (stage && attachment && !buffer)), 1);
    }
}

static void neighbouring_passes_share_one_draw(void **state)
{
    studio *lab = *state;
    OPEN_PIPELINE(
        lab,
        BUFFER("out", "") LIGHTING(QUAD_PASS("base", "%s") QUAD_PASS("add", "%s")
                                       QUAD_PASS("veil", "%s")) DISPLAY("%s"),
        PAINT(lab, "vec4(level, 0.75, 0, 1)", .declarations = "uniform float level;",
              .pass = UNIFORM("level", "float", USE("/level"))),
        PAINT(lab, "vec4(level)", .declarations = "uniform float level;",
              .pass = ADDITIVE UNIFORM("level", "float", "0.5")),
        PAINT(lab, "vec4(0, 0, 0, 0.5); if (uv.x < 0.25) discard", .pass = TAG("blend", "true")),
        SHOW(lab, "out"));
    for (int optimizes = 1; optimizes >= 0; optimizes--) {
        for (int tenths = 1; tenths <= 2; tenths++) {
            studio_set(lab, "optimize=%d /level=0.%d", optimizes, tenths);
            /* Green is clamped between passes, as the buffer would. */
            const dvec3 sum = RGB(0.5 + tenths / 10.0, 1, 0.5);
            assert_color(render_centre(lab), dvec3_scale(sum, 0.5), 1.5);
            assert_color(studio_pixel(lab, "picture", 0, 0), sum, 1.5);
        }
        assert_int_equal(chiaro_get_stats(lab->engine).draw_calls, optimizes ? 2 : 4);
        assert_int_equal(studio_step(lab, "veil").fused_into != NULL, optimizes);
    }
    studio_set(lab, "optimize=true");
    chiaro_switch_step(lab->engine, "add", false);
    assert_color(render_centre(lab), RGB(0.1, 0.375, 0), 1.5);
    assert_true(studio_step(lab, "add").switched_off);
}

static void a_chain_shares_memory_and_loses_its_dead_end(void **state)
{
    studio *lab = *state;
    const char *add = "texture(source, uv) + 0.2";
    OPEN_PIPELINE(lab,
                  BUFFER("a", "") BUFFER("b", "") BUFFER("c", "") BUFFER("d", "") BUFFER("dead", "")
                      QUAD_STAGE("a", "a", "%s") QUAD_STAGE("b", "b", "%s")
                          QUAD_STAGE("dead", "dead", "%s") QUAD_STAGE("c", "c", "%s")
                              QUAD_STAGE("d", "d", "%s") DISPLAY("%s"),
                  PAINT(lab, "vec4(0.2)"), PAINT(lab, add, .reads = "a"), SHOW(lab, "a"),
                  PAINT(lab, add, .reads = "b"), PAINT(lab, add, .reads = "c"), SHOW(lab, "d"));
    assert_color(render_centre(lab), GREY(0.8), 0);
    assert_string_equal(live_steps(lab), "a b c d display");
    const size_t shared = chiaro_get_stats(lab->engine).gpu_memory_bytes;
    const char *graph = chiaro_graph(lab->engine, 160, 90);
    assert_non_null(strstr(graph, "shares memory with a"));
    assert_non_null(strstr(graph, "\"buffer a\" -> \"step 1 b\""));
    assert_null(strstr(graph, "dead"));

    chiaro_pixels pixels;
    assert_false(chiaro_read_buffer(lab->engine, "a", &pixels));
    studio_expect(lab, DIAG_ERROR, NULL, 0, "it was not kept");
    studio_keep(lab, "a");
    assert_color(render_centre(lab), GREY(0.8), 0);
    assert_color(studio_pixel(lab, "a", 0, 0), GREY(0.2), 0);

    studio_set(lab, "optimize=false");
    assert_color(render_centre(lab), GREY(0.8), 0);
    assert_string_equal(live_steps(lab), "a b dead c d display");
    assert_int_equal(chiaro_get_stats(lab->engine).gpu_memory_bytes - shared, 3 * 160 * 90 * 4);
}

static void load_yard(studio *lab)
{
    studio_floor(lab, 12, (finish){ .diffuse = { 0.6, 0.7, 0.5 }, .specular = { 1, 1, 1 } });
    studio_sphere(lab, XYZ(-2, 0, 1), 1,
                  (finish){ .diffuse = { 1, 0.3, 0 }, .specular = { 1, 1, 1 }, .shininess = 40 });
    studio_box(lab, XYZ(2, 1, 1), XYZ(1, 1, 1),
               (finish){ .diffuse = { 0.2, 0.5, 1 }, .emission = { 0.3, 0.3, 0.3 } });
    studio_box(lab, XYZ(0, -2, 1), XYZ(4, 4, 4), (finish){ .name = "volume" });
    studio_load(lab, "%s",
                studio_lamp_xml(lab, (studio_lamp){ .volume = "volume",
                                                    .position = { 0, -2, 1 },
                                                    .diffuse = { 1, 0.5, 0.2 },
                                                    .attenuation = { 1, 0, 0.5 },
                                                    .far = 3.9 }));
    studio_light(lab, GREY(0.2), GREY(0.5), GREY(0.1));
    studio_sun(lab, 220, 35);
    studio_set(lab, "/environment/visibility-m=60");
}

static void optimizing_changes_the_picture_by_rounding_only(void **state)
{
    studio *lab = *state;
    studio_open(lab, "default");
    load_yard(lab);
    studio_set(lab, "rembrandt/ambient-occlusion=true");
    studio_render(lab);
    assert_string_equal(studio_step(lab, "fog").fused_into, "ambient");
    const chiaro_pixels fast = studio_snapshot(lab, "picture");
    studio_set(lab, "optimize=false");
    studio_render(lab);
    assert_near(largest_difference(fast, studio_read(lab, "picture")), 0, 2);
}

/* The default pipeline with one piece of its text changed. */
static void open_edited_default(studio *lab, const char *old, const char *new)
{
    const char *text =
        file_read_text(&lab->box->load, "pipelines/default.xml", (src_loc){ 0 }).data;
    const char *place = strstr(text, old);
    assert_non_null(place);
    studio_open(lab, sandbox_write(lab->box, "pipelines/edited.xml", "%.*s%s%s",
                                   (int)(place - text), text, new, place + strlen(old)));
    studio_floor(lab, 20, (finish){ .diffuse = { 0.8, 0.4, 0.2 } });
    studio_load(lab, "%s", "");
    studio_light(lab, GREY(0.25), GREY(0.5), GREY(0));
}

static void the_default_pipeline_is_changed_by_its_text_alone(void **state)
{
    studio *lab = *state;
    const dvec3 color = RGB(0.8, 0.4, 0.2);
    const char *sunlight = "<name>sunlight</name>";
    open_edited_default(lab, sunlight, "<name>sunlight</name>" ORDER("-2"));
    assert_color(render_centre(lab), dvec3_scale(color, 0.25), 1);

    open_edited_default(lab, "<name>fog</name>",
                        arena_printf(lab->box->memory,
                                     TAG("name", "blue")
                                         TAG("type", "fullscreen") "%s</pass>"
                                                                   "<pass><name>fog</name>",
                                     PAINT(lab, "vec4(0, 0, 0.5, 0)", .pass = ADDITIVE)));
    assert_color(render_centre(lab), dvec3_add(dvec3_scale(color, 0.75), RGB(0, 0, 0.5)), 1.5);
}

static void a_pipeline_with_no_shadow_or_sky_still_lights(void **state)
{
    studio *lab = *state;
    const finish glass = { "pane", RGB(0, 0, 1), .transparency = 0.5 };
    OPEN_PIPELINE(
        lab, BUFFER("depth", FORMAT("depth-component24")) BUFFER("normal", FORMAT("rg16"))
                 BUFFER("diffuse", "") BUFFER("spec-emis", "") BUFFER("lighting", FORMAT("rgba16f"))
                     STAGE("scene", "geometry",
                           ATTACH("depth", "depth") ATTACH("color0", "normal")
                               ATTACH("color1", "diffuse") ATTACH("color2", "spec-emis"))
                         STAGE("light", "lighting",
                               ATTACH("depth", "depth") ATTACH("color0", "lighting")
                                   QUAD_PASS("ambient", TAG("effect", "Effects/ambient"))
                                       QUAD_PASS("sun", TAG("effect", "Effects/sunlight"))
                                           TAG("pass", TAG("name", "lights")))
                             DISPLAY(TAG("effect", "Effects/display")));
    studio_floor(lab, 20, (finish){ .diffuse = { 1, 0, 0 } });
    studio_quad(lab, XYZ(0, 0, 0.1), XYZ(1, 0, 0), XYZ(0, 1, 0), glass);
    studio_load(lab, TAG("effect", TAG("inherits-from", "Effects/model-transparent")
                                       TAG("object-name", "pane")));
    /* With no transparent pass, the lights pass draws the glass. */
    assert_color(render_centre(lab), RGB(0.5, 0, 0.5), 1);
    assert_color(studio_at(lab, "picture", XYZ(3, 0, 0)), RGB(1, 0, 0), 1);
}

static void a_pipeline_extends_one_that_it_includes(void **state)
{
    studio *lab = *state;
    OPEN_PIPELINE(lab,
                  "<base include='pipelines/minimal.xml' omit-node='y'/>" TAG(
                      "properties", TAG("mine", TAG("level", "0.4")))
                      STAGE("paint", "lighting",
                            TAG("clear", "false") ATTACH("color0", "diffuse")
                                QUAD_PASS("paint", "%s")),
                  PAINT(lab, "vec4(0, level, 0, 0)", .declarations = "uniform float level;",
                        .pass = ADDITIVE UNIFORM("level", "float", USE("/mine/level"))));
    studio_floor(lab, 20, (finish){ .diffuse = { 1, 0, 0 } });
    studio_load(lab, "%s", "");
    assert_color(render_centre(lab), RGB(1, 0.4, 0), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(steps_run_by_number_and_then_as_written),
        STUDIO_TEST(conditions_are_live_on_all_four),
        STUDIO_TEST(neighbouring_passes_share_one_draw),
        STUDIO_TEST(a_chain_shares_memory_and_loses_its_dead_end),
        STUDIO_TEST(optimizing_changes_the_picture_by_rounding_only),
        STUDIO_TEST(the_default_pipeline_is_changed_by_its_text_alone),
        STUDIO_TEST(a_pipeline_with_no_shadow_or_sky_still_lights),
        STUDIO_TEST(a_pipeline_extends_one_that_it_includes),
    };
    return cmocka_run_group_tests_name("plan", tests, NULL, NULL);
}
