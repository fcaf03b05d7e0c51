/* Lamps against the equations, whether binned, drawn as volumes or shaded forward. */
#include "pipeline/equations.h"

typedef struct way {
    const char *pipeline;
    const char *point_effect, *spot_effect;
    const char *step; /* that does the work */
} way;

static const way ways[] = {
    { "default", NULL, NULL, "lights" },
    { "default", TAG("effect", TAG("inherits-from", "Effects/light-point") TAG("name", "own")),
      TAG("effect", TAG("inherits-from", "Effects/light-spot") TAG("name", "own")),
      "lights/volumes" },
    { "forward", NULL, NULL, "forward" },
};

static const finish paving = { .diffuse = { 0.8, 0.6, 0.4 },
                               .specular = { 0.6, 0.6, 0.6 },
                               .shininess = 16 };

static dvec3 lamp_light(studio *lab, const studio_lamp *lamp, dvec3 point)
{
    const dvec3 offset = dvec3_sub(lamp->position, point), to_lamp = dvec3_unit(offset);
    const double distance = dvec3_length(offset);
    double strength = 1 / dvec3_dot(lamp->attenuation, XYZ(1, distance, distance * distance));
    if (lamp->cutoff_deg > 0) {
        const double aim = -dvec3_dot(to_lamp, dvec3_unit(lamp->direction));
        strength *=
            aim >= cos(lamp->cutoff_deg * RADIANS_PER_DEGREE) ? pow(aim, lamp->exponent) : 0;
    }
    const incident_light light = { to_lamp, lamp->ambient, lamp->diffuse, lamp->specular };
    return dvec3_scale(reflected(lab, &paving, point, light), distance <= lamp->far ? strength : 0);
}

static void open_at_night(studio *lab, const way *method)
{
    studio_open(lab, method->pipeline);
    studio_light(lab, GREY(0), GREY(0), GREY(0));
}

/* Each lamp has a box about it for its volume. */
static void load_lamps(studio *lab, const way *method, const studio_lamp *lamps, int count,
                       dvec3 half_volume)
{
    text_builder xml = { .memory = lab->box->memory };
    studio_floor(lab, 20, paving);
    for (int i = 0; i < count; i++) {
        studio_lamp lamp = lamps[i];
        lamp.volume = arena_printf(lab->box->memory, "volume-%d", i);
        lamp.elements = lamp.cutoff_deg > 0 ? method->spot_effect : method->point_effect;
        studio_box(lab, lamp.position, half_volume, (finish){ .name = lamp.volume });
        text_append(&xml, studio_lamp_xml(lab, lamp));
    }
    studio_load(lab, "%s", text_of(&xml));
}

static void expect_lamplight(studio *lab, const way *method, const studio_lamp *lamps, int count,
                             double steps)
{
    studio_render(lab);
    assert_null(studio_step(lab, method->step).dropped);
    for (int i = 0; i < FLOOR_POINT_COUNT; i++) {
        const dvec3 point = floor_point(lab, i);
        dvec3 sum = GREY(0);
        for (int k = 0; k < count; k++)
            sum = dvec3_add(sum, lamp_light(lab, &lamps[k], point));
        assert_color(studio_at(lab, "picture", point), clamped(sum), steps);
    }
}

static const studio_lamp point_and_spot[] = {
    { .position = { -2, 1, 1.5 },
      .ambient = { 0.1, 0, 0.2 },
      .diffuse = { 1, 0.8, 0.2 },
      .specular = { 0.2, 0.5, 1 },
      .attenuation = { 0.8, 0.1, 0.05 },
      .far = 3.4 },
    { .position = { 3, 2, 3 },
      .diffuse = { 0.2, 1, 1 },
      .specular = { 1, 0.2, 0.2 },
      .attenuation = { 1, 0, 0.02 },
      .direction = { -1, -1, -2 },
      .cutoff_deg = 33,
      .exponent = 4,
      .far = 9 },
};

