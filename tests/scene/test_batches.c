/* Merging, sharing and culling. */
#include "scene/bounds_tree.h"
#include "scene/chance.h"
#include "scene/rig.h"

#include <malloc.h>

static const char *row_of(const rig *r, const char *path, int count, double spacing)
{
    text_builder xml = { .memory = r->box->memory };
    for (int i = 0; i < count; i++)
        text_appendf(&xml, SUB_MODEL("%s", "<offsets><x-m>%.4f</x-m></offsets>"), path,
                     spacing * (i * 7 % count));
    return text_of(&xml);
}

/* A flat OBJ of side x side squares of 1 m. */
static void write_grid(const rig *r, int side)
{
    text_builder obj = { .memory = r->box->memory };
    for (int i = 0; i < (side + 1) * (side + 1); i++)
        text_appendf(&obj, "v %d 0 %d\n", i % (side + 1), -(i / (side + 1)));
    for (int i = 0; i < side * side; i++) {
        const int corner = 1 + i + i / side;
        text_appendf(&obj, "f %d %d %d %d\n", corner, corner + 1, corner + side + 2,
                     corner + side + 1);
    }
    sandbox_write(r->box, "grid.obj", "%s", text_of(&obj));
}

/* Of what is drawn, seen from above: negative where it faces down. */
static double drawn_area(const rig *r)
{
    double area = 0;
    ARRAY_EACH(item, &r->list.items) {
        for (uint32_t range = 0; range < item->range_count; range++) {
            for (uint32_t i = 0; i < r->list.ranges.items[item->first_range + range].count;
                 i += 3) {
                dvec3 p[3];
                for (uint32_t k = 0; k < 3; k++)
                    p[k] = dmat4_point(item->world,
                                       dvec3_from(item_vertex(r, item, range, i + k)->position));
                area += dvec3_cross(dvec3_sub(p[1], p[0]), dvec3_sub(p[2], p[0])).z / 2;
            }
        }
    }
    return area;
}

static void objects_that_look_alike_are_one_draw_and_are_culled_singly(void **state)
{
    rig *r = rig_create(state);
    assert_int_equal(rig_load(r, row_of(r, "one.ac", 200, 2)), 200);
    assert_int_equal(first_item(r)->range_count, 200);
    assert_int_equal(scene_measure(r->world).triangles, 200);

    rig_keep_slab(r, 99.5, 119.5);
    assert_int_equal(rig_collect(r, SCENE_VISIBLE), 10);
    assert_near(first_item(r)->bounds.min.x, 100, 1e-9);
    for (size_t i = 1; i < 10; i++) {
        assert_int_equal(r->list.ranges.items[i].first, r->list.ranges.items[i - 1].first + 3);
        assert_near(r->list.range_bounds.items[i].min.x, 100.0 + 2.0 * (double)i, 1e-9);
    }
}

static void hiding_does_not_split_a_batch(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, "<path>two.ac</path>" ANIMATION("select", "b", WHEN("/on")));
    assert_near(rig_bounds(r).max.x, 1, 1e-9);
    assert_int_equal(rig_set(r, "/on", 1), 2);
    assert_int_equal(r->list.items.count, 1);
    assert_near(rig_bounds(r).max.x, 11, 1e-9);
}

static void far_objects_keep_their_precision(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, "<path>one.ac</path><offsets><x-m>6378137.123</x-m></offsets>");
    assert_at(rig_corner(r, 1), 6378138.123, 0, 0);
}

static void a_mirror_keeps_the_front_face(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, "<path>one.ac</path>" ANIMATION("scale", "a",
                                                "<x-offset>-2</x-offset><x-min>-9</x-min>"
                                                "<y-offset>1</y-offset><z-offset>1</z-offset>"));
    assert_near(drawn_area(r), 1, 1e-6);
    assert_at(dvec3_from(item_vertex(r, first_item(r), 0, 0)->normal), 0, 0, 1);
}

static void a_large_mesh_is_cut_up_and_loses_nothing(void **state)
{
    rig *r = rig_create(state);
    write_grid(r, 128);
    const size_t parts = rig_load(r, "<path>grid.obj</path>");
    assert_near(drawn_area(r), 128 * 128, 1e-6);
    rig_keep_slab(r, 0, 10);
    assert_in_range(rig_collect(r, SCENE_VISIBLE), 1, parts - 1);
}

static void a_large_mesh_that_is_used_often_is_stored_once(void **state)
{
    rig *r = rig_create(state);
    write_grid(r, 50);
    rig_load(r, row_of(r, "grid.obj", 100, 60));
    assert_near(drawn_area(r), 100 * 50 * 50, 1e-6);
    assert_int_equal(geometry_contents(first_item(r)->geometry)->index_count, 50 * 50 * 6);
    assert_near(rig_bounds(r).max.x, 99 * 60 + 50, 1e-9);
}

