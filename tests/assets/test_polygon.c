#include "assets/polygon.h"
#include "support/sandbox.h"

static dvec3 area_of(dvec3 a, dvec3 b, dvec3 c)
{
    return dvec3_scale(dvec3_cross(dvec3_sub(b, a), dvec3_sub(c, a)), 0.5);
}

static uint32_t *cut(sandbox *box, const dvec3 *corners, uint32_t count, dvec3 normal)
{
    uint32_t *triangles = ARENA_ARRAY(box->memory, uint32_t, (size_t)3 * (count - 2));
    assert_true(polygon_cut(polygon_cutter_create(box->memory), corners, count, normal, triangles));
    return triangles;
}

/* Triangles that all face as the polygon does and add up to its area cover it exactly. */
static void expect_covered(sandbox *box, const dvec3 *corners, uint32_t count)
{
    dvec3 whole = { 0 };
    for (uint32_t i = 2; i < count; i++)
        whole = dvec3_add(whole, area_of(corners[0], corners[i - 1], corners[i]));
    const uint32_t *triangle = cut(box, corners, count, whole);
    double covered = 0;
    for (uint32_t i = 2; i < count; i++, triangle += 3) {
        const dvec3 area =
            area_of(corners[triangle[0]], corners[triangle[1]], corners[triangle[2]]);
        assert_true(dvec3_dot(area, dvec3_unit(whole)) > -1e-9);
        covered += dvec3_length(area);
    }
    assert_near(covered / dvec3_length(whole), 1, 1e-9);
}

/* From each starting corner, and facing each way along each axis. */
static void expect_always_covered(sandbox *box, const double (*outline)[2], uint32_t count)
{
    dvec3 *corners = ARENA_ARRAY(box->memory, dvec3, count);
    for (uint32_t start = 0; start < count; start++)
        for (int facing = 0; facing < 6; facing++) {
            for (uint32_t i = 0; i < count; i++) {
                double v[3] = { 0 };
                v[facing % 3] = outline[(start + i) % count][facing / 3];
                v[(facing + 1) % 3] = outline[(start + i) % count][1 - facing / 3];
                corners[i] = (dvec3){ v[0], v[1], v[2] };
            }
            expect_covered(box, corners, count);
        }
}

static void test_a_convex_polygon_is_a_fan(void **state)
{
    const dvec3 house[] = { { 0, 0, 0 }, { 2, 0, 0 }, { 2, 1, 0 }, { 1, 2, 0 }, { 0, 1, 0 } };
    const uint32_t fan[] = { 0, 1, 2, 0, 2, 3, 0, 3, 4 };
    assert_memory_equal(cut(*state, house, COUNT_OF(house), (dvec3){ 0, 0, 1 }), fan, sizeof fan);
}

static void test_concave_polygons(void **state)
{
    static const double dart[][2] = { { 0, 0 }, { 2, 1 }, { 4, 0 }, { 2, 4 } };
    static const double cup[][2] = { { 0, 0 }, { 3, 0 }, { 3, 3 }, { 2, 3 },
                                     { 2, 1 }, { 1, 1 }, { 1, 3 }, { 0, 3 } };
    expect_always_covered(*state, dart, COUNT_OF(dart));
    expect_always_covered(*state, cup, COUNT_OF(cup));
}

static void test_repeated_and_collinear_corners(void **state)
{
    static const double ell[][2] = { { 0, 0 }, { 1, 0 }, { 2, 0 }, { 2, 0 }, { 2, 1 },
                                     { 1, 1 }, { 1, 1 }, { 1, 2 }, { 0, 2 }, { 0, 1 } };
    expect_always_covered(*state, ell, COUNT_OF(ell));
}

static void test_an_outline_bridged_to_a_hole(void **state)
{
    static const double frame[][2] = { { 0, 0 }, { 4, 0 }, { 4, 4 }, { 0, 4 }, { 0, 0 },
                                       { 1, 1 }, { 1, 3 }, { 3, 3 }, { 3, 1 }, { 1, 1 } };
    expect_always_covered(*state, frame, COUNT_OF(frame));
}

static dvec3 polar(double radius, double degrees)
{
    return (dvec3){ radius * cos(degrees * RADIANS_PER_DEGREE),
                    radius * sin(degrees * RADIANS_PER_DEGREE), 0 };
}

static void test_huge_polygons(void **state)
{
    enum { COUNT = 20000 };
    sandbox *box = *state;
    dvec3 *corners = ARENA_ARRAY(box->memory, dvec3, COUNT);
    for (int i = 0; i < COUNT; i++) /* a star with rays of uneven length */
        corners[i] = polar(2 + sin((double)i * i), 360.0 * i / COUNT);
    expect_covered(box, corners, COUNT);
    for (int i = 0; i < COUNT / 2; i++) { /* a ribbon wound ten times */
        const double turns = 20.0 * i / COUNT;
        corners[i] = polar(1.5 + turns, 360 * turns);
        corners[COUNT - 1 - i] = polar(1 + turns, 360 * turns);
    }
    expect_covered(box, corners, COUNT);
}

static void test_a_tangle_still_uses_every_corner(void **state)
{
    enum { COUNT = 500 };
    dvec3 corners[COUNT];
    for (int i = 0; i < COUNT; i++)
        corners[i] = polar(1, (double)i * i);
    const uint32_t *triangles = cut(*state, corners, COUNT, (dvec3){ 0, 0, 1 });
    bool used[COUNT] = { false };
    for (int i = 0; i < 3 * (COUNT - 2); i++) {
        assert_in_range(triangles[i], 0, COUNT - 1);
        used[triangles[i]] = true;
    }
    assert_null(memchr(used, false, sizeof used));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(test_a_convex_polygon_is_a_fan),
        SANDBOX_TEST(test_concave_polygons),
        SANDBOX_TEST(test_repeated_and_collinear_corners),
        SANDBOX_TEST(test_an_outline_bridged_to_a_hole),
        SANDBOX_TEST(test_huge_polygons),
        SANDBOX_TEST(test_a_tangle_still_uses_every_corner),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
