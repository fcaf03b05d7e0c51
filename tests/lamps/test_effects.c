/* Masks, beams, near-m and heat haze. */
#include "lamps/night.h"

static const char *const pipelines[] = { "default", "forward" };
static const dvec3 quarters[] = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 }, { 1, 1, 0 } };

static void expect_tint(studio *lab, dvec3 lamp, dvec3 point, dvec3 tint)
{
    assert_color(studio_at(lab, "picture", point), dvec3_scale(tint, light_from(lab, lamp, point)),
                 2);
}

static void each_spot_projects_its_own_mask_with_north_up(void **state)
{
    const dvec3 west = { -3, 0, 2.5 }, east = { 3, 0, 2.5 };
    for (size_t i = 0; i < COUNT_OF(pipelines); i++) {
        studio *lab = open_night(state, pipelines[i]);
        write_quarters(lab, "west.png", quarters);
        write_quarters(lab, "east.png", (dvec3[]){ GREY(1), GREY(0), GREY(0), GREY(1) });
        studio_floor(lab, 10, WHITE);
        studio_load(lab, "%s%s", white_lamp(lab, west, DOWN, "<mask>west.png</mask>"),
                    white_lamp(lab, east, DOWN, "<mask>east.png</mask>" CASTS));
        studio_render(lab);
        for (int quarter = 0; quarter < 4; quarter++) {
            const double x = quarter % 2 ? 1 : -1, y = quarter / 2 ? 1 : -1;
            expect_tint(lab, west, XYZ(west.x + x, y, 0), quarters[quarter]);
            expect_tint(lab, east, XYZ(east.x + x, y, 0), GREY(x == y));
        }
    }
}

static void a_point_lamp_shows_its_mask_upright_on_each_side(void **state)
{
    studio *lab = open_night(state, "default");
    const dvec3 lamp = { 0, 0, 1 };
    write_quarters(lab, "mask.png", quarters);
    studio_floor(lab, 10, WHITE);
    studio_load(lab, "%s", white_lamp(lab, lamp, ORIGIN, "<mask>mask.png</mask>"));
    studio_render(lab);
    for (int side = 0; side < 4; side++) {
        const dvec3 ahead = { 2 * cos(side * M_PI / 2), 2 * sin(side * M_PI / 2), 0 };
        const dvec3 right = dvec3_scale(dvec3_cross(ahead, UP), 0.5);
        expect_tint(lab, lamp, dvec3_sub(ahead, right), quarters[0]);
        expect_tint(lab, lamp, dvec3_add(ahead, right), quarters[1]);
    }
}

static void a_mask_is_missed_with_a_warning_and_reloaded_when_it_changes(void **state)
{
    studio *lab = open_night(state, "default");
    const dvec3 lamp = { 0, 0, 3 }, point = { -1, -1, 0 };
    studio_floor(lab, 10, WHITE);
    studio_save_shapes(lab, "floor.ac");
    const char *path = sandbox_write_xml(lab->box, "scene.xml", "<path>floor.ac</path>%s",
                                         white_lamp(lab, lamp, DOWN, "<mask>mask.png</mask>"));
    assert_true(chiaro_load_scene(lab->engine, &path, 1));
    studio_expect(lab, DIAG_WARNING, "scene.xml", 1, "cannot find the mask 'mask.png'");
    studio_render(lab);
    assert_lit(lab, lamp, point);
    for (int i = 0; i < 2; i++) {
        write_quarters(lab, "mask.png", (dvec3[]){ quarters[i], GREY(i), GREY(0), GREY(0) });
        studio_reload(lab);
        studio_render(lab);
        expect_tint(lab, lamp, point, quarters[i]);
    }
}

static void near_m_darkens_only_when_it_is_asked_to(void **state)
{
    const dvec3 lamp = { 0, 0, 3 };
    for (int i = 0; i < 4; i++) {
        studio *lab = open_night(state, pipelines[i / 2]);
        studio_floor(lab, 10, WHITE);
        studio_load(lab, "%s",
                    white_lamp(lab, lamp, ORIGIN,
                               i % 2 ? "<near-m>5</near-m>" CASTS : "<near-m>5</near-m>"));
        studio_render(lab);
        assert_lit(lab, lamp, XYZ(3.9, 0, 0));
        studio_set(lab, "lamps/use-near-m=true");
        studio_render(lab);
        assert_dark(lab, XYZ(3.9, 0, 0));
        assert_lit(lab, lamp, XYZ(4.1, 0, 0));
    }
}

