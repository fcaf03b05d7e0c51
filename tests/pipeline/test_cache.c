/* Stages with <cache>. */
#include "support/studio.h"

#define CACHED_STAGE(name, more, units, shader)                                        \
    "<buffer><name>" name "</name><internal-format>rgba32f</internal-format></buffer>" \
    "<stage><name>" name "</name><type>fullscreen</type><cache>true</cache>" more      \
    "<attachment><component>color0</component><buffer>" name "</buffer></attachment>"  \
    "<effect><technique><pass>" units "<program>"                                      \
    "<vertex-shader>Shaders/fullscreen.vert</vertex-shader><fragment-shader>" shader   \
    "</fragment-shader></program></pass></technique></effect></stage>"

#define GAIN "<uniform><name>gain</name><type>float</type><value><use>/gain</use></value></uniform>"
#define FIRST "<texture-unit><unit>0</unit><type>buffer</type><name>first</name></texture-unit>"

static void open_chain(studio *lab)
{
    sandbox_write(lab->box, "first.frag",
                  "#version 450\nuniform float gain; uniform vec3 fg_CameraPositionCart;\n"
                  "out vec4 c; void main() { c = vec4(fg_CameraPositionCart, gain); }\n");
    sandbox_write(lab->box, "second.frag",
                  "#version 450\nlayout(binding = 0) uniform sampler2D first;\n"
                  "out vec4 c; void main() { c = 2.0 * texelFetch(first, ivec2(0), 0); }\n");
    studio_open(
        lab, sandbox_write(lab->box, "chain.xml",
                           "<PropertyList><base include='pipelines/minimal.xml' omit-node='y'/>"
                           "<properties><gain type='double'>3</gain></properties>" CACHED_STAGE(
                               "first", "<eye-step-m>10</eye-step-m>", GAIN, "first.frag")
                               CACHED_STAGE("second", "", FIRST, "second.frag") "</PropertyList>"));
    studio_keep(lab, "second");
    studio_render(lab);
}

static void expect_frame(studio *lab, bool is_cached, double height, double gain)
{
    studio_render(lab);
    assert_int_equal(studio_step(lab, "first").cached, is_cached);
    assert_int_equal(studio_step(lab, "second").cached, is_cached);
    assert_near(studio_pixel(lab, "second", 0, 0).b, 2 * height, 1e-4);
    assert_near(studio_pixel(lab, "second", 0, 0).a, 2 * gain, 1e-4);
}

static void test_a_change_runs_down_the_chain_once(void **state)
{
    studio *lab = *state;
    open_chain(lab);
    expect_frame(lab, true, 10, 3);
    studio_set(lab, "/gain=5");
    expect_frame(lab, false, 10, 5);
    expect_frame(lab, true, 10, 5);
}

static void test_the_eye_moves_in_steps(void **state)
{
    studio *lab = *state;
    open_chain(lab);
    studio_look(lab, XYZ(1, -7, 14), ORIGIN);
    expect_frame(lab, true, 10, 3);
    studio_look(lab, XYZ(1, -7, 16), ORIGIN);
    expect_frame(lab, false, 20, 3);
}

static void test_nothing_is_cached_without_optimize(void **state)
{
    studio *lab = *state;
    open_chain(lab);
    studio_set(lab, "/sim/rendering/optimize=false");
    expect_frame(lab, false, 10, 3);
    expect_frame(lab, false, 10, 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(test_a_change_runs_down_the_chain_once),
        STUDIO_TEST(test_the_eye_moves_in_steps),
        STUDIO_TEST(test_nothing_is_cached_without_optimize),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
