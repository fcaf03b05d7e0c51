/* The faces of the cube: that they meet with no seam, and are drawn no more often than they must.
 */
#include "projection/markers.h"

enum { DEGREES = 360 };

/* One pixel for each degree, with north in the middle. */
static void use_panorama(studio *lab)
{
    studio_set(lab, "/camera/projection=cylinder /camera/fov-deg=180");
    lab->width = DEGREES;
    lab->height = DEGREES / 2;
}

static texel toward(studio *lab, int heading_deg, int pitch_deg)
{
    return studio_pixel(lab, "picture", (heading_deg + DEGREES / 2) % DEGREES, 90 + pitch_deg);
}

/* The row that shows flat ground at that distance from below an eye at that height. */
static int pitch_of(double height, double distance)
{
    return (int)floor(-atan2(height, distance) / RADIANS_PER_DEGREE);
}

static void assert_ring(studio *lab, int pitch_deg, dvec3 color, double steps)
{
    for (int heading = 0; heading < DEGREES; heading++)
        assert_color(toward(lab, heading, pitch_deg), color, steps);
}

static void open_plain(studio *lab, const char *pipeline)
{
    studio_open(lab, pipeline);
    studio_floor(lab, 200, (finish){ .diffuse = GREY(1) });
    studio_look(lab, XYZ(0, 0, 10), XYZ(0, 1, 10));
    use_panorama(lab);
}

static void test_fog_goes_by_distance(void **state)
{
    studio *lab = *state;
    for (int i = 0; i < 2; i++) {
        open_plain(lab, i ? "forward" : "default");
        studio_load(lab, "%s", "");
        studio_set(lab, "/environment/visibility-m=60");
        studio_set_color(lab, "/rendering/dome/fog", GREY(0));
        studio_render(lab);
        const double thickness = sqrt(-log(0.01)) / 60 * 10 / sin(24.5 * RADIANS_PER_DEGREE);
        assert_ring(lab, -25, GREY(exp(-thickness * thickness)), 3);
    }
}

/* A roof shades all the ground, but only as far as the cascades reach. */
static void test_shadows_end_at_one_distance_all_round(void **state)
{
    static const char *const kinds[] = { "shadows/soft=off", "shadows/soft=poisson-16" };
    studio *lab = *state;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        open_plain(lab, "default");
        studio_box(lab, XYZ(0, 0, 30), XYZ(200, 200, 1), (finish){ .diffuse = GREY(1) });
        studio_load(lab, "%s", "");
        studio_set(lab,
                   "shadows/num-cascades=3 shadows/cascade-far-m[1]=14 "
                   "shadows/cascade-far-m[2]=26 %s",
                   kinds[i]);
        studio_render(lab);
        const int edge = pitch_of(10, sqrt(26 * 26 - 10 * 10));
        assert_ring(lab, edge + 2, GREY(1), 1);
        for (int pitch = -89; pitch <= edge - 2; pitch++)
            assert_ring(lab, pitch, GREY(0), 1);
    }
}

static void test_automatic_cascades_shade_every_face(void **state)
{
    studio *lab = *state;
    open_plain(lab, "default");
    studio_box(lab, XYZ(0, 0, 30), XYZ(200, 200, 1), (finish){ .diffuse = GREY(1) });
    studio_load(lab, "%s", "");
    studio_set(lab, "shadows/automatic-splits=true");
    studio_render(lab);
    for (int pitch = -89; pitch <= pitch_of(10, 50); pitch++)
        assert_ring(lab, pitch, GREY(0), 1);
}

static void test_a_lamp_lights_a_ring_evenly(void **state)
{
    studio *lab = *state;
    open_plain(lab, "default");
    studio_light(lab, GREY(0), GREY(0), GREY(0));
    studio_load(lab, "<animation><type>light</type><position><z>5</z></position>"
                     "<diffuse><r>1</r><g>1</g><b>1</b></diffuse><far-m>60</far-m>"
                     "<cast-shadows>true</cast-shadows></animation>");
    studio_render(lab);
    /* This ring crosses the edges of the bottom face eight times. */
    const double radius = 10 / tan(39.5 * RADIANS_PER_DEGREE);
    assert_ring(lab, -40, GREY(5 / hypot(5, radius)), 3);
}

