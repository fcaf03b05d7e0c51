#include "depth/modes.h"

static const finish white = { .diffuse = { 1, 1, 1 } };

static void load_spheres(studio *lab, const char *rows, const char *elements)
{
    sandbox_write(lab->box, "balls.csv", "%s", rows);
    studio_load(lab, "<particles><path>balls.csv</path>%s</particles>", elements);
}

/* The eye is at the origin, and looks north over 90 degrees. */
static void open_facing_north(studio *lab, const char *pipeline)
{
    studio_open(lab, pipeline);
    studio_keep(lab, "eye-depth");
    studio_set(lab, "/camera/fov-deg=90 /camera/far-m=1e12 /environment/visibility-m=1e30");
    studio_look(lab, ORIGIN, XYZ(0, 1, 0));
}

static dvec3 ray_through(const studio *lab, int x, int y)
{
    return dvec3_unit(XYZ((2.0 * x + 1 - lab->width) / lab->height, 1,
                          (2.0 * y + 1 - lab->height) / lab->height));
}

/* The square of half the chord, in radii; negative for a miss. */
static double chord_squared(dvec3 ray, dvec3 centre, double radius)
{
    const dvec3 miss = dvec3_cross(ray, centre);
    return 1 - dvec3_dot(miss, miss) / (radius * radius);
}

/* The sunlight shows the normal, and that a sphere does not shade itself. */
static void expect_ray_traced(studio *lab, dvec3 centre, double radius, dvec3 sun)
{
    int hits = 0;
    for (int y = 0; y < lab->height; y++)
        for (int x = 0; x < lab->width; x++) {
            const dvec3 ray = ray_through(lab, x, y);
            const double chord = chord_squared(ray, centre, radius);
            const double metres = dvec3_dot(ray, centre) - radius * sqrt(dmax(chord, 0));
            if (chord < -0.01 || metres < 0)
                assert_near(studio_pixel(lab, "eye-depth", x, y).r, 0, 0);
            else if (chord > 0.01)
                assert_near(studio_pixel(lab, "eye-depth", x, y).r / (metres * ray.y), 1, 2e-4);
        }
    for (int y = 0; y < lab->height; y++)
        for (int x = 0; x < lab->width; x++) {
            const dvec3 ray = ray_through(lab, x, y);
            const double chord = chord_squared(ray, centre, radius);
            const double metres = dvec3_dot(ray, centre) - radius * sqrt(dmax(chord, 0));
            const double lit = dvec3_dot(dvec3_sub(dvec3_scale(ray, metres), centre), sun) / radius;
            if (chord < 0.01 || metres < 0 || fabs(lit) < 0.1)
                continue;
            assert_color(studio_pixel(lab, "picture", x, y), RGB(dmax(lit, 0), dmax(lit, 0) / 2, 0),
                         2);
            hits++;
        }
    assert_true(hits > 50);
}

static void trace(studio *lab, const char *pipeline)
{
    static const struct {
        dvec3 centre;
        double radius;
        size_t first_mode;
    } cases[] = {
        { { 0, 5, 0 }, 2, 0 },
        { { 7, 5, -3 }, 2, 0 },       /* in a corner, where it is an ellipse */
        { { 0, 0.5, -10.2 }, 10, 0 }, /* under the eye, and partly behind it */
        { { -6, -1, 0 }, 5, 0 },      /* with its centre behind the eye */
        { { 2e10, 5e10, 0 }, 2e10, 1 },
    };
    open_facing_north(lab, pipeline);
    const dvec3 sun = studio_sun(lab, 140, 35);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const dvec3 at = cases[i].centre;
        load_spheres(lab,
                     arena_printf(lab->box->memory, "%g,%g,%g,%g,1,0.5,0", at.x, at.y, at.z,
                                  cases[i].radius),
                     "");
        EACH_MODE_FROM(cases[i].first_mode, lab)
        {
            studio_render(lab);
            expect_ray_traced(lab, at, cases[i].radius, sun);
        }
    }
}

static void test_depth_and_normal_follow_the_ray(void **state)
{
    trace(*state, "default");
}

static void test_the_same_when_shaded_forward(void **state)
{
    trace(*state, "forward");
}

static void open_for_shadows(studio *lab, const char *pipeline)
{
    studio_open(lab, pipeline);
    studio_set(lab, "shadows/map-size=1024 shadows/num-cascades=1 shadows/cascade-far-m=16");
}

