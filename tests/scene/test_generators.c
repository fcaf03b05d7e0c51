/* Particle systems and text. */
#include "scene/generators/text_format.h"
#include "scene/rig.h"

#define FOUNTAIN(fields, particle_fields)                                           \
    "<particlesystem><name>jet</name><counter><particles-per-sec><value>10</value>" \
    "</particles-per-sec></counter><particle><life-sec><value>2</value></"          \
    "life-sec>" particle_fields "</particle>" fields "</particlesystem>"
#define SHOOTER(fields) "<shooter><speed-mps><value>4</value></speed-mps>" fields "</shooter>"
#define SPRAY SHOOTER("<theta-max-deg>40</theta-max-deg><phi-max-deg>360</phi-max-deg>")

static uint32_t quad_count(const rig *r)
{
    return r->list.ranges.count ? r->list.ranges.items->count / 6 : 0;
}

static dvec3 quad_centre(const rig *r, uint32_t index)
{
    return dvec3_scale(dvec3_add(rig_corner(r, 6 * index + 1), rig_corner(r, 6 * index + 2)), 0.5);
}

static void particles_fly_on_a_parabola_and_change_with_age(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, FOUNTAIN(SHOOTER("") "<program/>",
                         "<radius-m>0</radius-m><end><size><value>3</value></size>"
                         "<color><alpha><value>0</value></alpha></color></end>"));
    rig_at_time(r, 0.05);
    assert_int_equal(quad_count(r), 20);
    const geometry_data *data = geometry_contents(first_item(r)->geometry);
    for (uint32_t i = 0; i < 20; i++) {
        const double age = 1.95 - 0.1 * i;
        assert_at(quad_centre(r, i), 0, 0, 4 * age - 9.81 * age * age / 2);
        assert_near(rig_corner(r, 6 * i + 1).x, 1 + age, 1e-5);
        assert_near(data->colors[4 * (size_t)i][3], 1 - age / 2, 1e-6);
    }
    assert_int_equal(rig_collect(r, SCENE_CASTERS), 0);
    expect_quiet(r->box);
}

static void light_particles_drift_with_the_wind(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, FOUNTAIN("<program><gravity>false</gravity></program>", "<mass-kg>1e-9</mass-kg>"));
    rig_set(r, "/environment/wind-from-heading-deg", 270);
    rig_set(r, "/environment/wind-speed-kt", 3600.0 / 1852);
    rig_at_time(r, 0.05);
    assert_near(quad_centre(r, 0).x, 1.95, 1e-3);
}

static void a_time_gives_the_same_particles_however_it_is_reached(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, FOUNTAIN(SPRAY, ""));
    for (int frame = 1; frame <= 303; frame++)
        rig_at_time(r, frame / 60.0);
    const dvec3 stepped = quad_centre(r, 7);
    rig_at_time(r, 100);
    assert_true(dvec3_length(dvec3_sub(quad_centre(r, 7), stepped)) > 0.01);
    rig_at_time(r, 303 / 60.0);
    assert_at(quad_centre(r, 7), stepped.x, stepped.y, stepped.z);
}

static void particles_outlive_their_condition_and_stay_behind(void **state)
{
    rig *r = rig_create(state);
    prop_set_bool(prop_make(r->properties, "/on"), true);
    rig_load(r, FOUNTAIN(WHEN("/on"), "") ANIMATION("translate", "jet", BY("/x") ALONG("x")));
    rig_set(r, "/on", 0);
    rig_set(r, "/x", 50);
    rig_at_time(r, 1.05);
    assert_int_equal(quad_count(r), 10);
    assert_at(quad_centre(r, 9), 0, 0, 0);
    assert_int_equal(rig_at_time(r, 2.05), 0);
}

static void an_absurd_rate_is_limited(void **state)
{
    rig *r = rig_create(state);
    rig_load(r, "<particlesystem><counter><particles-per-sec>1e300</particles-per-sec></counter></"
                "particlesystem>");
    assert_in_range(quad_count(r), 1000, 5000);
}

static void text_follows_its_property_and_is_aligned(void **state)
{
    rig *r = rig_create(state);
    rig_load(r,
             "<text><type>number-value</type>" BY(
                 "/v") "<scale>10</scale><format>%d m</format>"
                       "<axis-alignment>yz-plane</axis-alignment><alignment>right-top</alignment>"
                       "<character-size>2</character-size></text>");
    assert_int_equal(quad_count(r), strlen("0m"));
    rig_set(r, "/v", 12.34);
    assert_int_equal(quad_count(r), strlen("123m"));
    const dbox bounds = rig_bounds(r);
    assert_near(bounds.max.x - bounds.min.x, 0, 0);
    assert_near(bounds.max.z, 0, 1e-6);
    /* A monospaced character is about 0.6 em wide, with some room on either side. */
    assert_near(bounds.max.y, 0, 0.3);
    assert_near(bounds.min.y, -5 * 0.6 * 2, 0.5);
    expect_quiet(r->box);
}

static const char *printed(arena *memory, const char *format, double number)
{
    text_format parsed;
    text_builder text = { .memory = memory };
    if (!text_format_parse(memory, format, &parsed))
        return NULL;
    text_format_print(&parsed, number, "word", &text);
    return text_of(&text);
}

static void formats_print_as_printf_does_or_are_refused(void **state)
{
    arena *memory = ((sandbox *)*state)->memory;
    assert_string_equal(printed(memory, "%07.2lf%%", -3.14159), "-003.14%");
    assert_string_equal(printed(memory, "[%+5d]", 42.9), "[  +42]");
    assert_string_equal(printed(memory, "%-6.3s|", 0), "wor   |");
    assert_string_equal(printed(memory, "%g", 0.5), "0.5");
    const char *const refused[] = { "%n", "%s%s", "%999999f", "%*d", "50%" };
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        assert_null(printed(memory, refused[i], 1));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(particles_fly_on_a_parabola_and_change_with_age),
        SANDBOX_TEST(light_particles_drift_with_the_wind),
        SANDBOX_TEST(a_time_gives_the_same_particles_however_it_is_reached),
        SANDBOX_TEST(particles_outlive_their_condition_and_stay_behind),
        SANDBOX_TEST(an_absurd_rate_is_limited),
        SANDBOX_TEST(text_follows_its_property_and_is_aligned),
        SANDBOX_TEST(formats_print_as_printf_does_or_are_refused),
    };
    return cmocka_run_group_tests_name("scene generators", tests, NULL, NULL);
}
