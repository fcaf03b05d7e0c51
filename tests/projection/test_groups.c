#include "projection/markers.h"

#define LEFT_HALF "<viewport><width>50%%</width></viewport>"
#define RIGHT_HALF "<viewport><x>50%%</x><width>50%%</width></viewport>"

static const char *write_group(studio *lab, const char *elements)
{
    return sandbox_write_xml(lab->box, "group.xml",
                             "<sim><rendering><camera-group>%s</camera-group></rendering></sim>",
                             elements);
}

#define USE_GROUP(lab, ...)         \
    assert_true(chiaro_load_config( \
        (lab)->engine, write_group(lab, arena_printf((lab)->box->memory, __VA_ARGS__))))

static void open_marker(studio *lab, dvec3 place)
{
    open_darkness(lab, "default");
    studio_sphere(lab, place, dvec3_length(place) / 30, shining(RED));
    studio_load(lab, "%s", "");
    studio_set(lab, "/camera/fov-deg=90");
    lab->width = 160;
    lab->height = 80;
}

static void test_a_view_is_moved_and_turned_from_the_main_camera(void **state)
{
    studio *lab = *state;
    open_marker(lab, XYZ(-10, 2, 4));
    USE_GROUP(lab,
              "<camera>" RIGHT_HALF "<view><y>1</y><heading-deg>90</heading-deg></view></camera>");
    studio_render(lab);
    assert_marker(lab, "picture", RED, XYZ(120 + 40 * 0.2, 40 + 40 * 0.3, 0));
    open_marker(lab, XYZ(10, 2, 0));
    USE_GROUP(lab, "<camera>" LEFT_HALF "<heading-deg>90</heading-deg></camera>");
    studio_render(lab);
    assert_marker(lab, "picture", RED, XYZ(40 - 40 * 0.2, 40, 0));
}

static void test_each_kind_of_frustum(void **state)
{
    /* The marker's slopes are 0.2 and 0.1. A screen is unzoomed at 55 degrees. */
    static const struct {
        const char *elements;
        double left, right, bottom, top;
    } cases[] = {
        { "<frustum><left>-0.2</left><right>1</right><bottom>-0.1</bottom><top>0.5</top><near>2</"
          "near></frustum>",
          -0.1, 0.5, -0.05, 0.25 },
        { "<perspective><fovy-deg>90</fovy-deg><aspect-ratio>1.5</aspect-ratio><near>2</near>"
          "<offset-x>1</offset-x></perspective>",
          -1, 2, -1, 1 },
        { "<fov-deg>90</fov-deg><shear-x>0.25</shear-x><shear-y>-0.5</shear-y>", -1.5, 2.5, -1.5,
          0.5 },
        { "<physical-dimensions><width>600</width><height>300</height></physical-dimensions>"
          "<master-perspective><eye-distance>500</eye-distance><x-offset>50</x-offset>"
          "</master-perspective>",
          -0.7, 0.5, -0.3, 0.3 },
    };
    studio *lab = *state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        open_marker(lab, XYZ(2, 10, 1));
        studio_set(lab, "/camera/fov-deg=55");
        USE_GROUP(lab, "<camera>%s</camera>", cases[i].elements);
        studio_render(lab);
        assert_marker(lab, "picture", RED,
                      XYZ(160 * (0.2 - cases[i].left) / (cases[i].right - cases[i].left),
                          80 * (0.1 - cases[i].bottom) / (cases[i].top - cases[i].bottom), 0));
    }
}

