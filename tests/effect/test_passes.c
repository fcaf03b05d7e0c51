/* Inheritance, parameters, techniques, uniforms and state, each on a quad. */
#include "support/snippets.h"

#define SHOW_VALUE "uniform vec4 value;"

/* The display shows an effect with these elements. */
PRINTF_LIKE(2, 3) static void show_effect(studio *lab, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    sandbox_write_xml(lab->box, "effects/shown.eff", "%s",
                      arena_vprintf(lab->box->memory, format, arguments));
    va_end(arguments);
    OPEN_PIPELINE(lab, DISPLAY(TAG("effect", "Effects/shown")));
}

#define PASS(lab, ...) painting_pass(lab, (painting){ .color = __VA_ARGS__ })

static void a_child_is_merged_over_its_parents_by_index(void **state)
{
    studio *lab = *state;
    sandbox_write_xml(
        lab->box, "effects/root.eff",
        TAG("parameters", TAG("red", "0.2") TAG("green", "0.2")) TAG("technique", "%s"),
        PASS(lab, "vec4(a, b, c, 1)", .declarations = "uniform float a, b, c = 1.0;",
             .pass = UNIFORM("a", "float", USE("red")) UNIFORM("b", "float", USE("green"))));
    sandbox_write_xml(lab->box, "effects/middle.eff",
                      TAG("inherits-from", "Effects/root") TAG("parameters", TAG("green", "0.4")));
    const struct {
        const char *pass;
        dvec3 color;
    } children[] = {
        { "<name/>", { 0.2, 0.4, 1 } },
        { TAG("uniform", TAG("value", "0.6")), { 0.6, 0.4, 1 } },
        { "<uniform n='2'><name>c</name><value>0.8</value></uniform>", { 0.2, 0.4, 0.8 } },
        { "<uniform n='1'/>", { 0.2, 0, 1 } },
    };
    for (size_t i = 0; i < COUNT_OF(children); i++) {
        show_effect(lab, TAG("inherits-from", "effects\\MIDDLE") ONE_PASS("%s"), children[i].pass);
        assert_color(render_centre(lab), children[i].color, 0);
    }
}

static void a_vector_can_be_given_in_every_way(void **state)
{
    static const struct {
        const char *parameter, *settings;
    } ways[] = {
        { "0.2 0.4 0.6 1", "" },
        { TAG("r", "0.2") TAG("g", "0.4") TAG("b", USE("/b")), "/b=0.6" },
        { USE("/v"), "/v/x=0.2 /v/y=0.4 /v/z=0.6" },
        { USE("/v"), "vec4d:/v=0.2,0.4,0.6,1" },
        { USE("/v"), "/v/red=0.2 /v/green=0.4 /v/blue=0.6" },
        { USE("/a") USE("/b") USE("/c"), "/a=0.2 /b=0.4 /c=0.6" },
        { TAG("x", "0.2") TAG("y", "0.4")
              TAG("z", TAG("expression", TAG("sum", TAG("property", "/a") TAG("value", "0.5")))),
          "/a=0.1" },
    };
    studio *lab = *state;
    const char *pass = PASS(lab, "value", .declarations = SHOW_VALUE,
                            .pass = UNIFORM("value", "float-vec4", USE("value")));
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        show_effect(lab, TAG("parameters", TAG("value", "%s")) TAG("technique", "%s"),
                    ways[i].parameter, pass);
        /* The properties come to exist only after a frame has looked for them. */
        studio_render(lab);
        studio_set(lab, "%s", ways[i].settings);
        assert_color(render_centre(lab), RGB(0.2, 0.4, 0.6), 0);
    }
}

static void uniforms_of_each_type_reach_the_shader(void **state)
{
    studio *lab = *state;
    show_effect(lab, TAG("technique", "%s"),
                PASS(lab, "vec4(turn * vec3(flag, count * 0.1, pair.y * list[1]), 1)",
                     .declarations = "uniform bool flag; uniform int count; uniform vec2 pair; "
                                     "uniform mat3 turn; uniform float list[2];",
                     .pass = UNIFORM("flag", "bool", USE("/flag")) UNIFORM("count", "int", "4")
                         UNIFORM("pair", "float-vec2", "9, 0.1") UNIFORM("list[1]", "float", "2")
                             UNIFORM("turn", "float-mat3", "0 1 0  0 0 1  1 0 0")));
    assert_color(render_centre(lab), RGB(0.2, 0, 0.4), 0);
    studio_set(lab, "/flag=true");
    assert_color(render_centre(lab), RGB(0.2, 1, 0.4), 0);
}

