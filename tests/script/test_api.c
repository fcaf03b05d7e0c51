#include "fixture.h"

#define POINT_LAMP(name)                                                               \
    "<animation><type>light</type><light-type>point</light-type><name>" name "</name>" \
    "<position><z>3</z></position><diffuse><r>1</r></diffuse><far-m>9</far-m></animation>"

static size_t lamp_count(const rig *on)
{
    return scene_lamps(on->world)->count;
}

static void properties_keep_their_types(void **state)
{
    const rig on = rig_create(*state, NULL);
    prop *size = prop_make(on.properties, "/sim/rendering/shadows/map-size");
    prop_reset(size, PROP_INT, "2048");
    prop_set_text(prop_make(on.properties, "/text"), "0.5");
    expect_success(*state, &on,
                   "assert(math.type(chiaro.get('shadows/map-size')) == 'integer')\n"
                   "assert(chiaro.get('/text') == 0.5 and chiaro.get('/missing') == nil)\n"
                   "chiaro.set('shadows/map-size', 512.0)\n"
                   "chiaro.set('/n', 0) chiaro.set('/n', 0.25) assert(chiaro.get('/n') == 0.25)\n"
                   "chiaro.set('/b', false) assert(chiaro.get('/b') == false)\n"
                   "chiaro.set('/s', '007') assert(chiaro.get('/s') == '007')\n"
                   "chiaro.set('/v', {1, 2, 3}) assert(chiaro.get('/v')[3] == 3)");
    assert_string_equal(prop_string(size), "512");
    expect_failure(*state, &on, "chiaro.set('shadows/map-size', 'big')", 1, "of type int");
    expect_failure(*state, &on, "chiaro.set('shadows/map-size', {1, 2, 3})", 1, "not a vector");
    expect_failure(*state, &on, "chiaro.set('/n', 0 / 0)", 1, "finite");
    expect_failure(*state, &on, "chiaro.set('/n')", 1, "expected");
    expect_failure(*state, &on, "chiaro.get('/a b')", 1, "not a property path");
}

static void look_at_turns_from_north_through_east(void **state)
{
    const rig on = rig_create(*state, NULL);
    expect_success(*state, &on, "chiaro.look_at({1, 2, 3}, {-4, 2, 8})");
    const prop *camera = prop_find(on.properties, "camera");
    assert_near(prop_get_double(camera, "y-m", 0), 2, 0);
    assert_near(prop_get_double(camera, "heading-deg", 0), 270, 1e-12);
    assert_near(prop_get_double(camera, "pitch-deg", 0), 45, 1e-12);
    expect_failure(*state, &on, "chiaro.look_at({1, 2, 3}, {1, 2, 3})", 1, "same point");
}

static void a_light_is_written_whole_or_by_the_item(void **state)
{
    const rig on = rig_create(*state, POINT_LAMP("porch"));
    expect_success(*state, &on,
                   "local light = chiaro.light('porch')\n"
                   "assert(light == chiaro.lights()[1] and light.type == 'point')\n"
                   "local before = light.diffuse\n"
                   "light.diffuse = {0, 0.5, 0}\n"
                   "assert(before[1] == 1 and #light.diffuse == 3)\n"
                   "light.position[1] = 2\n"
                   "light.intensity = select(3, table.unpack(light.position))");
    const lamp_values *values = &scene_find_lamp(on.world, "porch", -1)->values;
    assert_near(values->diffuse.y, 0.5, 0);
    assert_near(values->position.x, 2, 0);
    assert_near(values->intensity, 3, 0);

    expect_failure(*state, &on, "chiaro.light('proch')", 1, "did you mean 'porch'");
    expect_failure(*state, &on, "chiaro.light('porch').difuse = 1", 1, "did you mean 'diffuse'");
    expect_failure(*state, &on, "chiaro.light('porch').diffuse = {1, 1}", 1, "3 numbers");
    expect_failure(*state, &on, "chiaro.light('porch').position.x = 1", 1, "[1], [2] and [3]");
    expect_failure(*state, &on, "chiaro.light('porch').far_m = 1 / 0", 1, "finite");
}

static void a_listed_light_changes_in_the_scene(void **state)
{
    const rig on = rig_create(*state, POINT_LAMP("porch"));
    expect_success(*state, &on, "chiaro.lights()[1].intensity = 0.25");
    scene_update(on.world, &(scene_moment){ .view = DMAT4_IDENTITY });
    assert_near(scene_lamps(on.world)->items[0]->brightness, 0.25, 0);
}

