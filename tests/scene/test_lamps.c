/* The light animation, and what scripts do with lamps. */
#include "scene/rig.h"

#define SPOT                                                                                    \
    "<light-type>spot</light-type><position><z>2</z></position><direction><x>3</x></direction>" \
    "<cutoff>30</cutoff><far-m>20</far-m><diffuse><r>1</r></diffuse>"
#define BULB(fields) \
    "<animation><type>light</type><name>bulb</name><far-m>1</far-m>" fields "</animation>"

static lamp *first_lamp(const rig *r)
{
    assert_true(scene_lamps(r->world)->count > 0);
    return scene_lamps(r->world)->items[0];
}

static size_t lamps_in_view(rig *r)
{
    lamp_list found = { 0 };
    scene_collect_lamps(r->world, &r->volume, r->box->memory, &found);
    return found.count;
}

static const draw_item *volume_item(rig *r, lamp *light)
{
    r->list.items.count = r->list.ranges.count = r->list.range_bounds.count = 0;
    lamp_collect_volume(light, &r->list);
    assert_int_equal(r->list.items.count, 1);
    return first_item(r);
}

static void a_volume_is_not_drawn_and_carries_its_lamp(void **state)
{
    rig *r = rig_create(state);
    assert_int_equal(
        rig_load(r, "<path>two.ac</path><offsets><z-m>1</z-m></offsets>" ANIMATION(
                        "light", "b", SPOT) ANIMATION("rotate", "b", BY("/turn") ALONG("z"))),
        1);
    assert_int_equal(scene_measure(r->world).triangles, 1);
    rig_set(r, "/turn", 90);
    lamp *light = first_lamp(r);
    assert_int_equal(light->volume->index_count, 3);
    assert_at(light->position, 0, 0, 3);
    assert_at(light->direction, 0, 1, 0);
    volume_item(r, light);
    assert_at(rig_corner(r, 0), 0, 10, 1);
    expect_quiet(r->box);
}

static void select_condition_and_dim_factor_switch_a_lamp(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, BULB(WHEN("/switch") "<dim-factor>" BY("/dim") "</dim-factor>")
                    ANIMATION("select", "bulb", WHEN("/mains")));
    const char *const paths[] = { "/switch", "/dim", "/mains" };
    for (unsigned bits = 0; bits < 8; bits++) {
        for (unsigned i = 0; i < 3; i++)
            rig_set(r, paths[i], bits >> i & 1U ? 4 : 0);
        assert_int_equal(first_lamp(r)->on, bits == 7);
        assert_int_equal(lamps_in_view(r), bits == 7);
    }
    assert_near(first_lamp(r)->brightness, 1, 0);
    rig_set(r, "/dim", 0.25);
    assert_near(first_lamp(r)->brightness, 0.25, 0);
}

static void load_row_of_bulbs(rig *r, int count)
{
    sandbox_write_xml(r->box, "bulb.xml", BULB("") "<script>x = 1</script>");
    text_builder xml = { .memory = r->box->memory };
    for (int i = 0; i < count; i++)
        text_appendf(&xml, SUB_MODEL("bulb.xml", "<offsets><x-m>%d</x-m></offsets>"), 10 * i);
    rig_load(r, text_of(&xml));
}

static int model_of_script(const rig *r, size_t index)
{
    const scene_script *scripts;
    assert_true(index < scene_scripts(r->world, &scripts));
    return scripts[index].model;
}

static void lamps_are_culled_by_their_reach(void **state)
{
    rig *r = rig_create(state);
    load_row_of_bulbs(r, 300);
    rig_keep_slab(r, 100.9, 148.9);
    assert_int_equal(lamps_in_view(r), 5);
    scene_find_lamp(r->world, "bulb", -1)->values.position.x = 125;
    rig_frame(r);
    assert_int_equal(lamps_in_view(r), 6);
}

static void a_script_finds_its_own_models_lamp_first(void **state)
{
    rig *r = rig_create(state);
    load_row_of_bulbs(r, 3);
    assert_at(scene_find_lamp(r->world, "bulb", model_of_script(r, 2))->position, 20, 0, 0);
    assert_null(scene_find_lamp(r->world, "candle", -1));
}

static void added_lamps_stand_in_their_model_and_are_reused(void **state)
{
    rig *r = rig_create(state);
    load_row_of_bulbs(r, 2);
    const lamp_values values = { .position = { 0, 0, 5 }, .far_m = 2, .intensity = 1 };
    lamp *first = scene_add_lamp(r->world, "first", &values, -1);
    lamp *second = scene_add_lamp(r->world, "second", &values, model_of_script(r, 1));
    assert_at(second->position, 10, 0, 5);
    assert_int_equal(lamps_in_view(r), 4);
    scene_remove_lamp(r->world, first);
    assert_null(scene_find_lamp(r->world, "first", -1));
    assert_ptr_equal(scene_find_lamp(r->world, "second", -1), second);
    assert_ptr_equal(scene_add_lamp(r->world, "third", &values, -1), first);
}