/* The ball ends a degree short of the edge between north and east. */
static void test_bloom_crosses_an_edge(void **state)
{
    studio *lab = *state;
    open_darkness(lab, "default");
    const double heading = 39 * RADIANS_PER_DEGREE;
    studio_sphere(lab, XYZ(20 * sin(heading), 20 * cos(heading), 0),
                  20 * sin(5 * RADIANS_PER_DEGREE), shining(GREY(1)));
    studio_load(lab, "%s", "");
    use_panorama(lab);
    studio_set(lab, "rembrandt/bloom=true /camera/cube/size-px=256");
    studio_render(lab);
    const texel before = toward(lab, 44, 0), after = toward(lab, 45, 0),
                beyond = toward(lab, 46, 0);
    assert_true(after.r > 0.04);
    assert_true(before.r > after.r && after.r > beyond.r);
    studio_set(lab, "/camera/cube/guard-px=0");
    studio_render(lab);
    assert_color(toward(lab, 47, 0), GREY(0), 0);
}

static void test_the_vignette_and_the_hud_come_once(void **state)
{
    studio *lab = *state;
    open_darkness(lab, sandbox_write(lab->box, "with-hud.xml",
                                     "<PropertyList include='pipelines/default.xml'><stage n='99'>"
                                     "<name>hud</name><line>text</line></stage></PropertyList>"));
    studio_box(lab, ORIGIN, GREY(9), shining(GREY(0.5)));
    studio_load(lab, "%s", "");
    studio_set(lab, "rembrandt/cinema/vignette=true rembrandt/cinema/inner-circle=0.3");
    lab->width = DEGREES;
    lab->height = DEGREES / 2;
    studio_render(lab);
    const chiaro_pixels plain = studio_snapshot(lab, "picture");
    assert_true(toward(lab, 170, 0).r < 0.8 * toward(lab, 0, 0).r);
    use_panorama(lab);
    studio_render(lab);
    assert_near(largest_difference(plain, studio_read(lab, "picture")), 0, 1);
}

static void test_a_billboard_faces_the_eye_on_any_face(void **state)
{
    studio *lab = *state;
    open_darkness(lab, "default");
    const char *room = studio_save_shapes(lab, "room.ac");
    finish card = shining(RED);
    card.two_sided = false;
    studio_quad(lab, ORIGIN, XYZ(1, 0, 0), XYZ(0, 0, 1), card);
    studio_save_shapes(lab, "card.ac");
    sandbox_write_xml(lab->box, "card.xml",
                      "<path>card.ac</path><animation><type>billboard</type></animation>");
    const char *placed =
        sandbox_write_xml(lab->box, "placed.xml",
                          "<model><path>card.xml</path><offsets><x-m>-20</x-m></offsets></model>");
    assert_true(chiaro_load_scene(lab->engine, (const char *[]){ room, placed }, 2));
    use_panorama(lab);
    studio_render(lab);
    assert_color(toward(lab, 268, 1), RED, 1);
    assert_color(toward(lab, 271, -2), RED, 1);
}

static void open_lookout(studio *lab)
{
    open_darkness(lab, "default");
    studio_sphere(lab, XYZ(0, 20, 0), 2, shining(RED));
    studio_load(lab, "%s", "");
    lab->width = lab->height = 64;
    studio_set(lab, "/camera/projection=fisheye /camera/fov-deg=360 /camera/cube/size-px=64");
}

static void test_only_faces_that_show_are_drawn(void **state)
{
    static const struct {
        const char *settings;
        size_t faces;
    } cases[] = { { "/camera/fov-deg=60", 1 },
                  { "/camera/fov-deg=40 /camera/heading-deg=45", 2 },
                  { "/camera/fov-deg=30 /camera/pitch-deg=35", 3 },
                  { "/camera/fov-deg=180 /camera/pitch-deg=90 /camera/dome-mask=true", 5 },
                  { "/camera/fov-deg=360", 6 } };
    studio *lab = *state;
    open_lookout(lab);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        lab->time++;
        studio_set(lab, "%s", cases[i].settings);
        assert_int_equal(render_counting_views(lab), cases[i].faces);
    }
}

static void test_turning_draws_no_face_and_a_change_draws_all(void **state)
{
    studio *lab = *state;
    open_lookout(lab);
    assert_int_equal(render_counting_views(lab), 6);
    studio_set(lab, "/camera/heading-deg=90 /camera/fov-deg=300");
    assert_int_equal(render_counting_views(lab), 0);
    assert_marker(lab, "picture", RED, XYZ(32 - 64 * 90.0 / 300, 32, 0));
    studio_set(lab, "/camera/x-m=1");
    assert_int_equal(render_counting_views(lab), 6);
    studio_set(lab, "/rendering/sun/azimuth-deg=10");
    assert_int_equal(render_counting_views(lab), 6);
    assert_int_equal(render_counting_views(lab), 0);
}