static void a_removed_light_stays_removed_when_its_memory_is_reused(void **state)
{
    const rig on = rig_create(*state, "");
    expect_success(*state, &on,
                   "local old = chiaro.add_light{name = 'old', diffuse = {1, 0, 0}}\n"
                   "local position = old.position\n"
                   "assert(old.type == 'point' and old.specular[1] == 1 and old.specular[2] == 0)\n"
                   "chiaro.remove_light('old')\n"
                   "assert(chiaro.add_light{cutoff = 20}.type == 'spot')\n"
                   "assert(not pcall(function() position[1] = 1 end))\n"
                   "assert(not pcall(chiaro.remove_light, old))");
    assert_int_equal(lamp_count(&on), 1);
    expect_failure(*state, &on, "chiaro.add_light{postion = {0, 0, 0}}", 1, "'position'");
}

static void a_reload_undoes_the_lamps_and_a_broken_save_changes_nothing(void **state)
{
    sandbox *box = *state;
    const rig on = rig_create(box, POINT_LAMP("porch"));
    const lamp *porch = scene_find_lamp(on.world, "porch", -1);
    expect_success(box, &on,
                   "chiaro.add_light{} chiaro.light('porch').position[3] = 7\n"
                   "function update(time, dt) chiaro.set('/sum', time + dt) end");
    sandbox_write(box, "0.lua", "\nend");
    sandbox_reload(box);
    expect_message(box, DIAG_ERROR, "0.lua", 2, "near 'end'");
    assert_true(scripts_update(on.scripts, 2, 0.5));
    assert_near(prop_get_double(on.properties, "sum", 0), 2.5, 0);
    assert_int_equal(lamp_count(&on), 2);

    sandbox_write(box, "0.lua", "-- nothing");
    sandbox_reload(box);
    assert_true(scripts_update(on.scripts, 3, 0));
    assert_int_equal(lamp_count(&on), 1);
    assert_near(porch->values.position.z, 3, 0);
}

static void a_failed_script_stops_alone_until_it_is_mended(void **state)
{
    sandbox *box = *state;
    const rig on = rig_create(box, NULL);
    expect_failure(box, &on, "function update() error('oh') end", 1, "oh");
    expect_success(box, &on, "function update(time) chiaro.set('/time', time) end");
    scripts_errors(on.scripts, box->load.diags);
    expect_message(box, DIAG_ERROR, "0.lua", 1, "oh");

    sandbox_forget_messages(box);
    sandbox_write(box, "0.lua", "function update() chiaro.set('/mended', true) end");
    sandbox_reload(box);
    assert_true(scripts_update(on.scripts, 4, 0));
    scripts_errors(on.scripts, box->load.diags);
    expect_quiet(box);
    assert_true(prop_get_bool(on.properties, "mended", false));
    assert_near(prop_get_double(on.properties, "time", 0), 4, 0);
}

static void a_script_in_a_model_has_parameters_and_the_models_lines(void **state)
{
    sandbox *box = *state;
    const rig on = rig_create(
        box, "<script><parameters><n>3</n><on>true</on><tint>1 0.5 0</tint><name>a</name>"
             "<name>b</name><group><x>0.5</x></group></parameters>\n"
             "<code><![CDATA[\n"
             "  local p = chiaro.parameters\n"
             "  assert('lamp' .. p.n == 'lamp3' and p.on == true and p.tint[2] == 0.5)\n"
             "  assert(p.name[2] == 'b' and p.group.x == 0.5)\n"
             "  error('the end')\n"
             "]]></code></script>");
    assert_false(scripts_update(on.scripts, 0, 0));
    expect_message(box, DIAG_ERROR, "model.xml", 6, "the end");
}

static void the_users_scripts_start_again_in_a_new_scene(void **state)
{
    const rig on = rig_create(*state, "<script><code>function update() end</code></script>");
    expect_success(*state, &on, "chiaro.set('/starts', (chiaro.get('/starts') or 0) + 1)");
    assert_true(scripts_set_scene(on.scripts, NULL));
    assert_true(scripts_update(on.scripts, 0, 0));
    assert_near(prop_get_double(on.properties, "starts", 0), 2, 0);
    expect_failure(*state, &on, "chiaro.add_light{}", 1, "no scene");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(properties_keep_their_types),
        SANDBOX_TEST(look_at_turns_from_north_through_east),
        SANDBOX_TEST(a_light_is_written_whole_or_by_the_item),
        SANDBOX_TEST(a_listed_light_changes_in_the_scene),
        SANDBOX_TEST(a_removed_light_stays_removed_when_its_memory_is_reused),
        SANDBOX_TEST(a_reload_undoes_the_lamps_and_a_broken_save_changes_nothing),
        SANDBOX_TEST(a_failed_script_stops_alone_until_it_is_mended),
        SANDBOX_TEST(a_script_in_a_model_has_parameters_and_the_models_lines),
        SANDBOX_TEST(the_users_scripts_start_again_in_a_new_scene),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
