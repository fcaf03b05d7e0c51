#include "scene/chance.h"
#include "scene/triangle_tree.h"
#include "scenery/site.h"

static double uniform(uint64_t *serial, double most)
{
    return chance_within((span){ -most, most }, 1, (*serial)++);
}

static void the_tree_agrees_with_trying_each_triangle(void **state)
{
    enum { COUNT = 1031 };
    arena *memory = ((sandbox *)*state)->memory;
    uint64_t serial = 0;
    triangle *all = ARENA_ARRAY(memory, triangle, COUNT);
    const triangle_tree **alone = ARENA_ARRAY(memory, const triangle_tree *, COUNT);
    for (size_t i = 0; i < COUNT; i++) {
        for (int axis = 0; axis < 3; axis++) {
            const double centre = uniform(&serial, 10);
            for (int corner = 0; corner < 3; corner++)
                all[i].corners[corner][axis] = (float)(centre + uniform(&serial, 1.5));
        }
        alone[i] = triangle_tree_build(memory, &all[i], 1);
    }
    const triangle_tree *tree = triangle_tree_build(memory, all, COUNT);
    for (int query = 0; query < 300; query++) {
        const double x = uniform(&serial, 11), y = uniform(&serial, 11), z = uniform(&serial, 11);
        double highest = -INFINITY, distance = 2;
        dvec3 nearest;
        for (size_t i = 0; i < COUNT; i++) {
            highest = dmax(highest, triangle_tree_height(alone[i], x, y, z));
            if (triangle_tree_nearest(alone[i], XYZ(x, y, z), distance, &nearest))
                distance = dvec3_length(dvec3_sub(nearest, XYZ(x, y, z)));
        }
        assert_true(triangle_tree_height(tree, x, y, z) == highest);
        assert_int_equal(triangle_tree_nearest(tree, XYZ(x, y, z), 2, &nearest), distance < 2);
        if (distance < 2)
            assert_near(dvec3_length(dvec3_sub(nearest, XYZ(x, y, z))), distance, 1e-12);
    }
}

static void one_triangle_has_a_plane_and_edges(void **state)
{
    arena *memory = ((sandbox *)*state)->memory;
    const triangle pair[] = { { { { 0, 0, 1 }, { 0, 4, 9 }, { 4, 0, 5 } } },
                              { { { 0, 1, 0 }, { 4, 1, 0 }, { 0, 1, 50 } } } };
    const triangle_tree *tree = triangle_tree_build(memory, pair, 2);
    assert_near(triangle_tree_height(tree, 0.5, 1, INFINITY), 1 + 0.5 + 2 * 1, 1e-12);
    assert_near(triangle_tree_height(tree, 2, 2, INFINITY), 7, 1e-12);
    assert_near(triangle_tree_height(tree, 0, 4, INFINITY), 9, 1e-12);
    assert_true(isinf(triangle_tree_height(tree, 2.001, 2, INFINITY)));
    assert_true(isinf(triangle_tree_height(tree, NAN, INFINITY, INFINITY)));
    assert_true(isinf(triangle_tree_height(triangle_tree_build(memory, NULL, 0), 0, 0, INFINITY)));
    dvec3 nearest;
    assert_true(triangle_tree_nearest(tree, XYZ(1, 1.5, 30), 1, &nearest));
    assert_point(nearest, XYZ(1, 1, 30), 1e-12);
    assert_true(triangle_tree_nearest(tree, XYZ(-0.5, 1.5, 30), 1, &nearest));
    assert_point(nearest, XYZ(0, 1, 30), 1e-12);
}

/* The feet, after a frame with the camera moved there. */
static dvec3 walk_to(studio *lab, double x, double y)
{
    studio_set(lab, "/camera/x-m=%g /camera/y-m=%g", x, y);
    studio_render(lab);
    return dvec3_sub(studio_eye(lab), XYZ(0, 0, number(lab, "/walk/eye-height-m")));
}