static void test_a_face_is_drawn_when_it_first_shows(void **state)
{
    studio *lab = *state;
    open_lookout(lab);
    studio_set(lab, "/camera/fov-deg=60 /camera/heading-deg=180");
    assert_int_equal(render_counting_views(lab), 1);
    studio_set(lab, "/camera/heading-deg=0");
    assert_int_equal(render_counting_views(lab), 1);
    assert_marker(lab, "picture", RED, XYZ(32, 32, 0));
}

static void test_faces_wait_for_the_interval(void **state)
{
    static const struct {
        double time;
        size_t faces;
    } frames[] = { { 5, 6 }, { 5.5, 0 }, { 5.9, 0 }, { 6.1, 6 }, { 7, 0 }, { 5, 6 } };
    studio *lab = *state;
    open_lookout(lab);
    studio_set(lab, "/camera/cube/update-interval-s=1");
    for (size_t i = 0; i < COUNT_OF(frames); i++) {
        lab->time = frames[i].time;
        assert_int_equal(render_counting_views(lab), frames[i].faces);
    }
}

static void test_dominant_faces_follow_the_eye_and_the_rest_catch_up(void **state)
{
    studio *lab = *state;
    open_lookout(lab);
    studio_set(lab, "/camera/cube/dominant-faces=1");
    assert_int_equal(render_counting_views(lab), 6);
    studio_set(lab, "/camera/x-m=10");
    assert_int_equal(render_counting_views(lab), 1);
    assert_marker(lab, "picture", RED, XYZ(32 - 64 * atan(0.5) / RADIANS_PER_DEGREE / 360, 32, 0));
    assert_int_equal(render_counting_views(lab), 5);
    studio_set(lab, "/camera/cube/dominant-faces=2 /camera/x-m=11");
    assert_int_equal(render_counting_views(lab), 2);
}

/* With one history for all, each face would hold a ghost of the one drawn before it. */
static void test_each_face_has_its_own_kept_buffers(void **state)
{
    studio *lab = *state;
    sandbox_write_xml(lab->box, "add.eff",
                      "<technique><pass><blend><source>one</source><destination>one</destination>"
                      "</blend><program><vertex-shader>Shaders/fullscreen.vert</vertex-shader>"
                      "<fragment-shader>add.frag</fragment-shader></program></pass></technique>");
    sandbox_write(lab->box, "add.frag",
                  "#version 450\nout vec4 c;\nvoid main() { c = vec4(0.2); }");
    open_darkness(
        lab,
        sandbox_write_xml(
            lab->box, "count.xml",
            "<buffer><name>sum</name><keep>true</keep></buffer>"
            "<stage><name>add</name><type>fullscreen</type><effect>add</effect>"
            "<attachment><component>color0</component><buffer>sum</buffer></attachment></stage>"
            "<stage><name>display</name><effect><inherits-from>Effects/viewport</inherits-from>"
            "<technique><pass><texture-unit><name>sum</name></texture-unit></pass></technique>"
            "</effect></stage>"));
    use_panorama(lab);
    for (int frame = 1; frame <= 3; frame++) {
        lab->time = frame;
        studio_render(lab);
        assert_ring(lab, 40, GREY(0.2 * frame), 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(test_fog_goes_by_distance),
        STUDIO_TEST(test_shadows_end_at_one_distance_all_round),
        STUDIO_TEST(test_automatic_cascades_shade_every_face),
        STUDIO_TEST(test_a_lamp_lights_a_ring_evenly),
        STUDIO_TEST(test_bloom_crosses_an_edge),
        STUDIO_TEST(test_the_vignette_and_the_hud_come_once),
        STUDIO_TEST(test_a_billboard_faces_the_eye_on_any_face),
        STUDIO_TEST(test_only_faces_that_show_are_drawn),
        STUDIO_TEST(test_turning_draws_no_face_and_a_change_draws_all),
        STUDIO_TEST(test_a_face_is_drawn_when_it_first_shows),
        STUDIO_TEST(test_faces_wait_for_the_interval),
        STUDIO_TEST(test_dominant_faces_follow_the_eye_and_the_rest_catch_up),
        STUDIO_TEST(test_each_face_has_its_own_kept_buffers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