static void open_street(studio *lab)
{
    studio_open(lab, "default");
    studio_floor(lab, 40, (finish){ .diffuse = GREY(0.8) });
    studio_box(lab, XYZ(-1, 1, 1), XYZ(3, 0.3, 1), (finish){ .diffuse = RGB(0.8, 0.4, 0.2) });
    studio_load(
        lab,
        "<animation><type>light</type><position><x>0.5</x><y>-1</y><z>1</z></position>"
        "<diffuse><b>1</b></diffuse><far-m>4</far-m></animation>"
        "<animation><type>light</type><position><x>-2</x><y>2</y><z>3</z></position>"
        "<diffuse><g>1</g></diffuse><far-m>6</far-m><cast-shadows>true</cast-shadows></animation>");
    studio_sun(lab, 60, 30);
    studio_set(lab, "/environment/visibility-m=40 rembrandt/bloom=false");
    lab->height = 80;
}

static size_t count_differences(chiaro_pixels a, chiaro_pixels b)
{
    size_t count = 0;
    for (size_t i = 0; i < (size_t)4 * a.width * a.height; i++)
        count += fabsf(a.values[i] - b.values[i]) > 3.0F / 255;
    return count;
}

/* Both groups have two cameras, so both go by distance. The few that may differ lie on edges. */
static void test_two_halves_make_the_whole_with_its_shadows_and_lamps(void **state)
{
    static const char *const right_halves[] = {
        "<shear-x>1</shear-x>",
        "<right-of-perspective><parent-camera>left</parent-camera></right-of-perspective>",
        "<reference-points-perspective><parent-camera>left</parent-camera>"
        "<parent><point><x>40</x></point><point><x>40</x><y>9</y></point></parent>"
        "<this><point><x>-40</x></point><point><x>-40</x><y>9</y></point></this>"
        "</reference-points-perspective>"
    };
    studio *lab = *state;
    open_street(lab);
    USE_GROUP(lab, "<camera/><camera/>");
    studio_render(lab);
    const chiaro_pixels whole = studio_snapshot(lab, "picture");
    for (size_t i = 0; i < COUNT_OF(right_halves); i++) {
        open_street(lab);
        USE_GROUP(lab,
                  "<camera><name>left</name>" LEFT_HALF "<shear-x>-1</shear-x></camera>"
                  "<camera>" RIGHT_HALF "%s</camera>",
                  right_halves[i]);
        assert_int_equal(render_counting_views(lab), 2);
        assert_in_range(count_differences(whole, studio_read(lab, "picture")), 0, 12);
    }
}

static void test_a_bezel_hides_a_strip(void **state)
{
    studio *lab = *state;
    open_marker(lab, XYZ(0, 10, 20));
    USE_GROUP(lab,
              "<camera><name>low</name><viewport><height>50%%</height></viewport></camera>"
              "<camera><viewport><y>50%%</y><height>50%%</height></viewport>"
              "<physical-dimensions><bezel><bottom>10</bottom></bezel></physical-dimensions>"
              "<above-perspective><parent-camera>low</parent-camera></above-perspective></camera>");
    studio_render(lab);
    assert_marker(lab, "picture", RED, XYZ(80, 20 + 20 * 2 - 10, 0));
}

static void test_an_anaglyph_has_parallax_but_at_its_convergence(void **state)
{
    studio *lab = *state;
    for (int distance = 2; distance <= 8; distance *= 2) {
        open_darkness(lab, "default");
        studio_sphere(lab, XYZ(0, distance, 0), distance / 20.0, shining(GREY(1)));
        studio_load(lab, "%s", "");
        studio_set(lab, "/camera/fov-deg=90");
        USE_GROUP(lab, "<camera><channels>red</channels><view><x>-0.5</x></view><convergence-m>4</"
                       "convergence-m></camera>"
                       "<camera><channels>cyan</channels><view><x>0.5</x></view><convergence-m>4</"
                       "convergence-m></camera>");
        studio_render(lab);
        const double shift = 45 * (0.5 / distance - 0.5 / 4);
        assert_marker(lab, "picture", RED, XYZ(80 + shift, 45, 0));
        assert_marker(lab, "picture", BLUE, XYZ(80 - shift, 45, 0));
    }
}