static void a_volume_follows_a_script_until_the_lamp_is_restored(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, "<path>two.ac</path>" ANIMATION("light", "b", SPOT));
    lamp *light = scene_find_lamp(r->world, "b", -1);
    light->values.position.z = 6;
    light->values.direction = (dvec3){ -1, 0, 0 };
    rig_frame(r);
    assert_at(dmat4_point(light->volume_world, (dvec3){ 10, 0, 2 }), -10, 0, 6);

    scene_remove_lamp(r->world, light);
    rig_frame(r);
    assert_false(light->on);
    scene_restore_lamp(light);
    rig_frame(r);
    assert_true(light->on);
    assert_at(light->position, 0, 0, 2);
}

static void the_stand_in_sphere_encloses_the_range(void **state)
{
    rig *r = rig_create(state);
    rig_load(
        r,
        "<animation><type>light</type><position><z>2</z></position><far-m>20</far-m></animation>");
    const dvec3 centre = first_lamp(r)->position;
    volume_item(r, first_lamp(r));
    for (uint32_t i = 0; i < r->list.ranges.items->count; i += 3) {
        const dvec3 a = rig_corner(r, i);
        const dvec3 normal =
            dvec3_cross(dvec3_sub(rig_corner(r, i + 1), a), dvec3_sub(rig_corner(r, i + 2), a));
        if (dvec3_length(normal) > 1e-6)
            assert_near(dvec3_dot(dvec3_unit(normal), dvec3_sub(a, centre)), 20.5, 0.501);
    }
}

static void the_stand_in_cone_encloses_a_spot(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, "<animation><type>light</type>" SPOT "</animation>");
    volume_item(r, first_lamp(r));
    const double rim = 20 * tan(30 * RADIANS_PER_DEGREE);
    for (uint32_t i = 0; i < r->list.ranges.items->count; i++) {
        const dvec3 corner = dvec3_sub(rig_corner(r, i), first_lamp(r)->position);
        const double across = hypot(corner.y, corner.z);
        if (across > 1e-3) {
            assert_near(corner.x, 20, 1e-3);
            assert_near(across * cos(M_PI / 16), rim, 1e-3); /* the middle of a side */
        }
    }
}

static void only_an_effect_meant_for_the_lamp_is_its_own(void **state)
{
    rig *r = rig_create(state);
    rig_load(
        r,
        "<path>two.ac</path><effect><inherits-from>own</inherits-from><object-name>a</object-name>"
        "<default>true</default></effect>" ANIMATION("light", "a", SPOT)
            ANIMATION("light", "b", SPOT)
                BULB("<effect><inherits-from>own</inherits-from></effect>"));
    const lamp_list *lamps = scene_lamps(r->world);
    assert_true(lamps->items[0]->has_own_effect);
    assert_false(lamps->items[1]->has_own_effect);
    assert_true(lamps->items[2]->has_own_effect);
}

static void a_lamp_that_cannot_shine_gets_a_warning(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, "\n<animation><type>light</type></animation>");
    expect_message(r->box, DIAG_WARNING, "model.xml", 2, "<far-m>");
    assert_null(rig_try(r, BULB("<light-type>spott</light-type>")));
    expect_message(r->box, DIAG_ERROR, "model.xml", 1, "did you mean 'spot'");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(a_volume_is_not_drawn_and_carries_its_lamp),
        SANDBOX_TEST(select_condition_and_dim_factor_switch_a_lamp),
        SANDBOX_TEST(lamps_are_culled_by_their_reach),
        SANDBOX_TEST(a_script_finds_its_own_models_lamp_first),
        SANDBOX_TEST(added_lamps_stand_in_their_model_and_are_reused),
        SANDBOX_TEST(a_volume_follows_a_script_until_the_lamp_is_restored),
        SANDBOX_TEST(the_stand_in_sphere_encloses_the_range),
        SANDBOX_TEST(the_stand_in_cone_encloses_a_spot),
        SANDBOX_TEST(only_an_effect_meant_for_the_lamp_is_its_own),
        SANDBOX_TEST(a_lamp_that_cannot_shine_gets_a_warning),
    };
    return cmocka_run_group_tests_name("scene lamps", tests, NULL, NULL);
}
