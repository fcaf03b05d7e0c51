#include "assets/image.h"
#include "scenery/site.h"

/* Two 8-bit steps: the G-buffer rounds both colour and normal. */
#define STEPS 2

static void write_picture(studio *lab, const char *name, int width, const uint8_t *texels)
{
    const image picture = { .width = width,
                            .height = 1,
                            .pixels = arena_copy(lab->box->memory, texels, 4 * (size_t)width),
                            .translucent = true };
    assert_true(
        image_write_png(lab->box->load.diags, sandbox_write(lab->box, name, "%s", ""), &picture));
}

/* A white floor, and what `objects` adds, with the sun overhead and the camera nearly so. */
static void show(studio *lab, const char *pipeline, const char *materials, const char *objects)
{
    studio_open(lab, pipeline);
    sandbox_write(lab->box, "site/looks/site.mtl", "newmtl floor\nKd 1 1 1\nnewmtl it\n%s\n",
                  materials);
    sandbox_write(lab->box, "site/site.obj", "mtllib looks/site.mtl\nusemtl floor\n%susemtl it\n%s",
                  slab(lab, -9, -9, 9, 9, 0), objects);
    site_load(lab, SITE_MODEL "[general]\ntransparency_threshold=0.6\n");
    studio_set(lab,
               "/walk/enabled=false /rendering/sun/date= rembrandt/bloom=false /camera/fov-deg=45");
    studio_sun(lab, 0, 90);
    studio_look(lab, XYZ(0, -0.01, 10), ORIGIN);
}

static const char *tile(studio *lab)
{
    return slab(lab, -2, -2, 2, 2, 1);
}

static texel seen_at(studio *lab, dvec3 point)
{
    studio_render(lab);
    return studio_at(lab, "picture", point);
}

static void every_pipeline_shows_the_colour_times_the_map(void **state)
{
    static const char *const pipelines[] = { "default", "forward", "minimal" };
    studio *lab = *state;
    write_picture(lab, "site/looks/maps/a.png", 1, (uint8_t[]){ 255, 102, 204, 255 });
    for (size_t i = 0; i < COUNT_OF(pipelines); i++) {
        show(lab, pipelines[i], "Kd 0.8 1 0.5\nmap_Kd maps\\a.png", tile(lab));
        assert_color(seen_at(lab, XYZ(0, 0, 1)), RGB(0.8, 0.4, 0.4), STEPS);
    }
}

static void the_illumination_model_decides_what_blends(void **state)
{
    static const struct {
        const char *lines;
        double opacity;
    } cases[] = {
        { "d 0.4", 0.4 },
        { "d 0.9\nTr 0.25", 0.75 },
        { "map_Kd a.png", 1 },
        { "d 1\nmap_Kd a.png", 0.6 },
        { "illum 2\nd 0.4", 1 },
        { "illum 4\nd 0.5\nmap_Kd a.png", 0.3 },
        { "illum 9\nmap_Kd a.png", 0.6 },
        { "illum 1\nd 0", 0 },
    };
    studio *lab = *state;
    write_picture(lab, "site/looks/a.png", 1, (uint8_t[]){ 255, 255, 255, 153 });
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        show(lab, i % 2 ? "forward" : "default",
             arena_printf(lab->box->memory, "Kd 1 0 0\n%s", cases[i].lines), tile(lab));
        studio_set(lab, "shadows/enabled=false");
        const double clear = 1 - cases[i].opacity;
        assert_color(seen_at(lab, XYZ(0, 0, 1)), RGB(1, clear, clear), STEPS);
    }
}

static void highlights_start_at_model_two(void **state)
{
    studio *lab = *state;
    for (int model = 1; model <= 2; model++) {
        show(lab, "default",
             arena_printf(lab->box->memory, "Kd 0 0 0\nKs 0.6 0.6 0.6\nillum %d", model),
             tile(lab));
        studio_light(lab, GREY(0), GREY(1), GREY(1));
        assert_color(seen_at(lab, XYZ(0, 0, 1)), GREY(model == 2 ? 0.6 : 0), STEPS);
    }
}