static void the_ground_is_the_scenery_or_a_mesh_or_flat(void **state)
{
    studio *lab = *state;
    studio_open(lab, "minimal");
    sandbox_write(lab->box, "site/site.obj", "%s%s", slab(lab, -5, -5, 5, 5, -1),
                  slab(lab, 0, 0, 5, 5, 4));
    sandbox_write(lab->box, "site/ground.obj", "mtllib none.mtl\nusemtl a\n%s",
                  slab(lab, 0, 0, 2, 2, 0.5));
    static const struct {
        const char *keys;
        double inside, outside;
    } cases[] = { { "", 4, -1 },
                  { "ground=ground.obj", 0.5, 0.5 },
                  { "ground=ground.obj\n[coord]\nzero_ground_height=-3", 0.5, -3 },
                  { "ground=NULL", 0, 0 },
                  { "ground=NULL\n[coord]\nzero_ground_height=2", 2, 2 } };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        site_load(lab, arena_printf(lab->box->memory, SITE_MODEL "%s", cases[i].keys));
        assert_near(walk_to(lab, 9, 1).z, cases[i].outside, 1e-9);
        assert_near(walk_to(lab, 1, 1).z, cases[i].inside, 1e-9);
        assert_int_equal(chiaro_get_stats(lab->engine).triangles, 4);
    }
}

static void any_model_has_steps_to_climb_and_roofs_to_pass_under(void **state)
{
    studio *lab = *state;
    studio_open(lab, "minimal");
    studio_floor(lab, 20, (finish){ 0 });
    studio_box(lab, XYZ(3, 0, 0.2), XYZ(1, 1, 0.2), (finish){ 0 });
    studio_box(lab, XYZ(0, 5, 3), XYZ(1, 1, 0.5), (finish){ 0 });
    studio_load(lab, "<offsets><z-m>10</z-m></offsets>");
    studio_set(lab, "/walk/enabled=true /camera/z-m=50");
    assert_near(walk_to(lab, 0, 0).z, 10, 1e-6);
    assert_near(walk_to(lab, 3, 0).z, 10.4, 1e-6);
    assert_near(walk_to(lab, 0, 5).z, 10, 1e-6);
    assert_near(chiaro_ground_height(lab->engine, 0, 5), 13.5, 1e-6);
}

static void walls_block_only_when_asked_to(void **state)
{
    static const double body_radius = 0.25;
    studio *lab = *state;
    studio_open(lab, "minimal");
    sandbox_write(lab->box, "site/site.obj", "%s%s%s", slab(lab, -9, -9, 9, 9, 0),
                  wall(lab, -5, 5, 3, 2), wall(lab, -5, 5, 1, 0.3));
    site_load(lab, SITE_MODEL "ground=NULL\n");
    assert_point(walk_to(lab, 0, 6), XYZ(0, 6, 0), 1e-9);
    walk_to(lab, 0, 0);

    studio_set(lab, "/walk/walls=true");
    assert_point(walk_to(lab, 0, 6), XYZ(0, 3 - body_radius, 0), 1e-3);
    assert_point(walk_to(lab, 2, 6), XYZ(2, 3 - body_radius, 0), 1e-3);
    walk_to(lab, 6, 2);
    assert_point(walk_to(lab, 6, 6), XYZ(6, 6, 0), 1e-9);

    studio_look(lab, XYZ(0, 0, 5), XYZ(0, 1, 5));
    assert_point(walk_to(lab, 0, 0), ORIGIN, 1e-9);
}

static void coordinates_are_drawn_over_any_pipeline(void **state)
{
    studio *lab = *state;
    studio_open(lab, "minimal");
    studio_floor(lab, 20, (finish){ .diffuse = GREY(1) });
    studio_load(lab, "%s", "");
    studio_render(lab);
    assert_true(studio_pixel(lab, "picture", 1, lab->height - 2).r > 0.9);
    studio_set(lab, "/hud/coordinates=true");
    studio_render(lab);
    assert_true(studio_pixel(lab, "picture", 1, lab->height - 2).r < 0.3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(the_tree_agrees_with_trying_each_triangle),
        SANDBOX_TEST(one_triangle_has_a_plane_and_edges),
        STUDIO_TEST(the_ground_is_the_scenery_or_a_mesh_or_flat),
        STUDIO_TEST(any_model_has_steps_to_climb_and_roofs_to_pass_under),
        STUDIO_TEST(walls_block_only_when_asked_to),
        STUDIO_TEST(coordinates_are_drawn_over_any_pipeline),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