static void test_cameras_have_their_own_pipelines_and_projections(void **state)
{
    studio *lab = *state;
    open_marker(lab, XYZ(10, 0, 0));
    sandbox_write_xml(lab->box, "pipelines/green.xml",
                      "<stage><name>display</name><effect><technique><pass><program>"
                      "<vertex-shader>Shaders/fullscreen.vert</vertex-shader>"
                      "<fragment-shader>green.frag</fragment-shader></program></pass></technique>"
                      "</effect></stage>");
    sandbox_write(lab->box, "green.frag",
                  "#version 450\nout vec4 c;\nvoid main() { c = vec4(0, 1, 0, 1); }");
    USE_GROUP(lab, "<camera>" LEFT_HALF "<pipeline>green</pipeline></camera>"
                   "<camera>" RIGHT_HALF
                   "<projection>fisheye</projection><fov-deg>240</fov-deg></camera>");
    studio_render(lab);
    assert_marker(lab, "picture", GREEN, XYZ(40, 40, 0));
    assert_marker(lab, "picture", RED, XYZ(120 + 80 * 90.0 / 240, 40, 0));
}

static void test_a_second_window_is_a_picture_of_its_own(void **state)
{
    studio *lab = *state;
    open_marker(lab, XYZ(0, -10, 2));
    USE_GROUP(lab, "<camera><window><name>front</name></window></camera>"
                   "<camera><window><name>rear</name><width>60</width><height>50</height><x>7</x>"
                   "</window><heading-deg>180</heading-deg></camera>");
    studio_keep(lab, "rear");
    studio_render(lab);
    assert_marker(lab, "rear", RED, XYZ(30, 25 + 25 * 0.2, 0));
    assert_int_equal(studio_read(lab, "front").width, lab->width);
    const chiaro_window *windows = NULL;
    assert_int_equal(chiaro_windows(lab->engine, &windows), 1);
    assert_string_equal(windows->name, "rear");
    assert_true(windows->width == 60 && windows->is_placed && windows->x == 7);
}

static void test_a_model_shows_a_cameras_texture_in_the_same_frame(void **state)
{
    studio *lab = *state;
    open_darkness(lab, "default");
    studio_sphere(lab, XYZ(2, -10, 4), 0.6, shining(RED));
    finish screen = shining(GREY(1));
    screen.name = "screen";
    /* AC3D gives texture coordinates only to an object with a texture. */
    screen.texture = "any.png";
    studio_render(lab);
    assert_true(chiaro_save_picture(lab->engine, sandbox_path(lab->box, screen.texture)));
    studio_quad(lab, XYZ(0, 2, 0), XYZ(1.5, 0, 0), XYZ(0, 0, 1.5), screen);
    studio_load(lab, "<effect><inherits-from>Effects/camera-screen</inherits-from>"
                     "<parameters><camera-texture>rear</camera-texture></parameters>"
                     "<object-name>screen</object-name></effect>");
    studio_set(lab, "/camera/fov-deg=90");
    USE_GROUP(lab,
              "<camera><texture><name>rear</name><width>64</width><height>64</height></texture>"
              "<view><absolute/><look-at><y>-1</y></look-at></view></camera>");
    studio_render(lab);
    assert_marker(lab, "rear", RED, XYZ(32 - 32 * 0.2, 32 + 32 * 0.4, 0));
    assert_marker(lab, "picture", RED, XYZ(80 - 45 * 0.75 * 0.2, 45 + 45 * 0.75 * 0.4, 0));
}

#define ORTHO "<ortho><left>-6</left><right>10</right><bottom>-3</bottom><top>5</top>"

