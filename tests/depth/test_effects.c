/* Effects that know nothing of depth modes must draw the same in each. */
#include "depth/modes.h"

static const finish blue = { .diffuse = { 0, 0, 1 } }, own = { .name = "own" };

static const char plain_vertex[] = "void main() { gl_Position = ftransform(); }";
static const char red_fragment[] = "void main() { gl_FragColor = vec4(1, 0, 0, 1); }";

static void open_facing_north(studio *lab, const char *pipeline)
{
    studio_open(lab, pipeline);
    studio_keep(lab, "eye-depth");
    studio_light(lab, GREY(1), GREY(0), GREY(0));
    studio_look(lab, ORIGIN, XYZ(0, 1, 0));
}

static void add_wall(studio *lab, double distance, finish look)
{
    studio_quad(lab, XYZ(0, distance, 0), XYZ(distance, 0, 0), XYZ(0, 0, distance), look);
}

typedef struct own_effect {
    const char *vertex, *fragment, *geometry; /* GLSL 1.20, unless they say otherwise */
    const char *state;
} own_effect;

/* A blue wall 10 m away, and one with the effect at `distance`. */
static void load_walls(studio *lab, double distance, own_effect effect)
{
    sandbox_write(lab->box, "own.vert", "%s", effect.vertex ? effect.vertex : plain_vertex);
    sandbox_write(lab->box, "own.frag", "%s", effect.fragment ? effect.fragment : red_fragment);
    sandbox_write(lab->box, "own.geom", "%s", effect.geometry ? effect.geometry : "");
    add_wall(lab, 10, blue);
    add_wall(lab, distance, own);
    studio_load(lab,
                "<effect><object-name>own</object-name><technique><pass>%s<program>"
                "<vertex-shader>own.vert</vertex-shader>%s"
                "<fragment-shader>own.frag</fragment-shader></program></pass></technique></effect>",
                effect.state ? effect.state : "",
                effect.geometry ? "<geometry-shader>own.geom</geometry-shader>" : "");
}

static void expect_in_each_mode(studio *lab, dvec3 color, double distance)
{
    EACH_MODE(lab)
    {
        studio_render(lab);
        assert_color(middle_pixel(lab, "picture"), color, 1);
        assert_near(middle_pixel(lab, "eye-depth").r / distance, 1, 1e-3);
    }
}

static void test_an_old_shader_is_hidden_and_hides(void **state)
{
    open_facing_north(*state, "default");
    load_walls(*state, 9, (own_effect){ 0 });
    expect_in_each_mode(*state, RGB(1, 0, 0), 9);
    load_walls(*state, 11, (own_effect){ 0 });
    expect_in_each_mode(*state, RGB(0, 0, 1), 10);
}

static void test_a_depth_function_keeps_its_meaning(void **state)
{
    open_facing_north(*state, "default");
    load_walls(*state, 11, (own_effect){ .state = "<depth><function>greater</function></depth>" });
    expect_in_each_mode(*state, RGB(1, 0, 0), 11);
}

/* With near at 0.1 m, halving a standard depth of 0.995 gives 0.1 / (1 - 0.4975) m. */
static void test_a_depth_range_keeps_its_meaning(void **state)
{
    open_facing_north(*state, "default");
    load_walls(*state, 20, (own_effect){ .state = "<depth><far>0.5</far></depth>" });
    expect_in_each_mode(*state, RGB(1, 0, 0), 0.1 / (1 - 0.4975));
}

static void test_a_polygon_offset_keeps_its_direction(void **state)
{
    open_facing_north(*state, "default");
    load_walls(*state, 10,
               (own_effect){ .state = "<polygon-offset><units>-2</units></polygon-offset>" });
    expect_in_each_mode(*state, RGB(1, 0, 0), 10);
}

static void test_a_shader_writes_and_reads_standard_depth(void **state)
{
    open_facing_north(*state, "default");
    load_walls(*state, 0.5,
               (own_effect){ .fragment = "void main() {\n"
                                         "  vec4 moved = gl_ProjectionMatrix * vec4(0, 0, -5, 1);\n"
                                         "  gl_FragDepth = 0.5 * moved.z / moved.w + 0.5;\n"
                                         "  gl_FragColor = vec4(gl_FragCoord.z, 0, 0, 1); }" });
    expect_in_each_mode(*state, RGB(1 - 0.1 / 0.5, 0, 0), 5);
}

