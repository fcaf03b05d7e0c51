/* The layered pass gives the picture that drawing face by face gives, in fewer calls. */
#include "projection/markers.h"

/* Something on every face and across their edges, and enough copies of a mesh for instancing. */
static void open_yard(studio *lab, const char *pipeline, const char *elements)
{
    studio_open(lab, pipeline);
    studio_box(lab, ORIGIN, GREY(0.5), (finish){ .diffuse = BLUE });
    studio_save_shapes(lab, "crate.ac");
    text_builder crates = { .memory = lab->box->memory };
    for (int i = 0; i < 9; i++)
        text_appendf(&crates,
                     "<model><path>crate.ac</path><offsets><x-m>%f</x-m><y-m>%f</y-m><z-m>1</z-m>"
                     "</offsets></model>",
                     4 * cos(0.7 * i), 4 * sin(0.7 * i));
    studio_floor(lab, 30, (finish){ .diffuse = GREY(0.8) });
    studio_sphere(lab, XYZ(5, 5, 3), 2, (finish){ .name = "ball", .diffuse = RED });
    studio_box(lab, XYZ(-2, 1, 8), GREY(2), (finish){ .diffuse = GREEN });
    studio_box(lab, XYZ(0, -6, 3), GREY(1), (finish){ .diffuse = RED, .transparency = 0.5 });
    studio_load(lab, "%s%s", text_of(&crates), elements);
    studio_light(lab, GREY(0.2), GREY(0.8), GREY(0));
    studio_sun(lab, 120, 50);
    studio_look(lab, XYZ(0, 0, 2), XYZ(0, 1, 2));
    studio_set(lab, "/camera/projection=cylinder /camera/fov-deg=180 /camera/cube/guard-px=8");
    lab->width = 128;
    lab->height = 64;
}

static size_t draw_calls(const studio *lab)
{
    return chiaro_get_stats(lab->engine).draw_calls;
}

/* The second frame is the one that counts, since the first also fills caches. */
static void render_as(studio *lab, const char *storage)
{
    studio_set(lab, "/camera/cube/storage=%s", storage);
    studio_render(lab);
    lab->time++;
    studio_render(lab);
}

static void assert_same_in_fewer_calls(studio *lab)
{
    render_as(lab, "cube");
    const chiaro_pixels expected = studio_snapshot(lab, "picture");
    const size_t calls = draw_calls(lab);
    render_as(lab, "layered");
    assert_near(largest_difference(expected, studio_read(lab, "picture")), 0, 2);
    assert_true(draw_calls(lab) < calls);
}

static void assert_falls_back(studio *lab, const char *file, int line, const char *reason)
{
    render_as(lab, "cube");
    const chiaro_pixels expected = studio_snapshot(lab, "picture");
    studio_set(lab, "/camera/cube/storage=layered");
    assert_true(studio_try_render(lab));
    studio_expect(lab, DIAG_NOTE, file, line, reason);
    lab->time++;
    studio_render(lab);
    assert_near(largest_difference(expected, studio_read(lab, "picture")), 0, 0);
}

static void test_the_picture_is_the_same_in_fewer_calls(void **state)
{
    static const char *const settings[] = { "depth-mode=standard", "depth-mode=reversed",
                                            "/camera/fov-deg=50 /camera/heading-deg=135" };
    studio *lab = *state;
    open_yard(lab, "default", "");
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        studio_set(lab, "%s", settings[i]);
        assert_same_in_fewer_calls(lab);
    }
}

static void open_with_old_shaders(studio *lab, const char *position)
{
    sandbox_write_xml(lab->box, "old.eff",
                      "<technique><pass><program><vertex-shader>old.vert</vertex-shader>"
                      "<fragment-shader>old.frag</fragment-shader></program></pass></technique>");
    sandbox_write(lab->box, "old.vert",
                  "#version 120\n#extension GL_ARB_draw_instanced : enable\n"
                  "varying vec3 normal;\n"
                  "void main() { normal = gl_Normal; gl_Position = %s; }",
                  position);
    sandbox_write(lab->box, "old.frag",
                  "#version 120\nvarying vec3 normal;\nvoid main() {\n"
                  "gl_FragData[0] = vec4(0.5);\n"
                  "gl_FragData[1] = vec4(abs(gl_NormalMatrix * normal), 1.0);\n"
                  "gl_FragData[2] = vec4(0.0, 0.0, 1.0, 1.0); }");
    open_yard(lab, "default",
              "<effect><inherits-from>old</inherits-from><object-name>ball</object-name></effect>");
}

static void test_old_shaders_get_the_matrices_of_each_face(void **state)
{
    open_with_old_shaders(*state, "ftransform()");
    assert_same_in_fewer_calls(*state);
}

static void test_a_shader_that_counts_instances_is_drawn_face_by_face(void **state)
{
    open_with_old_shaders(*state, "ftransform() + float(gl_InstanceIDARB)");
    assert_falls_back(*state, "old.eff", 1, "one view at a time");
}

static void test_a_forward_pipeline_is_drawn_face_by_face(void **state)
{
    open_yard(*state, "forward", "");
    assert_falls_back(*state, NULL, 0, "no geometry stage");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(test_the_picture_is_the_same_in_fewer_calls),
        STUDIO_TEST(test_old_shaders_get_the_matrices_of_each_face),
        STUDIO_TEST(test_a_shader_that_counts_instances_is_drawn_face_by_face),
        STUDIO_TEST(test_a_forward_pipeline_is_drawn_face_by_face),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
