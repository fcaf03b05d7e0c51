/* The shipped pipelines against the equations: G-buffer, ambient, sun, emission, fog and glass. */
#include "pipeline/equations.h"

static const finish glossy = { .diffuse = { 0.8, 0.4, 0.2 },
                               .specular = { 0.9, 0.5, 0.3 },
                               .emission = { 0.1, 0.2, 0.1 },
                               .shininess = 32 };

static dvec3 encoded_normal(dvec3 normal)
{
    const double scale = sqrt(8 * normal.z + 8);
    return XYZ(normal.x / scale + 0.5, normal.y / scale + 0.5, 0);
}

static double window_depth(double depth)
{
    const double near = 0.1, far = 120000;
    return far * (depth - near) / (depth * (far - near));
}

static void the_gbuffer_is_packed_as_rembrandt_packs_it(void **state)
{
    studio *lab = *state;
    studio_open(lab, "default");
    studio_floor(lab, 3, glossy);
    studio_load(lab, "%s", "");
    studio_look(lab, XYZ(2, -6, 8), ORIGIN);
    const char *const buffers[] = { "normal", "diffuse", "spec-emis", "depth", "eye-depth" };
    for (size_t i = 0; i < COUNT_OF(buffers); i++)
        studio_keep(lab, buffers[i]);
    studio_render(lab);

    const dvec3 point = studio_snap(lab, XYZ(1, 1, 0), UP);
    const double depth = studio_project(lab, point).z;
    assert_color(studio_at(lab, "normal", point), encoded_normal(studio_to_eye(lab, UP)), 0.01);
    assert_color(studio_at(lab, "diffuse", point), glossy.diffuse, 0.5);
    assert_near(studio_at(lab, "diffuse", point).a, 0, 0);
    assert_color(studio_at(lab, "spec-emis", point),
                 XYZ(luminance(glossy.specular), 32.0 / 128, luminance(glossy.emission)), 0.5);
    assert_near(studio_at(lab, "spec-emis", point).a, 1, 0);
    assert_near(studio_pixel(lab, "spec-emis", 0, 0).a, 0, 0);
    assert_near(studio_at(lab, "depth", point).r, window_depth(depth), 1e-6);
    assert_near(studio_at(lab, "eye-depth", point).r, depth, 2e-3);
    assert_near(studio_pixel(lab, "eye-depth", 0, 0).r, 0, 0);

    studio_set(lab, "rembrandt/use-color-for-depth=true rembrandt/no-16bit-buffer=true");
    studio_render(lab);
    const texel digits = studio_at(lab, "depth", point);
    assert_near(digits.r + digits.g / 255 + digits.b / 255 / 255, window_depth(depth), 1e-6);
    assert_near(digits.r, floor(255 * window_depth(depth)) / 255, 1e-6);
    assert_int_equal(studio_read(lab, "normal").channels, 4);
    assert_color(studio_at(lab, "normal", point), encoded_normal(studio_to_eye(lab, UP)), 0.5);
}

/* Each term is rounded to eight bits in the G-buffer or on its way into the picture. */
static void expect_lit_floor(studio *lab, const finish *look, incident_light sun, double steps)
{
    studio_render(lab);
    for (int i = 0; i < FLOOR_POINT_COUNT; i++) {
        const dvec3 point = floor_point(lab, i);
        const dvec3 glow = dvec3_scale(look->diffuse, luminance(look->emission));
        assert_color(studio_at(lab, "picture", point),
                     clamped(dvec3_add(reflected(lab, look, point, sun), glow)), steps);
    }
}

static incident_light light_floor(studio *lab, const char *pipeline, const finish *look)
{
    studio_open(lab, pipeline);
    studio_floor(lab, 20, *look);
    studio_load(lab, "%s", "");
    studio_set(lab, "rembrandt/bloom=false");
    const incident_light sun = { studio_sun(lab, 10, 50), RGB(0.1, 0.2, 0.3), RGB(0.7, 0.6, 0.5),
                                 RGB(0.3, 0.5, 0.7) };
    studio_light(lab, sun.ambient, sun.diffuse, sun.specular);
    return sun;
}

static void sunlight_follows_the_equation(void **state)
{
    studio *lab = *state;
    const char *const pipelines[] = { "default", "forward" };
    for (size_t i = 0; i < COUNT_OF(pipelines); i++) {
        incident_light sun = light_floor(lab, pipelines[i], &glossy);
        for (int elevation = 90; elevation >= -30; elevation -= 40) {
            sun.direction = studio_sun(lab, 10, elevation);
            expect_lit_floor(lab, &glossy, sun, 2);
        }
    }
}

static void the_minimal_pipeline_has_ambient_and_diffuse_light(void **state)
{
    const finish matte = { .diffuse = glossy.diffuse };
    expect_lit_floor(*state, &matte, light_floor(*state, "minimal", &matte), 2);
}

static void eight_bit_buffers_give_nearly_the_same_light(void **state)
{
    studio *lab = *state;
    const incident_light sun = light_floor(lab, "default", &glossy);
    studio_set(lab, "rembrandt/use-color-for-depth=true");
    expect_lit_floor(lab, &glossy, sun, 2);
    /* A normal is then off by up to half a degree, which a highlight magnifies. */
    studio_set(lab, "rembrandt/no-16bit-buffer=true");
    expect_lit_floor(lab, &glossy, sun, 5);
}