/* The shadow is an ellipse: as wide as the sphere, and longer by 1 / sin(elevation). */
static void test_a_shadow_lies_where_geometry_puts_it(void **state)
{
    studio *lab = *state;
    open_for_shadows(lab, "default");
    const dvec3 sun = studio_sun(lab, 90, 30);
    studio_floor(lab, 10, white);
    load_spheres(lab, "3,0,2,1", "");
    const dvec3 middle = XYZ(3 - 2 * sun.x / sun.z, 0, 0);
    const dvec3 axes[] = { { -1 / sun.z, 0, 0 }, { 0, 1, 0 }, { 0, -1, 0 }, { -1.414, -0.707, 0 } };
    EACH_MODE(lab)
    {
        studio_render(lab);
        for (size_t i = 0; i < COUNT_OF(axes); i++) {
            const dvec3 inside = dvec3_add(middle, dvec3_scale(axes[i], 0.85));
            const dvec3 outside = dvec3_add(middle, dvec3_scale(axes[i], 1.15));
            assert_color(studio_at(lab, "picture", inside), GREY(0), 2);
            assert_color(studio_at(lab, "picture", outside), GREY(sun.z), 2);
        }
    }
}

static void test_spheres_of_each_kind_take_shadows(void **state)
{
    static const char *const kinds[] = { "", "<opacity>0.999</opacity>",
                                         "<gaseous>true</gaseous>" };
    static const char *const pipelines[] = { "default", "forward" };
    studio *lab = *state;
    for (size_t i = 0; i < COUNT_OF(pipelines) * COUNT_OF(kinds); i++) {
        open_for_shadows(lab, pipelines[i / COUNT_OF(kinds)]);
        studio_floor(lab, 10, (finish){ 0 });
        studio_box(lab, XYZ(-3, 0, 9), XYZ(2, 2, 0.1), white);
        load_spheres(lab, "-3,0,1.5,1\n3,0,1.5,1", kinds[i % COUNT_OF(kinds)]);
        studio_render(lab);
        assert_color(studio_at(lab, "picture", XYZ(-3, 0, 1.5)), GREY(0), 2);
        assert_true(studio_at(lab, "picture", XYZ(3, 0, 1.5)).r > 0.6);
    }
}

static void test_a_sphere_shades_the_floor_from_a_lamp(void **state)
{
    studio *lab = *state;
    studio_open(lab, "default");
    studio_light(lab, GREY(0), GREY(0), GREY(0));
    studio_floor(lab, 10, white);
    sandbox_write(lab->box, "balls.csv", "0,0,3,0.5");
    studio_load(lab, "<particles><path>balls.csv</path></particles>%s",
                studio_lamp_xml(
                    lab, (studio_lamp){
                             .position = { 0, 0, 4 },
                             .diffuse = { 1, 1, 1 },
                             .elements = "<far-m>20</far-m><cast-shadows>true</cast-shadows>" }));
    const double edge = 4 * tan(asin(0.5 / 1));
    EACH_MODE(lab)
    {
        studio_render(lab);
        assert_color(studio_at(lab, "picture", XYZ(edge - 0.2, 0, 0)), GREY(0), 2);
        assert_true(studio_at(lab, "picture", XYZ(edge + 0.2, 0, 0)).r > 0.7);
    }
}

static void test_a_translucent_shadow_stops_its_share_of_light(void **state)
{
    studio *lab = *state;
    open_for_shadows(lab, "default");
    studio_floor(lab, 10, white);
    /* Two, one above the other, leave 0.7 * 0.7. */
    load_spheres(lab, "-3,0,10,2,0.3\n3,0,10,2,0.3\n3,0,15,2,0.3", "");
    studio_render(lab);
    for (int side = -1; side <= 1; side += 2) {
        double sum = 0;
        for (int row = -10; row < 10; row++)
            for (int column = -10; column < 10; column++)
                sum += studio_at(lab, "picture", XYZ(3 * side + 0.1 * column, 0.1 * row, 0)).r;
        assert_near(sum / 400, side < 0 ? 0.7 : 0.49, 0.04);
    }
}

static void open_against_black(studio *lab, double wall_distance)
{
    open_facing_north(lab, "default");
    studio_light(lab, GREY(1), GREY(0), GREY(0));
    studio_quad(lab, XYZ(0, wall_distance, 0), XYZ(99, 0, 0), XYZ(0, 0, 99), (finish){ 0 });
}

