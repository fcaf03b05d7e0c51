#include "mesh_checks.h"

typedef struct frames {
    float tangents[3][4], binormals[3][4];
} frames;

/* Of a triangle that faces up, with these coordinates at (1, 0, 0) and at (0, 1, 0). */
static frames frames_for(float x_u, float x_v, float y_u, float y_v)
{
    const vertex corners[] = { { { 0, 0, 0 }, { 0, 0, 1 }, { 0, 0 } },
                               { { 1, 0, 0 }, { 0, 0, 1 }, { x_u, x_v } },
                               { { 0, 1, 0 }, { 0.6F, 0, 0.8F }, { y_u, y_v } } };
    frames made;
    mesh_tangents(corners, 3, (uint32_t[]){ 0, 1, 2 }, 3, made.tangents, made.binormals);
    return made;
}

static void test_tangents_follow_u_and_binormals_v(void **state)
{
    (void)state;
    const frames plain = frames_for(5, 0, 0, 2), turned = frames_for(0, -1, 1, 0);
    assert_vector(plain.tangents[0], 1, 0, 0);
    assert_vector(plain.binormals[0], 0, 1, 0);
    assert_near(plain.tangents[0][3], 1, 0);
    assert_vector(plain.tangents[2], 0.8, 0, -0.6);
    assert_vector(turned.tangents[1], 0, 1, 0);
    assert_vector(turned.binormals[1], -1, 0, 0);
}

static void test_a_mirrored_mapping_is_left_handed(void **state)
{
    (void)state;
    const frames mirrored = frames_for(-1, 0, 0, 1);
    assert_vector(mirrored.tangents[0], -1, 0, 0);
    assert_vector(mirrored.binormals[0], 0, 1, 0);
    assert_near(mirrored.tangents[0][3], -1, 0);
}

static void test_no_mapping_still_gives_a_frame(void **state)
{
    (void)state;
    const frames made = frames_for(0, 0, 0, 0);
    assert_near(dvec3_cross(dvec3_from(made.tangents[0]), dvec3_from(made.binormals[0])).z, 1,
                1e-6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(test_tangents_follow_u_and_binormals_v),
        SANDBOX_TEST(test_a_mirrored_mapping_is_left_handed),
        SANDBOX_TEST(test_no_mapping_still_gives_a_frame),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
