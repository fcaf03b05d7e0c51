/* Model files: sub-models, offsets, effects, and what is said about faults. */
#include "scene/rig.h"

static void offsets_pitch_then_roll_then_turn_then_move(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, "<path>one.ac</path><offsets><x-m>5</x-m><heading-deg>90</heading-deg>"
                "<roll-deg>90</roll-deg><pitch-deg>90</pitch-deg></offsets>");
    /* East pitches to down, rolls to north, and turns to west. */
    assert_at(rig_corner(r, 1), 4, 0, 0);
    expect_quiet(r->box);
}

static void a_sub_models_own_offsets_act_inside_its_parents(void **state)
{
    rig *r = rig_create(state);
    sandbox_write_xml(r->box, "parts/inner.xml",
                      "<path>../one.ac</path><offsets><x-m>2</x-m></offsets>");
    rig_load(r, SUB_MODEL("parts/inner.xml", "<offsets><heading-deg>90</heading-deg></offsets>"));
    assert_at(rig_corner(r, 0), 0, 2, 0);
}

static void a_sub_model_has_a_live_condition_and_any_format(void **state)
{
    rig *r = rig_create(state);
    sandbox_write(r->box, "flat.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    assert_int_equal(rig_load(r, "<path>one.ac</path>" SUB_MODEL("flat.obj", WHEN("/on"))), 1);
    assert_int_equal(rig_set(r, "/on", 1), 2);
    assert_int_equal(scene_measure(r->world).objects, 2);
}

static void animating_one_use_of_a_file_leaves_the_other(void **state)
{
    rig *r = rig_create(state);
    sandbox_write_xml(r->box, "inner.xml", "<path>two.ac</path>");
    sandbox_write_xml(r->box, "half.xml", SUB_MODEL("inner.xml", "") ANIMATION("select", "b", ""));
    assert_int_equal(rig_load(r, SUB_MODEL("half.xml", "") SUB_MODEL("inner.xml", "")), 3);
}

static void an_overlay_reaches_aliases_in_its_use_only(void **state)
{
    rig *r = rig_create(state);
    sandbox_write_xml(r->box, "inner.xml",
                      "<path>one.ac</path><params><up>1</up></params>"
                      "<offsets><z-m alias='/params/up'/></offsets>");
    rig_load(r, SUB_MODEL("inner.xml", "<overlay><params><up>7</up></params></overlay>")
                    SUB_MODEL("inner.xml", ""));
    assert_near(rig_bounds(r).min.z, 1, 1e-6);
    assert_near(rig_bounds(r).max.z, 7, 1e-6);
}

static void an_effect_covers_children_but_not_sub_models(void **state)
{
    rig *r = rig_create(state);
    arena *memory = r->box->memory;
    write_ac(r->box, "family.ac", 1,
             arena_printf(memory, "%s%s", ac_triangle(memory, "a", (dvec3){ 0, 0, 0 }, 0, 1),
                          ac_triangle(memory, "child", (dvec3){ 0, 0, 1 }, 0, 0)));
    rig_load(r, "<path>family.ac</path>" SUB_MODEL(
                    "one.ac", "<offsets><z-m>9</z-m></offsets>") "<effect><inherits-from>own</"
                                                                 "inherits-from><object-name>a</"
                                                                 "object-name></effect>");
    assert_int_equal(r->list.items.count, 2);
    ARRAY_EACH(item, &r->list.items)
        assert_int_equal(item->range_count, item->bounds.min.z > 5 ? 1 : 2);
    material *const *materials;
    assert_int_equal(scene_materials(r->world, &materials), 2);
}

static void a_sub_model_finds_an_effect_beside_its_parent(void **state)
{
    rig *r = rig_create(state);
    r->box->roots.pipeline = NULL;
    sandbox_write_xml(r->box, "parts/inner.xml",
                      "<path>../one.ac</path><effect><inherits-from>own</inherits-from>"
                      "<default>true</default></effect>");
    rig_load(r, SUB_MODEL("parts/inner.xml", ""));
    expect_quiet(r->box);
}

static void what_is_missing_is_a_warning_and_the_rest_is_drawn(void **state)
{
    rig *r = rig_create(state);
    sandbox_write_xml(r->box, "hollow.xml", "<path>nothing.ac</path>");
    sandbox_write(r->box, "broken.xml", "<PropertyList><path></PropertyList>");
    const size_t shown = rig_load(
        r, "<path>one.ac</path>\n" SUB_MODEL("twoo.ac", "") "\n" SUB_MODEL("hollow.xml", "")
               SUB_MODEL("broken.xml", "") "\n<effect><inherits-from>gone</inherits-from>"
                                           "<object-name>a</object-name></effect>");
    assert_int_equal(shown, 1);
    expect_message(r->box, DIAG_WARNING, "model.xml", 2, "did you mean 'two.ac'");
    expect_message(r->box, DIAG_WARNING, "hollow.xml", 1, "nothing.ac");
    expect_message(r->box, DIAG_WARNING, "broken.xml", 1, "");
    expect_message(r->box, DIAG_WARNING, "model.xml", 4, "gone");
}

static void a_thorough_load_keeps_a_sub_models_error(void **state)
{
    rig *r = rig_create(state);
    r->thorough = true;
    sandbox_write_xml(r->box, "hollow.xml", "<path>nothing.ac</path>");
    assert_null(rig_try(r, SUB_MODEL("hollow.xml", "")));
    expect_message(r->box, DIAG_ERROR, "hollow.xml", 1, "nothing.ac");
}

static void missing_geometry_of_the_scene_itself_is_an_error(void **state)
{
    rig *r = rig_create(state);
    assert_null(rig_try(r, "\n<path>on.ac</path>"));
    expect_message(r->box, DIAG_ERROR, "model.xml", 2, "did you mean 'one.ac'");
}

static void the_texture_folder_is_searched_by_bare_name(void **state)
{
    rig *r = rig_create(state);
    sandbox_write(r->box, "skin.obj",
                  "mtllib skin.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n");
    sandbox_write(r->box, "skin.mtl", "newmtl m\nmap_Kd old/paint.png\n");
    sandbox_write(r->box, "livery/paint.png", "%s", "decoded only when drawn");
    rig_load(r, "<path>skin.obj</path><texture-path>livery</texture-path>");
    expect_quiet(r->box);
    assert_int_equal(rig_load(r, "<path>skin.obj</path>"), 1);
    expect_message(r->box, DIAG_WARNING, "skin.mtl", 2, "paint.png");
}

static void unknown_names_get_hints(void **state)
{
    rig *r = rig_create(state);
    write_ac(r->box, "door.ac", 1, ac_triangle(r->box->memory, "door", (dvec3){ 0, 0, 0 }, 0, 0));
    rig_load(r, "<path>door.ac</path><ofsets/>\n" ANIMATION("rotat", "door", "") "\n" ANIMATION(
                    "noshadow", "dor", "") "\n" ANIMATION("range", "door", "<max-n>5</max-n>"));
    expect_message(r->box, DIAG_WARNING, "model.xml", 1, "did you mean 'offsets'");
    expect_message(r->box, DIAG_WARNING, "model.xml", 2, "did you mean 'rotate'");
    expect_message(r->box, DIAG_WARNING, "model.xml", 3, "did you mean 'door'");
    expect_message(r->box, DIAG_WARNING, "model.xml", 4, "did you mean 'max-m'");
}

static const char *repeated(const rig *r, const char *start, const char *text, int count)
{
    text_builder xml = { .memory = r->box->memory };
    text_append(&xml, start);
    for (int i = 0; i < count; i++)
        text_append(&xml, text);
    return text_of(&xml);
}

static void a_flood_of_warnings_is_cut_short(void **state)
{
    rig *r = rig_create(state);
    const char *xml =
        repeated(r, "<path>one.ac</path><nasal/>", ANIMATION("noshadow", "x", ""), 100);
    rig_load(r, xml);
    assert_in_range(r->box->messages->messages.count, 3, 15);
    expect_message(r->box, DIAG_NOTE, NULL, 0, "more warnings");
    expect_message(r->box, DIAG_NOTE, "model.xml", 1, "<nasal>");

    sandbox_forget_messages(r->box);
    r->thorough = true;
    rig_load(r, xml);
    assert_int_equal(r->box->messages->messages.count, 101);
}

static void a_cycle_is_an_error(void **state)
{
    rig *r = rig_create(state);
    sandbox_write_xml(r->box, "other.xml", "\n" SUB_MODEL("./model.xml", ""));
    assert_null(rig_try(r, SUB_MODEL("other.xml", "")));
    expect_message(r->box, DIAG_ERROR, "other.xml", 2, "model.xml -> other.xml -> model.xml");
}

static void explosive_fan_out_is_an_error(void **state)
{
    rig *r = rig_create(state);
    sandbox_write_xml(r->box, "level0.xml", "<path>one.ac</path>");
    for (int level = 1; level <= 12; level++) {
        const char *use = arena_printf(r->box->memory, SUB_MODEL("level%d.xml", ""), level - 1);
        sandbox_write_xml(r->box, arena_printf(r->box->memory, "level%d.xml", level), "%s",
                          repeated(r, "", use, 10));
    }
    assert_null(rig_try(r, SUB_MODEL("level12.xml", "")));
    expect_message(r->box, DIAG_ERROR, NULL, 0, "objects and groups");
}

static void endless_nesting_is_an_error(void **state)
{
    rig *r = rig_create(state);
    assert_null(
        rig_try(r, repeated(r, "<path>one.ac</path>", ANIMATION("noshadow", "a", ""), 5000)));
    expect_message(r->box, DIAG_ERROR, "model.xml", 0, "nested");
}

static void scripts_and_settings_come_inner_first(void **state)
{
    rig *r = rig_create(state);
    sandbox_write(r->box, "blink.lua", "%s", "");
    sandbox_write_xml(r->box, "inner.xml",
                      "<properties><who>inner</who></properties><script><path>blink.lua</path>"
                      "<parameters><period>2</period></parameters></script>");
    rig_load(
        r,
        "<properties><who>outer</who></properties>\n<script><code>x = 1</code></script>" SUB_MODEL(
            "inner.xml", "") SUB_MODEL("inner.xml", ""));

    const prop_list settings = scene_settings(r->world);
    assert_int_equal(settings.count, 2);
    assert_string_equal(prop_get_string(settings.items[1], "who", ""), "outer");
    const scene_script *scripts;
    assert_int_equal(scene_scripts(r->world, &scripts), 3);
    assert_int_not_equal(scripts[0].model, scripts[1].model);
    assert_string_equal(scripts[1].path, sandbox_path(r->box, "blink.lua"));
    assert_near(prop_get_double(scripts[1].parameters, "period", 0), 2, 0);
    assert_string_equal(scripts[2].text, "x = 1");
    assert_int_equal(scripts[2].at.line, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(offsets_pitch_then_roll_then_turn_then_move),
        SANDBOX_TEST(a_sub_models_own_offsets_act_inside_its_parents),
        SANDBOX_TEST(a_sub_model_has_a_live_condition_and_any_format),
        SANDBOX_TEST(animating_one_use_of_a_file_leaves_the_other),
        SANDBOX_TEST(an_overlay_reaches_aliases_in_its_use_only),
        SANDBOX_TEST(an_effect_covers_children_but_not_sub_models),
        SANDBOX_TEST(a_sub_model_finds_an_effect_beside_its_parent),
        SANDBOX_TEST(what_is_missing_is_a_warning_and_the_rest_is_drawn),
        SANDBOX_TEST(a_thorough_load_keeps_a_sub_models_error),
        SANDBOX_TEST(missing_geometry_of_the_scene_itself_is_an_error),
        SANDBOX_TEST(the_texture_folder_is_searched_by_bare_name),
        SANDBOX_TEST(unknown_names_get_hints),
        SANDBOX_TEST(a_flood_of_warnings_is_cut_short),
        SANDBOX_TEST(a_cycle_is_an_error),
        SANDBOX_TEST(explosive_fan_out_is_an_error),
        SANDBOX_TEST(endless_nesting_is_an_error),
        SANDBOX_TEST(scripts_and_settings_come_inner_first),
    };
    return cmocka_run_group_tests_name("scene loading", tests, NULL, NULL);
}