static void test_translucent_spheres_blend_from_far_to_near(void **state)
{
    studio *lab = *state;
    open_against_black(lab, 20);
    studio_quad(lab, XYZ(0, -5, 0), XYZ(-99, 0, 0), XYZ(0, 0, 99), (finish){ 0 });
    load_spheres(lab, "0,5,0,1,1,0,0,0.6\n0,10,0,1,0,1,0,0.5", "");
    EACH_MODE(lab)
    {
        studio_look(lab, ORIGIN, XYZ(0, 1, 0));
        studio_render(lab);
        assert_color(middle_pixel(lab, "picture"), RGB(0.6, 0.4 * 0.5, 0), 2);
        studio_look(lab, XYZ(0, 15, 0), ORIGIN);
        studio_render(lab);
        assert_color(middle_pixel(lab, "picture"), RGB(0.5 * 0.6, 0.5, 0), 2);
    }
}

static void test_an_effect_block_changes_the_default_of_each_kind(void **state)
{
    studio *lab = *state;
    open_against_black(lab, 20);
    studio_light(lab, GREY(0), GREY(0), GREY(0));
    studio_set(lab, "rembrandt/bloom=false");
    load_spheres(lab, "-3,5,0,1,1\n3,5,0,1,0.5",
                 "<effect><parameters><emission>0.8</emission></parameters></effect>");
    studio_render(lab);
    assert_color(studio_at(lab, "picture", XYZ(-3, 5, 0)), GREY(0.8), 2);
    assert_color(studio_at(lab, "picture", XYZ(3, 5, 0)), GREY(0.4), 2);
}

static void test_a_translucent_sphere_takes_lamps_by_choice(void **state)
{
    studio *lab = *state;
    open_against_black(lab, 20);
    studio_light(lab, GREY(0), GREY(0), GREY(0));
    sandbox_write(lab->box, "balls.csv", "0,10,0,5,0.5");
    studio_load(lab, "<particles><path>balls.csv</path></particles>%s",
                studio_lamp_xml(
                    lab, (studio_lamp){ .diffuse = { 1, 0, 0 }, .elements = "<far-m>15</far-m>" }));
    studio_render(lab);
    assert_color(middle_pixel(lab, "picture"), GREY(0), 2);
    studio_set(lab, "transparent/lamps=true");
    studio_light(lab, GREY(0), RGB(0, 0, 1), GREY(0));
    studio_sun(lab, 0, 45);
    studio_render(lab);
    assert_color(middle_pixel(lab, "picture"), RGB(0.5, 0, 0), 2);
}

static void test_gas_thins_toward_its_edge(void **state)
{
    studio *lab = *state;
    open_against_black(lab, 20);
    load_spheres(lab, "0,5,0,3,0.8", "<gaseous>true</gaseous>");
    EACH_MODE(lab)
    {
        studio_render(lab);
        for (int x = 0; x < lab->width; x++) {
            const double chord = chord_squared(ray_through(lab, x, 45), XYZ(0, 5, 0), 3);
            assert_color(studio_pixel(lab, "picture", x, 45), GREY(0.8 * pow(dmax(chord, 0), 1.5)),
                         2);
        }
    }
}

static void test_only_the_gas_between_the_eye_and_the_scene_shows(void **state)
{
    studio *lab = *state;
    open_against_black(lab, 40);
    load_spheres(lab, "0,40,0,30,0.8", "<gaseous>true</gaseous>");
    EACH_MODE(lab)
    {
        studio_look(lab, ORIGIN, XYZ(0, 1, 0));
        studio_render(lab);
        assert_color(middle_pixel(lab, "picture"), GREY(0.8 / 2), 2);
        /* The integral of 3/4 (1 - s^2) from -1/2 to 0. */
        studio_look(lab, XYZ(0, 25, 0), XYZ(0, 40, 0));
        studio_render(lab);
        assert_color(middle_pixel(lab, "picture"), GREY(0.8 * 11 / 32), 2);
    }
}