static void blended_parts_are_drawn_from_far_to_near(void **state)
{
    studio *lab = *state;
    show(lab, "default", "Kd 1 0 0\nd 0.5\nnewmtl blue\nKd 0 0 1\nd 0.5",
         arena_printf(lab->box->memory, "o top\n%so bottom\n%so middle\nusemtl blue\n%s",
                      slab(lab, -2, -2, 2, 2, 3), slab(lab, -2, -2, 2, 2, 1),
                      slab(lab, -2, -2, 2, 2, 2)));
    studio_set(lab, "shadows/enabled=false");
    /* Red, blue and red again over white. */
    assert_color(seen_at(lab, ORIGIN), RGB(0.5 + 0.125 + 0.125, 0.125, 0.25 + 0.125), STEPS);
}

static void a_cut_out_has_holes_in_its_shadow_too(void **state)
{
    studio *lab = *state;
    /* Alpha is 0.5 in the west and 0.7 in the east, on either side of the threshold. */
    write_picture(lab, "site/looks/a.png", 2, (uint8_t[]){ 255, 0, 0, 128, 255, 0, 0, 179 });
    show(lab, "default", "Kd 1 1 1\nmap_Kd a.png\nbAlphatest 1", slab(lab, -2, -3, 2, -1, 3));
    const double lit = studio_sun(lab, 180, 45).z;
    assert_color(seen_at(lab, XYZ(1, -2, 3)), RGB(lit, 0, 0), STEPS);
    assert_color(seen_at(lab, XYZ(-1, -2, 3)), GREY(lit), STEPS);
    assert_color(seen_at(lab, XYZ(1, 1, 0)), GREY(0), STEPS);
    assert_color(seen_at(lab, XYZ(-1, 1, 0)), GREY(lit), STEPS);
}

static void glass_casts_a_shadow_unless_it_is_nearly_clear(void **state)
{
    studio *lab = *state;
    for (int casts = 0; casts < 2; casts++) {
        show(lab, "default", casts ? "d 0.25" : "d 0.15", slab(lab, -2, -3, 2, -1, 3));
        const double lit = studio_sun(lab, 180, 45).z;
        assert_color(seen_at(lab, XYZ(0, 1, 0)), GREY(casts ? 0 : lit), STEPS);
    }
}

static void what_is_blended_takes_shadows(void **state)
{
    studio *lab = *state;
    show(lab, "default", "Kd 1 1 1\nillum 4\nd 1",
         arena_printf(lab->box->memory, "%susemtl floor\n%s", tile(lab),
                      slab(lab, -2, -3, 0, -1, 3)));
    const double lit = studio_sun(lab, 180, 45).z;
    assert_color(seen_at(lab, XYZ(-1, 0.5, 1)), GREY(0), STEPS);
    assert_color(seen_at(lab, XYZ(1, 0.5, 1)), GREY(lit), STEPS);
}

static void a_normal_map_tilts_the_surface(void **state)
{
    studio *lab = *state;
    write_picture(lab, "site/looks/n.png", 1, (uint8_t[]){ 204, 128, 230, 255 });
    show(lab, "default", "Kd 1 1 1\nmap_bump n.png", tile(lab));
    const dvec3 sun = studio_sun(lab, 270, 60);
    assert_color(seen_at(lab, XYZ(0, 0, 1)), GREY(dvec3_dot(sun, XYZ(0.6, 0, 0.8))), STEPS);
}

static void a_height_map_shifts_the_normal_map_along_the_view(void **state)
{
    enum { WIDTH = 1024 };
    studio *lab = *state;
    uint8_t normals[WIDTH][4];
    for (int i = 0; i < WIDTH; i++)
        memcpy(normals[i],
               i < WIDTH / 2 ? (uint8_t[]){ 128, 128, 255, 255 }
                             : (uint8_t[]){ 204, 128, 230, 255 },
               4);
    write_picture(lab, "site/looks/n.png", WIDTH, *normals);
    for (int is_high = 0; is_high < 2; is_high++) {
        write_picture(lab, "site/looks/h.png", 1, (uint8_t[]){ is_high ? 255 : 0, 0, 0, 255 });
        show(lab, "default", "Kd 1 1 1\nmap_bump n.png\nmap_height h.png",
             slab(lab, -8, -8, 8, 8, 1));
        /* Seen from the east, the tilted half's edge moves by 0.015 x 0.5 x 0.7 of 16 m. */
        studio_look(lab, XYZ(0.5, 0, 1.5), XYZ(0, 0, 1));
        assert_color(seen_at(lab, XYZ(0, 0, 1)), GREY(is_high ? 0.8 : 1), STEPS);
    }
}