static void defines_and_techniques_follow_properties(void **state)
{
    studio *lab = *state;
    show_effect(lab,
                "<technique n='7'>%s</technique>"
                "<technique n='3'>" TAG(
                    "predicate", TAG("property", "/fancy")) "%s</technique>"
                                                            "<technique n='1'>" TAG(
                                                                "scheme", "other") "%s</technique>",
                PASS(lab, "vec4(LEVEL, ON, 0, 1)",
                     .program = TAG("define", TAG("name", "LEVEL") TAG("value", USE("/level")))
                         TAG("define", TAG("name", "ON"))),
                PASS(lab, "vec4(0, 0, 1, 1)"), PASS(lab, "vec4(1)"));
    assert_color(render_centre(lab), RGB(0, 1, 0), 0);
    studio_set(lab, "/level=0.4");
    assert_color(render_centre(lab), RGB(0.4, 1, 0), 0);
    studio_set(lab, "/fancy=true");
    assert_color(render_centre(lab), RGB(0, 0, 1), 0);
}

#define BLEND(source, destination) \
    TAG("blend", TAG("source", source) TAG("destination", destination))
#define ALPHA_TEST(comparison, reference) \
    TAG("alpha-test", TAG("comparison", comparison) TAG("reference", reference))

static void state_decides_how_a_pass_covers_the_one_before(void **state)
{
    static const struct {
        const char *state;
        dvec3 color; /* of (0.8, 0.4, 0, 0.25) over (0.2, 0.4, 0.8, 1) */
    } cases[] = {
        { "", { 0.8, 0.4, 0 } },
        { TAG("blend", "true"), { 0.35, 0.4, 0.6 } },
        { TAG("blend", TAG("active", "false") TAG("source", "zero")), { 0.8, 0.4, 0 } },
        { BLEND("dst-color", "zero"), { 0.16, 0.16, 0 } },
        { BLEND("one-minus-src-alpha", "one-minus-src-color"), { 0.64, 0.54, 0.8 } },
        { TAG("color-mask", "1 0 0 1"), { 0.8, 0.4, 0.8 } },
        { ALPHA_TEST("greater", "0.5"), { 0.2, 0.4, 0.8 } },
        { ALPHA_TEST("less", "0.5"), { 0.8, 0.4, 0 } },
        { ALPHA_TEST("greater", "1"), { 0.8, 0.4, 0 } },
        { ALPHA_TEST("never", "1"), { 0.2, 0.4, 0.8 } },
        { TAG("cull-face", "back"), { 0.8, 0.4, 0 } },
        { TAG("cull-face", "front"), { 0.2, 0.4, 0.8 } },
        { TAG("polygon-mode", TAG("front", "point")), { 0.2, 0.4, 0.8 } },
    };
    studio *lab = *state;
    text_builder techniques = { .memory = lab->box->memory };
    const char *under = PASS(lab, "vec4(0.2, 0.4, 0.8, 1)");
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        text_appendf(
            &techniques,
            TAG("technique", TAG("predicate", TAG("equals", TAG("property", "/case")
                                                                TAG("value", "%zu"))) "%s%s"),
            i, under,
            PASS(lab, "vec4(0.8, 0.4, 0, 0.25)", .pass = cases[i].state, .file = "over.frag"));
    show_effect(lab, "%s", text_of(&techniques));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        studio_set(lab, "/case=%zu", i);
        assert_color(render_centre(lab), cases[i].color, 1.5);
    }
}

typedef struct uniform_case {
    const char *declaration, *expression;
    dvec3 value;
} uniform_case;

/* Each is drawn into one texel of a row of floats. */
static void expect_uniforms(studio *lab, const uniform_case *cases, int count)
{
    for (int i = 0; i < count; i++) {
        const dvec3 error = dvec3_sub(studio_pixel(lab, "row", i, 0).rgb, cases[i].value);
        if (!(dvec3_length(error) < 1e-4))
            fail_msg("%s is off by %g, %g, %g", cases[i].expression, error.x, error.y, error.z);
    }
}