/* Beams */

#define VISIBILITY 400.0
#define BEAM 10.0

static const studio_lamp beam_lamp = { .position = { 0, 0, 4 },
                                       .direction = { 0, 0, -1 },
                                       .diffuse = { 1, 0.5, 0 },
                                       .attenuation = { 0.5, 0, 0.2 },
                                       .cutoff_deg = 30,
                                       .exponent = 3,
                                       .far = 8,
                                       .elements = "<beam>10</beam>" CASTS };

/* The formula of docs/lamps.md, summed in small steps from the eye to `end`. Nothing below
 * `roof` is lit. */
static double scattered(studio *lab, const studio_lamp *lamp, dvec3 end, double roof)
{
    enum { STEPS = 4000 };
    const double density = sqrt(-log(0.01)) / VISIBILITY;
    const dvec3 eye = studio_eye(lab), path = dvec3_sub(end, eye);
    double sum = 0;
    for (int i = 0; i < STEPS; i++) {
        const dvec3 point = dvec3_add(eye, dvec3_scale(path, (i + 0.5) / STEPS));
        const dvec3 offset = dvec3_sub(point, lamp->position);
        const double apart = dvec3_length(offset), aim = dvec3_dot(offset, lamp->direction) / apart;
        const bool is_spot = dvec3_length(lamp->direction) > 0;
        if (apart > lamp->far || point.z < roof ||
            (is_spot && aim < cos(lamp->cutoff_deg * RADIANS_PER_DEGREE)))
            continue;
        const double onward = -dvec3_dot(offset, dvec3_unit(path)) / apart;
        sum += (is_spot ? pow(aim, lamp->exponent) : 1) * 0.75 / pow(1 - 0.5 * onward, 2) /
               dvec3_dot(lamp->attenuation, XYZ(1, apart, apart * apart));
    }
    return BEAM * density * sum * dvec3_length(path) / STEPS;
}

/* Before a black wall, in black fog, only the beam shows. */
static void expect_beam(studio *lab, const studio_lamp *lamp, dvec3 eye, double roof)
{
    studio_quad(lab, XYZ(0, 1, 0), XYZ(30, 0, 0), XYZ(0, 0, 30), (finish){ 0 });
    studio_load(lab, "%s", studio_lamp_xml(lab, *lamp));
    studio_set(lab, "/environment/visibility-m=%g lamps/beam-samples=64", VISIBILITY);
    studio_set_color(lab, "/rendering/dome/fog", GREY(0));
    studio_look(lab, eye, XYZ(0, 1, 1.5));
    studio_render(lab);
    double brightest = 0;
    for (int i = 0; i < 15; i++) {
        const dvec3 end =
            studio_snap(lab, XYZ(0.45 * (i % 5) - 0.5, 1, 0.5 + i % 3), XYZ(0, -1, 0));
        const double expected = scattered(lab, lamp, end, roof);
        assert_color(studio_at(lab, "picture", end), dvec3_scale(lamp->diffuse, expected), 2);
        brightest = dmax(brightest, expected);
    }
    assert_true(brightest > 0.02);
}

static void a_beam_is_the_light_scattered_along_the_ray(void **state)
{
    /* From outside the cone, inside it, above the lamp, and looking up at it. */
    const dvec3 eyes[] = { { 0, -8, 2 }, { 0, -2, 0 }, { 0.2, -0.5, 7 }, { 0, -0.5, -3 } };
    for (size_t i = 0; i < COUNT_OF(eyes); i++)
        expect_beam(open_night(state, pipelines[i % 2]), &beam_lamp, eyes[i], -INFINITY);
    studio_lamp bulb = beam_lamp;
    bulb.direction = ORIGIN;
    expect_beam(open_night(state, "default"), &bulb, eyes[0], -INFINITY);
}

static void a_roof_cuts_a_beam_short(void **state)
{
    studio *lab = open_night(state, "default");
    add_plate(lab, XYZ(0, 0, 2), 3, (finish){ 0 });
    expect_beam(lab, &beam_lamp, XYZ(0, -8, 2), 2);
    studio_set(lab, "lamps/beams=false");
    studio_render(lab);
    assert_dark(lab, XYZ(0, 1, 2.5));
}