static void points_and_spots_follow_the_equation(void **state)
{
    studio *lab = *state;
    for (const way *method = ways; method < ways + COUNT_OF(ways); method++) {
        open_at_night(lab, method);
        /* The camera is outside the first volumes, and inside the second. */
        for (int reach = 1; reach <= 2; reach++) {
            load_lamps(lab, method, point_and_spot, 2, XYZ(9, 7 * reach, 4 * reach));
            expect_lamplight(lab, method, point_and_spot, 2, 2);
        }
        studio_set(lab, "shaders/lights=0");
        assert_color(render_centre(lab), GREY(0), 0);
    }
}

static void many_lamps_each_reach_their_own_pixels(void **state)
{
    enum { COUNT = 150 };
    studio *lab = *state;
    studio_lamp lamps[COUNT];
    for (int i = 0; i < COUNT; i++)
        lamps[i] = (studio_lamp){
            .position = { 10 * fmod(i * 0.7549, 1) - 5, 8 * fmod(i * 0.5698, 1) - 4, 0.5 },
            .diffuse = { 0.1 * (i % 3), 0.1 * (i % 4), 0.05 * (i % 5) },
            .attenuation = { 1, 0, 1 },
            .far = 0.9 + 0.2 * (i % 4),
        };
    for (const way *method = ways; method < ways + COUNT_OF(ways); method++) {
        open_at_night(lab, method);
        load_lamps(lab, method, lamps, COUNT, XYZ(2, 2, 2));
        /* Each volume is rounded to eight bits by itself. */
        expect_lamplight(lab, method, lamps, COUNT, method->point_effect ? 4 : 2);
    }
}

static void a_volume_confines_its_lamp(void **state)
{
    studio *lab = *state;
    const studio_lamp lamp = {
        .position = { 0, 0, 2 }, .diffuse = { 1, 1, 1 }, .attenuation = { 1, 0, 0 }, .far = 50
    };
    for (const way *method = ways; method < ways + COUNT_OF(ways); method++) {
        open_at_night(lab, method);
        load_lamps(lab, method, &lamp, 1, XYZ(1, 1, 4));
        /* From above the box and from within it. */
        for (int height = 12; height >= 5; height -= 7) {
            studio_look(lab, XYZ(0, -0.1, height), ORIGIN);
            studio_render(lab);
            const dvec3 inside = studio_snap(lab, XYZ(0.8, 0.5, 0), UP);
            assert_color(studio_at(lab, "picture", inside), lamp_light(lab, &lamp, inside), 2);
            assert_color(studio_at(lab, "picture", XYZ(1.25, 0, 0)), GREY(0), 0);
            assert_color(studio_at(lab, "picture", XYZ(0, -1.25, 0)), GREY(0), 0);
        }
    }
}

static void a_lamp_follows_its_dimmer_and_its_condition(void **state)
{
    studio *lab = *state;
    open_at_night(lab, ways);
    studio_lamp lamp = point_and_spot[0];
    lamp.volume = "volume";
    lamp.elements = TAG("dim-factor", TAG("property", "/dim")) WHEN("/on");
    studio_floor(lab, 20, paving);
    studio_box(lab, lamp.position, XYZ(4, 4, 4), (finish){ .name = lamp.volume });
    studio_load(lab, "%s", studio_lamp_xml(lab, lamp));
    const dvec3 point = studio_snap(lab, XYZ(-1, 1, 0), UP);

    studio_set(lab, "/dim=0.5 /on=false");
    studio_render(lab);
    assert_color(studio_at(lab, "picture", point), GREY(0), 0);
    studio_set(lab, "/on=true");
    studio_render(lab);
    assert_color(studio_at(lab, "picture", point), dvec3_scale(lamp_light(lab, &lamp, point), 0.5),
                 2);
    studio_set(lab, "rembrandt/debug/lighting/lights=false");
    studio_render(lab);
    assert_color(studio_at(lab, "picture", point), GREY(0), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(points_and_spots_follow_the_equation),
        STUDIO_TEST(many_lamps_each_reach_their_own_pixels),
        STUDIO_TEST(a_volume_confines_its_lamp),
        STUDIO_TEST(a_lamp_follows_its_dimmer_and_its_condition),
    };
    return cmocka_run_group_tests_name("lamps", tests, NULL, NULL);
}