static void the_predefined_uniforms_have_their_values(void **state)
{
    const double tan_y = tan(22.5 * RADIANS_PER_DEGREE), tan_x = tan_y * 16 / 9;
    const uniform_case cases[] = {
        { "mat4 fg_ViewMatrix", "fg_ViewMatrix * vec4(1, 0, 0, 1)", { 1, 0, -10 } },
        { "mat4 fg_ViewMatrixInverse", "fg_ViewMatrixInverse[3]", { 0, -6, 8 } },
        { "mat4 fg_ProjectionMatrixInverse",
          "fg_ProjectionMatrixInverse * vec4(1, -1, 0, 1)",
          { tan_x, -tan_y, -1 } },
        { "vec3 fg_CameraPositionCart", "fg_CameraPositionCart", { 0, -6, 8 } },
        { "vec3 fg_CameraPositionGeod", "fg_CameraPositionGeod", { M_PI / 2, M_PI / 4, 8 } },
        { "vec2 fg_BufferSize", "fg_BufferSize, 0", { 160, 90, 0 } },
        { "vec2 chiaro_TargetSize", "chiaro_TargetSize, 0", { 32, 1, 0 } },
        { "vec3 fg_Planes", "fg_Planes", { -50, -100, 48 } },
        { "vec4 fg_du, fg_dv", "fg_du + fg_dv", { 2 * tan_x, 2 * tan_y, 0 } },
        { "vec4 fg_SunAmbientColor", "fg_SunAmbientColor", { 0.1, 0.1, 0.1 } },
        { "vec4 fg_SunDiffuseColor", "fg_SunDiffuseColor", { 0.2, 0.2, 0.2 } },
        { "vec4 fg_SunSpecularColor", "fg_SunSpecularColor", { 0.3, 0.3, 0.3 } },
        { "vec3 fg_SunDirection", "fg_SunDirection", { 0, 0, 1 } },
        { "vec3 chiaro_SunDirection", "chiaro_SunDirection", { 0, 0.6, 0.8 } },
        { "vec4 fg_FogColor", "fg_FogColor.gba", { 0.5, 0.6, 0 } },
        { "float fg_FogDensity", "fg_FogDensity", GREY(sqrt(-log(0.01)) / 10) },
        { "bool fg_DepthInColor", "fg_DepthInColor", { 1, 1, 1 } },
        { "mat4 osg_ViewMatrix", "osg_ViewMatrix * vec4(1, 2, 3, 1)", { 1, 2, 3 } },
        { "float osg_SimulationTime, osg_DeltaSimulationTime; uniform uint osg_FrameNumber",
          "osg_SimulationTime, osg_DeltaSimulationTime, osg_FrameNumber",
          { 5, 2, 1 } },
    };
    studio *lab = *state;
    text_builder declarations = { .memory = lab->box->memory }, values = declarations;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        text_appendf(&declarations, "uniform %s;", cases[i].declaration);
        text_appendf(&values, "gl_FragCoord.x < %zu ? vec4(vec3(%s), 1) : ", i + 1,
                     cases[i].expression);
    }
    text_append(&values, "vec4(0)");
    OPEN_PIPELINE(lab,
                  BUFFER("row", FORMAT("rgba32f") TAG("width", "32") TAG("height", "1"))
                      QUAD_STAGE("row", "row", "%s") DISPLAY("%s"),
                  PAINT(lab, text_of(&values), .declarations = text_of(&declarations)),
                  SHOW(lab, "row"));
    studio_keep(lab, "row");
    studio_light(lab, GREY(0.1), GREY(0.2), GREY(0.3));
    studio_set_color(lab, "/rendering/dome/fog", RGB(0.4, 0.5, 0.6));
    studio_set(lab, "/camera/near-m=2 /camera/far-m=50 /environment/visibility-m=10 "
                    "/position/longitude-deg=90 /position/latitude-deg=45 "
                    "rembrandt/use-color-for-depth=true");
    for (int frame = 0; frame < 2; frame++) {
        lab->time = 3 + 2 * frame;
        studio_render(lab);
    }
    expect_uniforms(lab, cases, COUNT_OF(cases));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(a_child_is_merged_over_its_parents_by_index),
        STUDIO_TEST(a_vector_can_be_given_in_every_way),
        STUDIO_TEST(uniforms_of_each_type_reach_the_shader),
        STUDIO_TEST(defines_and_techniques_follow_properties),
        STUDIO_TEST(state_decides_how_a_pass_covers_the_one_before),
        STUDIO_TEST(the_predefined_uniforms_have_their_values),
    };
    return cmocka_run_group_tests_name("effect passes", tests, NULL, NULL);
}