static void test_a_ring_covers_its_share_of_its_annulus(void **state)
{
    studio *lab = *state;
    open_facing_north(lab, "default");
    studio_load(lab, "<particles><offsets><y-m>10</y-m><roll-deg>90</roll-deg></offsets><ring>"
                     "<inner-m>4</inner-m><outer-m>8</outer-m><count>10000</count>"
                     "<radius-m>0.05</radius-m></ring></particles>");
    studio_render(lab);
    double covered[2] = { 0 }, pixels[2] = { 0 };
    for (int y = 0; y < lab->height; y++)
        for (int x = 0; x < lab->width; x++) {
            const dvec3 ray = ray_through(lab, x, y);
            const double radius = 10 * hypot(ray.x, ray.z) / ray.y;
            const bool is_covered = studio_pixel(lab, "eye-depth", x, y).r > 0;
            assert_false(is_covered && (radius < 3.9 || radius > 8.1));
            /* Seen aslant, a sphere hides more of the plane. */
            const double expected = 1 - exp(-10000 * 0.05 * 0.05 / (64 - 16) / ray.y);
            covered[radius > 6] += is_covered;
            pixels[radius > 6] += radius > 4 && radius < 8 ? expected : 0;
        }
    assert_near(covered[0] / pixels[0], 1, 0.1);
    assert_near(covered[1] / pixels[1], 1, 0.1);
}

static void test_faults_in_the_block_are_reported(void **state)
{
    static const char *const faults[][2] = {
        { "", "needs a <path>" },
        { "<path>none.csv</path>", "cannot find the particle file" },
        { "<ring><count>1e9</count><radius-m>1</radius-m></ring>", "<count> is 1e9" },
        { "<box><count>1</count></box>", "radius-m" },
    };
    studio *lab = *state;
    studio_open(lab, "default");
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        const char *path =
            sandbox_write_xml(lab->box, "faulty.xml", "<particles>%s</particles>", faults[i][0]);
        assert_false(chiaro_load_scene(lab->engine, &path, 1));
        studio_expect(lab, DIAG_ERROR, "faulty.xml", 1, faults[i][1]);
    }
}

static chiaro_pixels weather_at(studio *lab, dvec3 eye, double time)
{
    studio_look(lab, eye, dvec3_add(eye, XYZ(0, 1, 0)));
    lab->time = time;
    studio_render(lab);
    return studio_snapshot(lab, "picture");
}

static void test_weather_is_switched_and_is_a_function_of_time_and_place(void **state)
{
    studio *lab = *state;
    open_facing_north(lab, "default");
    studio_set(lab, "/rendering/sky/space=true /rendering/sky/star-brightness=0");
    studio_light(lab, GREY(1), GREY(0), GREY(0));
    studio_load(lab, "<model><path>Models/weather.xml</path></model>");
    const chiaro_pixels dry = weather_at(lab, ORIGIN, 1);
    assert_near(largest_difference(dry, weather_at(lab, ORIGIN, 2)), 0, 0);
    static const char *const kinds[] = { "rain", "snow" };
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        studio_set(lab, "/environment/%s-norm=1", kinds[i]);
        const chiaro_pixels first = weather_at(lab, ORIGIN, 1);
        assert_true(largest_difference(first, dry) > 30);
        assert_true(largest_difference(first, weather_at(lab, ORIGIN, 2)) > 30);
        assert_true(largest_difference(first, weather_at(lab, XYZ(1, 0, 0), 1)) > 30);
        /* The box of 20 m tiles space. */
        assert_near(largest_difference(first, weather_at(lab, XYZ(200, -60, 40), 1)), 0, 3);
        studio_set(lab, "/environment/%s-norm=0", kinds[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(test_depth_and_normal_follow_the_ray),
        STUDIO_TEST(test_the_same_when_shaded_forward),
        STUDIO_TEST(test_a_shadow_lies_where_geometry_puts_it),
        STUDIO_TEST(test_spheres_of_each_kind_take_shadows),
        STUDIO_TEST(test_a_sphere_shades_the_floor_from_a_lamp),
        STUDIO_TEST(test_a_translucent_shadow_stops_its_share_of_light),
        STUDIO_TEST(test_translucent_spheres_blend_from_far_to_near),
        STUDIO_TEST(test_an_effect_block_changes_the_default_of_each_kind),
        STUDIO_TEST(test_a_translucent_sphere_takes_lamps_by_choice),
        STUDIO_TEST(test_gas_thins_toward_its_edge),
        STUDIO_TEST(test_only_the_gas_between_the_eye_and_the_scene_shows),
        STUDIO_TEST(test_a_ring_covers_its_share_of_its_annulus),
        STUDIO_TEST(test_faults_in_the_block_are_reported),
        STUDIO_TEST(test_weather_is_switched_and_is_a_function_of_time_and_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