/* Heat haze */

static void load_haze(studio *lab)
{
    for (int stripe = -20; stripe < 20; stripe++)
        studio_quad(lab, XYZ(0.4 * stripe, 3, 0), XYZ(0.2, 0, 0), XYZ(0, 0, 9),
                    (finish){ .diffuse = RGB(stripe % 2 != 0, 0, 0) });
    studio_quad(lab, XYZ(0, -3, 0), XYZ(0.1, 0, 0), XYZ(0, 0, 9),
                (finish){ .diffuse = RGB(0, 1, 0) });
    /* The light comes from a volume too, and must waver like any other. */
    studio_load(
        lab, "%s%s", white_lamp(lab, XYZ(5, -20, 0), ORIGIN, CASTS),
        studio_lamp_xml(
            lab, (studio_lamp){
                     .position = { 0, 0, -2 },
                     .direction = UP,
                     .cutoff_deg = 25,
                     .far = 5,
                     .elements = "<dim-factor><property>/heat</property></dim-factor>"
                                 "<effect><inherits-from>Effects/heat-haze</inherits-from>"
                                 "<parameters><bend-rad>0.15</bend-rad></parameters></effect>" }));
    studio_look(lab, XYZ(0, -8, 0), ORIGIN);
}

static void haze_shifts_only_what_lies_behind_its_cone(void **state)
{
    studio *lab = open_night(state, "default");
    load_haze(lab);
    const chiaro_pixels cold = picture_with(lab, "/heat=0"), hot = picture_with(lab, "/heat=1");

    /* The cone's outline lies within that of its widest circle. */
    const double rim = 5 * sin(25 * RADIANS_PER_DEGREE);
    const double reach = studio_project(lab, XYZ(rim, -rim, 0)).x - 0.5;
    size_t changed = 0;
    for (size_t pixel = 0; pixel < (size_t)hot.width * hot.height; pixel++) {
        const float *was = cold.values + 4 * pixel, *is = hot.values + 4 * pixel;
        const double across = fabs((double)(pixel % hot.width) / hot.width - 0.5);
        changed += fabsf(was[0] - is[0]) > 0.1F;
        if (across > reach || was[1] > 0)
            assert_memory_equal(was, is, 3 * sizeof *was);
        assert_near(is[1], was[1], 0.5); /* the post in front is not smeared past its edge */
    }
    assert_true(changed > 200);
    lab->time = 0.1;
    studio_render(lab);
    assert_true(largest_difference(hot, studio_read(lab, "picture")) > 50);
}

/* The point lamp's volume reaches beyond the nearer of the two far planes. */
static void every_depth_mode_and_far_plane_gives_the_same_picture(void **state)
{
    static const char *const modes[] = { "standard", "reversed", "logarithmic" };
    studio *lab = open_night(state, "default");
    studio_floor(lab, 3, WHITE);
    studio_box(lab, XYZ(0, 0, 1), GREY(0.3), WHITE);
    studio_load(lab, "%s%s", studio_lamp_xml(lab, beam_lamp),
                white_lamp(lab, XYZ(2, 0, 0.5), ORIGIN, CASTS));
    studio_set(lab, "/environment/visibility-m=%g", VISIBILITY);
    studio_render(lab);
    const chiaro_pixels reference = studio_snapshot(lab, "picture");
    for (int i = 0; i < 6; i++) {
        studio_set(lab, "depth-mode=%s /camera/far-m=%g", modes[i / 2], i % 2 ? 20 : 1e5);
        studio_render(lab);
        assert_near(largest_difference(reference, studio_read(lab, "picture")), 0, 4);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(each_spot_projects_its_own_mask_with_north_up),
        STUDIO_TEST(a_point_lamp_shows_its_mask_upright_on_each_side),
        STUDIO_TEST(a_mask_is_missed_with_a_warning_and_reloaded_when_it_changes),
        STUDIO_TEST(near_m_darkens_only_when_it_is_asked_to),
        STUDIO_TEST(a_beam_is_the_light_scattered_along_the_ray),
        STUDIO_TEST(a_roof_cuts_a_beam_short),
        STUDIO_TEST(haze_shifts_only_what_lies_behind_its_cone),
        STUDIO_TEST(every_depth_mode_and_far_plane_gives_the_same_picture),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
