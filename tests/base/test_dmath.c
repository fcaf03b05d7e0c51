#include "base/dmath.h"
#include "support/sandbox.h"

static void assert_same_point(dvec3 actual, dvec3 expected)
{
    assert_near(dvec3_length(dvec3_sub(actual, expected)), 0, 1e-12);
}

static dmat4 skewed(void)
{
    const dmat4 turn = dmat4_rotation(dvec3_unit((dvec3){ 1, 2, 3 }), 40);
    const dmat4 stretch = dmat4_scaling((dvec3){ 2, -3, 0.5 });
    const dmat4 shift = dmat4_translation((dvec3){ 5, 6, 7 });
    const dmat4 linear = dmat4_mul(&turn, &stretch);
    return dmat4_mul(&shift, &linear);
}

static void rotation_is_right_handed(void **state)
{
    (void)state;
    const dmat4 turn = dmat4_rotation((dvec3){ 0, 0, 1 }, 90);
    assert_same_point(dmat4_point(&turn, (dvec3){ 1, 0, 0 }), (dvec3){ 0, 1, 0 });
}

static void the_inverse_undoes_a_projective_matrix(void **state)
{
    (void)state;
    dmat4 matrix = skewed();
    assert_near(dmat4_determinant(&matrix), 2 * -3 * 0.5, 1e-12);
    assert_near(dmat4_largest_scale(&matrix), 3, 1e-12);
    matrix.m[2][3] = -1;
    const dmat4 inverse = dmat4_inverse(&matrix), product = dmat4_mul(&inverse, &matrix);
    for (int column = 0; column < 4; column++)
        for (int row = 0; row < 4; row++)
            assert_near(product.m[column][row], column == row, 1e-12);
}

static void normals_stay_square_to_their_surface(void **state)
{
    (void)state;
    const dmat4 matrix = skewed(), for_normals = dmat4_for_normals(&matrix);
    assert_near(dvec3_dot(dmat4_direction(&matrix, (dvec3){ 1, -1, 0 }),
                          dmat4_direction(&for_normals, (dvec3){ 1, 1, 1 })),
                0, 1e-12);
}

static void a_view_looks_down_minus_z_even_along_up(void **state)
{
    (void)state;
    const dvec3 eye = { 1, 2, 3 }, up = { 0, 0, 1 }, directions[] = { { 3, 4, 0 }, { 0, 0, 5 } };
    for (size_t i = 0; i < COUNT_OF(directions); i++) {
        const dmat4 view = dmat4_look(eye, directions[i], up);
        assert_same_point(dmat4_point(&view, dvec3_add(eye, directions[i])), (dvec3){ 0, 0, -5 });
        assert_near(dmat4_determinant(&view), 1, 1e-12);
    }
}

static void a_transformed_box_bounds_its_corners(void **state)
{
    (void)state;
    const dmat4 matrix = skewed();
    const dbox box = { { -1, 0, 2 }, { 3, 1, 5 } }, bounds = dbox_transformed(&box, &matrix);
    dbox corners = DBOX_EMPTY;
    assert_true(dbox_is_empty(&corners));
    for (unsigned i = 0; i < 8; i++)
        dbox_add(&corners, dmat4_point(&matrix, dbox_corner(&box, i)));
    assert_same_point(bounds.min, corners.min);
    assert_same_point(bounds.max, corners.max);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(rotation_is_right_handed),
        SANDBOX_TEST(the_inverse_undoes_a_projective_matrix),
        SANDBOX_TEST(normals_stay_square_to_their_surface),
        SANDBOX_TEST(a_view_looks_down_minus_z_even_along_up),
        SANDBOX_TEST(a_transformed_box_bounds_its_corners),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