static void each_debug_switch_removes_its_term(void **state)
{
    studio *lab = *state;
    const finish matte = { .diffuse = glossy.diffuse };
    const incident_light sun = light_floor(lab, "default", &matte);
    /* The ambient pass is what covers the colour that the stage is cleared to. */
    studio_set_color(lab, "/rendering/dome/fog", GREY(0));
    studio_set(lab, "rembrandt/debug/lighting/ambient=false");
    expect_lit_floor(lab, &matte, (incident_light){ sun.direction, .diffuse = sun.diffuse }, 2);
    studio_set(lab, "rembrandt/debug/lighting/ambient=true rembrandt/debug/lighting/sunlight=false "
                    "rembrandt/debug/lighting/fog=false /environment/visibility-m=10");
    expect_lit_floor(lab, &matte, (incident_light){ sun.direction, .ambient = sun.ambient }, 2);

    studio_set(lab, "rembrandt/debug/lighting/sky=false");
    studio_set_color(lab, "/rendering/dome/fog", RGB(0.2, 0.6, 0.4));
    studio_look(lab, XYZ(0, 0, 1), XYZ(0, 1, 5));
    assert_color(render_centre(lab), RGB(0.2, 0.6, 0.4), 0.5);
}

static void fog_follows_the_view_depth(void **state)
{
    studio *lab = *state;
    const char *const pipelines[] = { "default", "forward" };
    const dvec3 fog = RGB(0.1, 0.5, 0.9);
    for (size_t i = 0; i < COUNT_OF(pipelines); i++) {
        const finish matte = { .diffuse = glossy.diffuse };
        const incident_light sun = light_floor(lab, pipelines[i], &matte);
        studio_set_color(lab, "/rendering/dome/fog", fog);
        studio_set(lab, "/environment/visibility-m=25");
        studio_render(lab);
        for (int k = 0; k < FLOOR_POINT_COUNT; k++) {
            const dvec3 point = floor_point(lab, k);
            assert_color(studio_at(lab, "picture", point),
                         mixed(reflected(lab, &matte, point, sun), fog,
                               fog_share(studio_project(lab, point).z, 25)),
                         2);
        }
    }
}

static void only_a_two_sided_face_shows_its_back(void **state)
{
    studio *lab = *state;
    studio_open(lab, "default");
    studio_floor(lab, 20, (finish){ .diffuse = { 0, 0, 1 } });
    for (int side = 0; side < 2; side++)
        studio_quad(lab, XYZ(4 * side - 2, 0, 1), XYZ(0, 1, 0), XYZ(1, 0, 0),
                    (finish){ .diffuse = { 1, 0, 0 }, .two_sided = side });
    studio_load(lab, "%s", "");
    studio_set(lab, "shadows/enabled=false");
    studio_render(lab);
    assert_color(studio_at(lab, "picture", XYZ(-2, 0, 1)), RGB(0, 0, 1), 1);
    assert_color(studio_at(lab, "picture", XYZ(2, 0, 1)), RGB(1, 0, 0), 1);
}

static void glass_is_blended_from_far_to_near(void **state)
{
    studio *lab = *state;
    const char *const pipelines[] = { "default", "forward" };
    const dvec3 red = RGB(1, 0, 0), green = RGB(0, 1, 0), blue = RGB(0, 0, 1);
    for (size_t i = 0; i < COUNT_OF(pipelines); i++) {
        studio_open(lab, pipelines[i]);
        const dvec3 across = XYZ(2, 0, 0), up = XYZ(0, 2, 0);
        studio_quad(lab, XYZ(0, 0, 2), across, up,
                    (finish){ "pane", red, .transparency = 0.5, .two_sided = true });
        studio_quad(lab, XYZ(0, 0, 1), across, up,
                    (finish){ "pane", green, .transparency = 0.25, .two_sided = true });
        studio_quad(lab, XYZ(1, 0, 3), XYZ(0.3, 0, 0), up, (finish){ .diffuse = { 1, 1, 1 } });
        studio_floor(lab, 20, (finish){ .diffuse = blue });
        studio_load(lab, TAG("effect", TAG("inherits-from", "Effects/model-transparent")
                                           TAG("object-name", "pane")));
        studio_look(lab, XYZ(0, -0.1, 10), ORIGIN);
        assert_color(render_centre(lab), mixed(mixed(blue, green, 0.75), red, 0.5), 2);
        assert_color(studio_at(lab, "picture", XYZ(1, 0, 3)), GREY(1), 1);

        /* From below, the floor is culled and the red pane is the far one. */
        studio_sun(lab, 0, -90);
        studio_look(lab, XYZ(0, -0.1, -10), ORIGIN);
        chiaro_switch_step(lab->engine, "sky-clouds", false);
        studio_set_color(lab, "/rendering/dome/fog", blue);
        assert_color(render_centre(lab), mixed(mixed(blue, red, 0.5), green, 0.75), 2);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(the_gbuffer_is_packed_as_rembrandt_packs_it),
        STUDIO_TEST(sunlight_follows_the_equation),
        STUDIO_TEST(the_minimal_pipeline_has_ambient_and_diffuse_light),
        STUDIO_TEST(eight_bit_buffers_give_nearly_the_same_light),
        STUDIO_TEST(each_debug_switch_removes_its_term),
        STUDIO_TEST(fog_follows_the_view_depth),
        STUDIO_TEST(only_a_two_sided_face_shows_its_back),
        STUDIO_TEST(glass_is_blended_from_far_to_near),
    };
    return cmocka_run_group_tests_name("sunlight", tests, NULL, NULL);
}