static void test_a_depth_that_is_passed_on_stays_precise(void **state)
{
    studio *lab = *state;
    open_facing_north(lab, "default");
    studio_set(lab, "/camera/far-m=1e12");
    studio_look(lab, XYZ(0, -1e9, 0), ORIGIN);
    load_walls(lab, 1e9,
               (own_effect){ .fragment = "void main() { gl_FragDepth = gl_FragCoord.z;\n"
                                         "  gl_FragColor = vec4(1); }" });
    EACH_WIDE_MODE(lab)
    {
        studio_render(lab);
        assert_near(middle_pixel(lab, "eye-depth").r / 2e9, 1, 1e-4);
    }
}

static void test_a_sky_box_stays_on_the_far_plane(void **state)
{
    open_facing_north(*state, "default");
    load_walls(*state, 5,
               (own_effect){ .vertex = "void main() { gl_Position = ftransform().xyww; }" });
    expect_in_each_mode(*state, RGB(0, 0, 1), 10);
}

static void test_a_geometry_shader_is_adapted(void **state)
{
    open_facing_north(*state, "default");
    load_walls(
        *state, 20,
        (own_effect){ .vertex = "void main() { gl_Position = gl_ModelViewMatrix * gl_Vertex; }",
                      .geometry = "#version 450\n"
                                  "layout(triangles) in;\n"
                                  "layout(triangle_strip, max_vertices = 3) out;\n"
                                  "uniform mat4 osg_ProjectionMatrix;\n"
                                  "void main() { for (int i = 0; i < 3; i++) {\n"
                                  "  vec4 nearer = gl_in[i].gl_Position + vec4(0, 0, 12, 0);\n"
                                  "  gl_Position = osg_ProjectionMatrix * nearer;\n"
                                  "  EmitVertex(); } }" });
    expect_in_each_mode(*state, RGB(1, 0, 0), 8);
}

static void open_with_display(studio *lab, const char *mode, const char *body)
{
    sandbox_write(lab->box, "show.frag",
                  "#version 450\n#include \"Shaders/gbuffer-functions.frag\"\n"
                  "uniform sampler2D depths; in vec2 uv; in vec3 ray; out vec4 color;\n"
                  "void main() { %s }",
                  body);
    open_facing_north(
        lab, sandbox_write_xml(
                 lab->box, "own.xml",
                 "%s<buffer><name>z</name><internal-format>depth24-stencil8</internal-format>"
                 "</buffer><stage><name>geometry</name><attachment><component>depth</component>"
                 "<buffer>z</buffer></attachment></stage><stage><name>display</name><effect>"
                 "<technique><pass><texture-unit><unit>0</unit><type>buffer</type><name>z</name>"
                 "</texture-unit><program><vertex-shader>Shaders/fullscreen.vert</vertex-shader>"
                 "<fragment-shader>show.frag</fragment-shader></program></pass></technique>"
                 "</effect></stage>",
                 mode));
}

#define LIVE_MODE "<depth-mode><property>/sim/rendering/depth-mode</property></depth-mode>"

static void test_a_reader_with_its_own_formula_gets_standard_depth(void **state)
{
    studio *lab = *state;
    open_with_display(lab, LIVE_MODE,
                      "float depth = texture(depths, uv).r;"
                      "float z = fg_Planes.y / (fg_Planes.x + depth * fg_Planes.z);"
                      "color = vec4(depth == 1.0 ? vec2(0, 1) : vec2(z / 100.0, 0), 0, 1);");
    studio_quad(lab, XYZ(0, 40, 0), XYZ(5, 0, 0), XYZ(0, 0, 5), blue);
    studio_load(lab, "%s", "");
    EACH_MODE(lab)
    {
        studio_render(lab);
        assert_color(middle_pixel(lab, "picture"), RGB(0.4, 0, 0), 1);
        assert_color(studio_pixel(lab, "picture", 0, 0), RGB(0, 1, 0), 0.5);
    }
}

static void test_position_is_precise_far_away_even_if_the_buffer_asks_for_24_bits(void **state)
{
    studio *lab = *state;
    open_with_display(lab, "<depth-mode>reversed</depth-mode>",
                      "color = vec4(vec3(-position(ray, uv, depths).z / 1e11), 1);");
    studio_set(lab, "/camera/far-m=1e12");
    add_wall(lab, 6e10, blue);
    studio_load(lab, "%s", "");
    studio_render(lab);
    assert_color(middle_pixel(lab, "picture"), GREY(0.6), 1);
}

