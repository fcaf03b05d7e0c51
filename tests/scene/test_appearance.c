/* Animations that change a surface. */
#include "scene/rig.h"

#define ONE "<path>one.ac</path>"

static const appearance *first_look(const rig *r)
{
    return first_item(r)->appearance;
}

static dvec3 mapped_uv(const rig *r, double u, double v)
{
    const dmat4 *matrix = first_look(r)->texture_matrix;
    const double w = matrix->m[0][3] * u + matrix->m[1][3] * v + matrix->m[3][3];
    return dvec3_scale(dmat4_point(matrix, (dvec3){ u, v, 0 }), 1 / w);
}

static void material_edits_colours_while_its_condition_holds(void **state)
{
    rig *r = rig_create(state);
    rig_load(
        r, ONE ANIMATION("material", "a",
                         WHEN("/on") "<property-base>/lamp</property-base>"
                                     "<emission><red>1</red><green>0.5</green><factor-prop>level</"
                                     "factor-prop></emission><shininess>9</shininess>"));
    assert_null(first_look(r));
    rig_set(r, "/on", 1);
    rig_set(r, "/lamp/level", 1.5);
    const surface_colors *colors = first_look(r)->colors;
    assert_at(dvec3_from(colors->emission), 1, 0.75, 0);
    assert_at(dvec3_from(colors->diffuse), 1, 0, 0);
    assert_near(colors->shininess, 9, 0);
    assert_false(first_look(r)->blended);
    rig_set(r, "/on", 0);
    assert_null(first_look(r));
    expect_quiet(r->box);
}

static void of_two_materials_the_earlier_wins_whole(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, ONE ANIMATION("material", "a", WHEN("/on") "<specular><green>1</green></specular>")
                    ANIMATION("material", "a", "<emission><blue>1</blue></emission>"));
    assert_at(dvec3_from(first_look(r)->colors->emission), 0, 0, 1);
    rig_set(r, "/on", 1);
    assert_at(dvec3_from(first_look(r)->colors->emission), 0, 0, 0);
    assert_at(dvec3_from(first_look(r)->colors->specular), 0, 1, 0);
}

static void transparency_and_blend_make_a_surface_blended(void **state)
{
    static const char *const models[] = {
        ONE ANIMATION("material", "a",
                      "<transparency><alpha-prop>/fade</alpha-prop><factor>-1</factor><offset>1</"
                      "offset></transparency>"),
        ONE ANIMATION("blend", "a", BY("/fade")),
    };
    rig *r = rig_create(state);
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        rig_load(r, models[i]);
        rig_set(r, "/fade", 0);
        assert_false(first_look(r)->blended);
        rig_set(r, "/fade", 0.75);
        assert_true(first_look(r)->blended);
        assert_near(first_look(r)->colors->diffuse[3], 0.25, 1e-6);
    }
}

static void alpha_test_sets_a_threshold(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, ONE ANIMATION("alpha-test", "a", "<alpha-factor>0.25</alpha-factor>"));
    assert_near(first_look(r)->alpha_threshold, 0.25, 0);
}

static void a_property_swaps_the_texture(void **state)
{
    rig *r = rig_create(state);
    sandbox_write(r->box, "day.png", "%s", "decoded only when drawn");
    sandbox_write(r->box, "night.png", "%s", "decoded only when drawn");
    rig_load(r, ONE ANIMATION("material", "a",
                              "<texture>day.png</texture><texture-prop>/skin</texture-prop>"));
    const texture *day = first_look(r)->picture;
    assert_non_null(day);

    prop_set_string(prop_make(r->properties, "/skin"), "night.png");
    rig_frame(r);
    assert_non_null(first_look(r)->picture);
    assert_ptr_not_equal(first_look(r)->picture, day);
    prop_set_string(prop_make(r->properties, "/skin"), "nigt.png");
    rig_frame(r);
    assert_ptr_equal(first_look(r)->picture, day);
    expect_message(r->box, DIAG_WARNING, "model.xml", 1, "did you mean 'night.png'");
}

static void textranslate_steps_scrolls_and_offsets_before_its_factor(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, ONE ANIMATION("textranslate", "a",
                              BY("/v") ALONG("y") "<step>10</step><scroll>1</scroll>"
                                                  "<offset>5</offset><factor>0.01</factor>"));
    rig_set(r, "/v", 27);
    assert_at(mapped_uv(r, 0, 0), 0, 0.25, 0);
    rig_set(r, "/v", 29.5);
    assert_at(mapped_uv(r, 0, 0), 0, 0.30, 0);
}

static void texmultiple_composes_but_separate_animations_do_not(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, ONE ANIMATION("textranslate", "a", "<offset>7</offset>" ALONG("y")) ANIMATION(
                    "texmultiple", "a",
                    "<transform><subtype>texrotate</subtype><offset-deg>90</offset-deg>" ALONG(
                        "z") "<center><y>1</y></center></transform>"
                             "<transform><subtype>textranslate</subtype><offset>2</offset>" ALONG(
                                 "x") "</transform>"));
    assert_at(mapped_uv(r, 0, 0), 1, 3, 0);
}

static void textrapezoid_narrows_one_side(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, ONE ANIMATION("textrapezoid", "a", "<side>right</side><offset>0.5</offset>"));
    assert_at(mapped_uv(r, 0, 1), 0, 1, 0);
    assert_at(mapped_uv(r, 1, 1), 1, 0.75, 0);
    assert_at(mapped_uv(r, 1, 0), 1, 0.25, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(material_edits_colours_while_its_condition_holds),
        SANDBOX_TEST(of_two_materials_the_earlier_wins_whole),
        SANDBOX_TEST(transparency_and_blend_make_a_surface_blended),
        SANDBOX_TEST(alpha_test_sets_a_threshold),
        SANDBOX_TEST(a_property_swaps_the_texture),
        SANDBOX_TEST(textranslate_steps_scrolls_and_offsets_before_its_factor),
        SANDBOX_TEST(texmultiple_composes_but_separate_animations_do_not),
        SANDBOX_TEST(textrapezoid_narrows_one_side),
    };
    return cmocka_run_group_tests_name("scene appearance", tests, NULL, NULL);
}