static void test_ortho_shows_every_depth_alike_beyond_its_near_plane(void **state)
{
    studio *lab = *state;
    open_darkness(lab, "default");
    studio_sphere(lab, XYZ(9, -2, 4), 0.4, shining(RED));
    studio_sphere(lab, XYZ(-5, 10, -2), 0.4, shining(GREEN));
    studio_sphere(lab, XYZ(9, 40, -2), 0.4, shining(BLUE));
    studio_sphere(lab, XYZ(0, -4, 0), 0.4, shining(RED));
    studio_quad(lab, XYZ(0, 44, 0), XYZ(20, 0, 0), XYZ(0, 0, 20), (finish){ 0 });
    studio_load(lab, "%s", "");
    lab->height = 80;
    USE_GROUP(lab, "<camera>" ORTHO "<near>-3</near><far>45</far></ortho></camera>");
    studio_render(lab);
    assert_marker(lab, "picture", RED, XYZ(150, 70, 0));
    assert_marker(lab, "picture", GREEN, XYZ(10, 10, 0));
    assert_marker(lab, "picture", BLUE, XYZ(150, 10, 0));
}

static void test_ortho_has_shadows_and_fog_from_its_own_place(void **state)
{
    static const char *const settings[] = { "filtering=1", "filtering=3", "two-sided=true" };
    studio *lab = *state;
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        studio_open(lab, "default");
        studio_floor(lab, 40, (finish){ .diffuse = GREY(1) });
        studio_box(lab, XYZ(4, 1, 2), XYZ(1, 1, 0.1), (finish){ .diffuse = RED });
        studio_load(lab, "%s", "");
        const dvec3 sun = studio_sun(lab, 90, 30);
        studio_set(lab, "shadows/%s /environment/visibility-m=100 rembrandt/bloom=false",
                   settings[i]);
        studio_set_color(lab, "/rendering/dome/fog", BLUE);
        lab->height = 80;
        USE_GROUP(lab, "<camera><view><absolute/><z>20</z></view>" ORTHO "</ortho></camera>");
        studio_render(lab);
        const double clear = pow(0.01, 0.2 * 0.2);
        const int shadow_x = (int)(10 * (6 + 4 - 2 * sun.x / sun.z));
        assert_near(studio_pixel(lab, "picture", shadow_x, 40).g, 0, 0.01);
        assert_near(studio_pixel(lab, "picture", shadow_x - 16, 40).g, clear * sun.z, 0.01);
        assert_near(studio_pixel(lab, "picture", 150, 70).g, clear * sun.z, 0.01);
    }
}

static void test_a_panorama_is_warped_for_a_globe(void **state)
{
    /* Longitude and latitude. A cylinder has north at the middle of its texture. */
    static const double places[][2] = { { 40, 30 }, { -110, -10 }, { 180, 0 } };
    studio *lab = *state;
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        const double east = places[i][0] * RADIANS_PER_DEGREE,
                     up = places[i][1] * RADIANS_PER_DEGREE;
        open_marker(lab, dvec3_scale(XYZ(sin(east) * cos(up), cos(east) * cos(up), sin(up)), 10));
        USE_GROUP(lab,
                  "<camera><texture><name>all</name><width>256</width><height>128</height>"
                  "</texture><projection>cylinder</projection><fov-deg>180</fov-deg></camera>"
                  "<camera><viewport><x>40</x><width>120</width></viewport><panoramic-spherical>"
                  "<texture>all</texture><radius>2</radius><collar>1.2</collar>"
                  "</panoramic-spherical></camera>");
        studio_render(lab);
        const double reach = 40 * atan2(cos(up), sin(up) + 0.8) / (90 * RADIANS_PER_DEGREE);
        assert_marker(lab, "picture", RED, XYZ(100 - reach * sin(east), 40 + reach * cos(east), 0));
    }
}