static void an_objects_own_effect_sees_its_own_coordinates(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, "<path>one.ac</path><offsets><z-m>4</z-m></offsets>"
                "<effect><inherits-from>own</inherits-from><default>true</default></effect>");
    assert_at(dvec3_from(item_vertex(r, first_item(r), 0, 1)->position), 1, 0, 0);
    assert_at(rig_corner(r, 1), 1, 0, 4);
}

static void moving_objects_are_culled_where_they_are(void **state)
{
    rig *r = rig_create(state);
    rig_keep_slab(r, 100, 105);
    assert_int_equal(rig_load(r, "<path>two.ac</path><animation><type>translate</type>" BY("/x")
                                     ALONG("x") "</animation>"),
                     0);
    assert_int_equal(rig_set(r, "/x", 92), 1);
    assert_at(rig_corner(r, 0), 102, 0, 0);
}

static void the_caster_revision_follows_casters_only(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, "<path>two.ac</path>" ANIMATION("noshadow", "b", "") ANIMATION("translate", "b",
                                                                               BY("/b") ALONG("x"))
                    ANIMATION("select", "a", "<condition><not>" BY("/hide") "</not></condition>")
                        ANIMATION("translate", "a", BY("/a") ALONG("x")) ANIMATION(
                            "material", "a", "<emission><red-prop>/glow</red-prop></emission>"));
    assert_int_equal(rig_collect(r, SCENE_CASTERS), 1);
    const unsigned revision = scene_caster_revision(r->world);
    rig_at_time(r, 1);
    rig_set(r, "/b", 1);
    rig_set(r, "/glow", 1);
    assert_int_equal(scene_caster_revision(r->world), revision);
    rig_set(r, "/a", 1);
    assert_int_equal(scene_caster_revision(r->world), revision + 1);
    rig_set(r, "/hide", 1);
    assert_int_equal(scene_caster_revision(r->world), revision + 2);
}

static void steady_frames_allocate_nothing(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, "<path>two.ac</path><particlesystem/><text><type>number-value</type>" BY(
                    "/v") "</text>" ANIMATION("spin", "a", BY("/v") ALONG("z"))
                    ANIMATION("timed", "a", "<object-name>b</object-name>")
                        ANIMATION("blend", "b", BY("/v")));
    size_t settled = 0;
    for (int frame = 0; frame < 5000; frame++) {
        if (frame == 100)
            settled = mallinfo2().uordblks;
        r->moment.time = frame / 10.0;
        rig_set(r, "/v", frame % 7 / 7.0);
    }
    assert_int_equal(mallinfo2().uordblks, settled);
}

static void the_tree_finds_what_testing_every_box_finds(void **state)
{
    enum { COUNT = 1000 };
    sandbox *box = *state;
    bounds_tree tree = bounds_tree_create(box->memory, COUNT);
    for (uint32_t i = 0; i < COUNT; i++) {
        const span range = { -50, 50 };
        const dvec3 at = { chance_within(range, i, 0), chance_within(range, i, 1),
                           chance_within(range, i, 2) };
        if (i % 10)
            bounds_tree_set(&tree, i, &(dbox){ at, dvec3_add(at, (dvec3){ 3, 2, 1 }) });
    }
    const frustum wedge = { { { { 1, 2, 0 }, 5 }, { { -1, 1, 0.5 }, 10 }, { { 0, 0, -1 }, 20 } },
                            3 };
    uint32_t found[COUNT];
    const size_t count = bounds_tree_search(&tree, &wedge, found);
    size_t expected = 0;
    for (uint32_t i = 0; i < COUNT; i++)
        if (frustum_touches_box(&wedge, &tree.boxes[i]))
            assert_int_equal(found[expected++], i);
    assert_int_equal(count, expected);
    assert_in_range(count, 1, COUNT / 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(objects_that_look_alike_are_one_draw_and_are_culled_singly),
        SANDBOX_TEST(hiding_does_not_split_a_batch),
        SANDBOX_TEST(far_objects_keep_their_precision),
        SANDBOX_TEST(a_mirror_keeps_the_front_face),
        SANDBOX_TEST(a_large_mesh_is_cut_up_and_loses_nothing),
        SANDBOX_TEST(a_large_mesh_that_is_used_often_is_stored_once),
        SANDBOX_TEST(an_objects_own_effect_sees_its_own_coordinates),
        SANDBOX_TEST(moving_objects_are_culled_where_they_are),
        SANDBOX_TEST(the_caster_revision_follows_casters_only),
        SANDBOX_TEST(steady_frames_allocate_nothing),
        SANDBOX_TEST(the_tree_finds_what_testing_every_box_finds),
    };
    return cmocka_run_group_tests_name("scene batches", tests, NULL, NULL);
}