static void emission_comes_on_at_night(void **state)
{
    studio *lab = *state;
    write_picture(lab, "site/looks/e.png", 1, (uint8_t[]){ 255, 255, 102, 255 });
    show(lab, "default", "Kd 1 0 0\nKe 0 0.4 0.5\nmap_Ke e.png", tile(lab));
    studio_light(lab, GREY(0.2), GREY(0), GREY(0));
    for (int thirds = 0; thirds <= 3; thirds++) {
        studio_sun(lab, 0, asin(-0.05 - 0.03 * thirds) / RADIANS_PER_DEGREE);
        assert_color(seen_at(lab, XYZ(0, 0, 1)), RGB(0.2, 0.4 * thirds / 3, 0.2 * thirds / 3),
                     STEPS);
    }
}

static void a_material_comes_and_goes_with_the_date(void **state)
{
    static const struct {
        const char *date;
        double visibility;
    } cases[] = { { "2009-12-31", 0 },   { "2010-01-02", 0.25 }, { "2012-01-01", 1 },
                  { "2014-01-02", 0.5 }, { "2014-01-04", 0 },    { "", 1 } };
    studio *lab = *state;
    /* Noon on the first of January 2010 and 2014. */
    show(lab, "default", "Kd 1 0 0\nvis_fadeIn 2455198 2455202\nvis_fadeOut 2456659 2456661",
         tile(lab));
    studio_light(lab, GREY(1), GREY(0), GREY(0));
    studio_render(lab);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        studio_set(lab, "/rendering/sun/date=%s", cases[i].date);
        const double clear = 1 - cases[i].visibility;
        assert_color(seen_at(lab, XYZ(0, 0, 1)), RGB(1, clear, clear), STEPS);
    }
    site_load(lab, SITE_MODEL);
    assert_in_range(chiaro_julian_date(lab->engine), 2455202, 2456659);
}

static void the_torch_lights_solid_and_blended_alike(void **state)
{
    studio *lab = *state;
    for (int is_blended = 0; is_blended < 2; is_blended++) {
        show(lab, "default", is_blended ? "Kd 1 1 1\nillum 4\nd 1" : "Kd 1 1 1", tile(lab));
        studio_light(lab, GREY(0), GREY(0), GREY(0));
        studio_set(lab, "/torch/enabled=true /torch/brightness=1 /torch/range-m=%g", 9 / 0.54);
        assert_color(seen_at(lab, XYZ(0, 0, 1)), GREY(0.5), STEPS);
        studio_set(lab, "/torch/enabled=false");
        assert_color(seen_at(lab, XYZ(0, 0, 1)), GREY(0), STEPS);
    }
}

static void a_material_is_one_draw_whatever_the_order_of_the_file(void **state)
{
    studio *lab = *state;
    size_t draws[2];
    for (int is_mixed = 0; is_mixed < 2; is_mixed++) {
        text_builder objects = { .memory = lab->box->memory };
        for (int i = 0; i < (is_mixed ? 40 : 1); i++)
            text_appendf(&objects, "g part%d\nusemtl %s\n%s", i, i % 2 ? "floor" : "it", tile(lab));
        show(lab, "minimal", "Kd 1 0 0", text_of(&objects));
        studio_render(lab);
        draws[is_mixed] = chiaro_get_stats(lab->engine).draw_calls;
    }
    assert_int_equal(draws[1], draws[0]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(every_pipeline_shows_the_colour_times_the_map),
        STUDIO_TEST(the_illumination_model_decides_what_blends),
        STUDIO_TEST(highlights_start_at_model_two),
        STUDIO_TEST(blended_parts_are_drawn_from_far_to_near),
        STUDIO_TEST(a_cut_out_has_holes_in_its_shadow_too),
        STUDIO_TEST(glass_casts_a_shadow_unless_it_is_nearly_clear),
        STUDIO_TEST(what_is_blended_takes_shadows),
        STUDIO_TEST(a_normal_map_tilts_the_surface),
        STUDIO_TEST(a_height_map_shifts_the_normal_map_along_the_view),
        STUDIO_TEST(emission_comes_on_at_night),
        STUDIO_TEST(a_material_comes_and_goes_with_the_date),
        STUDIO_TEST(the_torch_lights_solid_and_blended_alike),
        STUDIO_TEST(a_material_is_one_draw_whatever_the_order_of_the_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