static void test_scripts_run_once_and_may_move_a_camera(void **state)
{
    studio *lab = *state;
    open_marker(lab, XYZ(0, 10, 0));
    USE_GROUP(lab, "<camera>" LEFT_HALF "<view><x>0</x></view></camera>"
                   "<camera>" RIGHT_HALF "<heading-deg>180</heading-deg></camera>");
    assert_true(chiaro_load_script(
        lab->engine,
        sandbox_write(lab->box, "step.lua",
                      "local steps = 0\nfunction update() steps = steps + 1\n"
                      "chiaro.set('/sim/rendering/camera-group/camera/view/x', steps) end")));
    for (int frame = 1; frame <= 3; frame++) {
        studio_render(lab);
        assert_marker(lab, "picture", RED, XYZ(40 - 4 * frame, 40, 0));
    }
}

static void test_faults_are_reported_with_their_place(void **state)
{
    static const char *const cases[][2] = {
        { "<veiw/>", "did you mean" },
        { "<viewport><width>0</width></viewport>", "above 0" },
        { "<viewport><x>half</x></viewport>", "half" },
        { "<perspective><fovy-deg>40</fovy-deg></perspective>", "near" },
        { "<frustum><near>1</near></frustum>", "left < right" },
        { "<left-of-perspective><parent-camera>x</parent-camera></left-of-perspective>", "'x'" },
        { "<texture><name>big</name><width>99999</width></texture>", "at most 16384" },
        { "<ortho/>", "left < right" },
        { ORTHO "<far>-1</far></ortho>", "beyond" },
        { "<panoramic-spherical><texture>x</texture></panoramic-spherical>", "'x'" },
        { "<texture><name>a</name></texture></camera><camera><panoramic-spherical><texture>a</"
          "texture>"
          "<collar>2</collar></panoramic-spherical>",
          "between 0 and" },
        { "<name>a</name>" ORTHO "</ortho></camera><camera><left-of-perspective>"
          "<parent-camera>a</parent-camera></left-of-perspective>",
          "no perspective" },
        { "<fov-deg>200</fov-deg>", "below 180" },
        { "<projection>cylindr</projection>", "cylinder" },
    };
    studio *lab = *state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        studio_open(lab, "default");
        USE_GROUP(lab, "\n<camera>%s</camera>", cases[i][0]);
        assert_false(studio_try_render(lab));
        studio_expect(lab, DIAG_ERROR, "group.xml", 2, cases[i][1]);
    }
}

static void test_the_shipped_configs_draw(void **state)
{
    static const struct {
        const char *path;
        size_t views;
    } configs[] = { { "configs/three-screens.xml", 3 },
                    { "configs/two-windows.xml", 2 },
                    { "configs/stereo-anaglyph.xml", 2 },
                    { "configs/stereo-side-by-side.xml", 2 },
                    { "configs/dome.xml", 5 } };
    studio *lab = *state;
    for (size_t i = 0; i < COUNT_OF(configs); i++) {
        studio_open(lab, "default");
        assert_true(chiaro_load_config(lab->engine, configs[i].path));
        assert_int_equal(render_counting_views(lab), configs[i].views);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(test_a_view_is_moved_and_turned_from_the_main_camera),
        STUDIO_TEST(test_each_kind_of_frustum),
        STUDIO_TEST(test_two_halves_make_the_whole_with_its_shadows_and_lamps),
        STUDIO_TEST(test_a_bezel_hides_a_strip),
        STUDIO_TEST(test_an_anaglyph_has_parallax_but_at_its_convergence),
        STUDIO_TEST(test_cameras_have_their_own_pipelines_and_projections),
        STUDIO_TEST(test_a_second_window_is_a_picture_of_its_own),
        STUDIO_TEST(test_a_model_shows_a_cameras_texture_in_the_same_frame),
        STUDIO_TEST(test_ortho_shows_every_depth_alike_beyond_its_near_plane),
        STUDIO_TEST(test_ortho_has_shadows_and_fog_from_its_own_place),
        STUDIO_TEST(test_a_panorama_is_warped_for_a_globe),
        STUDIO_TEST(test_scripts_run_once_and_may_move_a_camera),
        STUDIO_TEST(test_faults_are_reported_with_their_place),
        STUDIO_TEST(test_the_shipped_configs_draw),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