static void test_a_pipeline_that_names_no_mode_stays_standard(void **state)
{
    studio *lab = *state;
    open_with_display(lab, "", "color = vec4(1);");
    studio_keep(lab, "z");
    studio_set(lab, "depth-mode=reversed");
    add_wall(lab, 1, blue);
    studio_load(lab, "%s", "");
    studio_render(lab);
    assert_near(middle_pixel(lab, "z").r, 0.9, 1e-5);
}

static void test_an_unknown_mode_is_an_error_with_a_hint(void **state)
{
    studio *lab = *state;
    studio_open(lab, "default");
    studio_set(lab, "depth-mode=reverse");
    assert_false(studio_try_render(lab));
    studio_expect(lab, DIAG_ERROR, NULL, 0, "did you mean 'reversed'");
    studio_set(lab, "depth-mode=reversed");
    studio_render(lab);
}

/* Sky, shadows, fog, glass, a binned lamp and one with a volume. */
static void compare_whole_frames(studio *lab, const char *pipeline, const char *settings)
{
    studio_open(lab, pipeline);
    studio_set(lab, "/environment/visibility-m=40 /camera/near-m=1 %s", settings);
    studio_look(lab, XYZ(0, -7, 2.5), XYZ(0, 0, 1));
    studio_light(lab, GREY(0.1), GREY(0.5), GREY(0));
    studio_sun(lab, 120, 40);
    studio_floor(lab, 10, (finish){ .diffuse = GREY(1) });
    studio_box(lab, XYZ(0, 0, 1.5), XYZ(0.5, 0.5, 1), blue);
    studio_quad(lab, XYZ(1, 2, 2), XYZ(2, 0, 0), XYZ(0, 0, 1),
                (finish){ .name = "glass", .diffuse = { 1, 0, 0 }, .transparency = 0.5 });
    studio_sphere(lab, XYZ(-2, 0, 1), 2, (finish){ .name = "left" });
    studio_sphere(lab, XYZ(2, 0, 1), 2, (finish){ .name = "right" });
    studio_load(lab,
                "<effect><inherits-from>Effects/model-transparent</inherits-from>"
                "<object-name>glass</object-name></effect>"
                "<effect><inherits-from>Effects/light-point</inherits-from>"
                "<object-name>right</object-name></effect>%s%s",
                studio_lamp_xml(lab, (studio_lamp){ .volume = "left",
                                                    .position = { -2, 0, 1 },
                                                    .diffuse = { 0, 1, 0 } }),
                studio_lamp_xml(lab, (studio_lamp){ .volume = "right",
                                                    .position = { 2, 0, 1 },
                                                    .diffuse = { 1, 0, 0 } }));
    studio_render(lab);
    const chiaro_pixels standard = studio_snapshot(lab, "picture");
    EACH_WIDE_MODE(lab)
    {
        studio_render(lab);
        assert_near(largest_difference(standard, studio_read(lab, "picture")), 0, 2.01);
    }
}

static void test_a_whole_frame_is_the_same_in_each_mode(void **state)
{
    compare_whole_frames(*state, "default", "");
    compare_whole_frames(*state, "default", "optimize=false");
    compare_whole_frames(*state, "default", "rembrandt/use-color-for-depth=true");
    compare_whole_frames(*state, "forward", "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(test_an_old_shader_is_hidden_and_hides),
        STUDIO_TEST(test_a_depth_function_keeps_its_meaning),
        STUDIO_TEST(test_a_depth_range_keeps_its_meaning),
        STUDIO_TEST(test_a_polygon_offset_keeps_its_direction),
        STUDIO_TEST(test_a_shader_writes_and_reads_standard_depth),
        STUDIO_TEST(test_a_depth_that_is_passed_on_stays_precise),
        STUDIO_TEST(test_a_sky_box_stays_on_the_far_plane),
        STUDIO_TEST(test_a_geometry_shader_is_adapted),
        STUDIO_TEST(test_a_reader_with_its_own_formula_gets_standard_depth),
        STUDIO_TEST(test_position_is_precise_far_away_even_if_the_buffer_asks_for_24_bits),
        STUDIO_TEST(test_a_pipeline_that_names_no_mode_stays_standard),
        STUDIO_TEST(test_an_unknown_mode_is_an_error_with_a_hint),
        STUDIO_TEST(test_a_whole_frame_is_the_same_in_each_mode),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
