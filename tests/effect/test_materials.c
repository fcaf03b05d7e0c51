/* Effects on models: the shipped ones, old GLSL against our helpers, and passes with no program. */
#include "pipeline/equations.h"

#define ON_SHAPE(content) TAG("effect", content TAG("object-name", "shape"))
#define MAPPED(parameters) \
    ON_SHAPE(TAG("inherits-from", "Effects/model-mapped") TAG("parameters", parameters))
#define MAP(kind, file) TAG("maps", TAG(kind, TAG("active", "true") TAG("image", file)))
#define TEXTURE(more) TAG("texture-unit", more TAG("image", "grey.png"))

static void open_default(studio *lab)
{
    studio_open(lab, "default");
    studio_set(lab, "rembrandt/bloom=false shadows/enabled=false");
}

static texel draw_floor(studio *lab, finish look, const char *elements)
{
    studio_floor(lab, 4, look);
    studio_load(lab, "%s", elements);
    return render_centre(lab);
}

static void the_default_effect_tints_its_texture_and_cuts_holes(void **state)
{
    studio *lab = *state;
    open_default(lab);
    const uint32_t solid = 0xcc66ff80, clear = 0xffffff10;
    write_texture(lab, "half.png", 4, 1, (const uint32_t[]){ solid, solid, clear, clear });
    studio_quad(lab, XYZ(0, 0, -0.1), XYZ(9, 0, 0), XYZ(0, 9, 0),
                (finish){ .diffuse = { 0, 1, 0 } });
    draw_floor(lab, (finish){ .diffuse = { 0.5, 1, 1 }, .texture = "half.png" }, "");
    assert_color(studio_at(lab, "picture", XYZ(-2, 0, 0)), RGB(0.4, 0.4, 1), 1);
    assert_color(studio_at(lab, "picture", XYZ(2, 0, 0)), RGB(0, 1, 0), 1);
}

static void the_last_material_ids_shine_more(void **state)
{
    studio *lab = *state;
    open_default(lab);
    studio_light(lab, GREY(0), GREY(0), GREY(0.8));
    for (int id = 253; id <= 255; id++) {
        const char *effect = arena_printf(lab->box->memory,
                                          ON_SHAPE(TAG("inherits-from", "Effects/model-default")
                                                       TAG("parameters", TAG("material-id", "%d"))),
                                          id);
        assert_color(draw_floor(lab, (finish){ .specular = GREY(0.4) }, effect),
                     GREY(0.8 * 0.4 * (id >= 254 ? 1.4 : 1)), 1);
    }
}

static void each_map_of_the_mapped_effect_does_its_part(void **state)
{
    studio *lab = *state;
    open_default(lab);
    WRITE_TEXEL(lab, "white.png", 0xffffffff);
    WRITE_TEXEL(lab, "grey.png", 0x666666ff);
    WRITE_TEXEL(lab, "tilt.png", 0xc0a0e0ff);
    WRITE_TEXEL(lab, "orange.png", 0xff6600ff);
    const finish matte = { .diffuse = GREY(0.8), .texture = "white.png" };

    /* The floor's u runs east and its v north. */
    const dvec3 normal = dvec3_unit(XYZ(0xc0 - 127.5, 0xa0 - 127.5, 0xe0 - 127.5));
    draw_floor(lab, matte, MAPPED(MAP("normal", "tilt.png")));
    for (int azimuth = 0; azimuth < 360; azimuth += 90) {
        const dvec3 sun = studio_sun(lab, azimuth, 50);
        assert_color(render_centre(lab), GREY(0.8 * dvec3_dot(normal, sun)), 1.5);
    }

    studio_light(lab, GREY(0), GREY(0), GREY(1));
    assert_color(draw_floor(lab, (finish){ .specular = GREY(0.5), .texture = "white.png" },
                            MAPPED(MAP("specular", "grey.png"))),
                 GREY(0.5 * 0.4), 1);

    studio_light(lab, GREY(0), GREY(0), GREY(0));
    assert_color(draw_floor(lab, matte, MAPPED(MAP("emission", "orange.png"))), RGB(1, 0.4, 0), 1);

    /* The floor mirrors what is above, which is +y of the cross. */
    uint32_t cross[12 * 16] = { 0 };
    for (int i = 12 * 12; i < 12 * 16; i++)
        cross[i] = 0x0000ffff;
    write_texture(lab, "cross.png", 12, 16, cross);
    studio_light(lab, GREY(1), GREY(0), GREY(0));
    studio_look(lab, XYZ(0, -1, 8), ORIGIN);
    assert_color(
        draw_floor(lab, matte,
                   MAPPED(TAG("maps",
                              TAG("reflection", TAG("active", "true") TAG("image", "grey.png")) TAG(
                                  "environment", TAG("active", "true") TAG("image", "cross.png")))
                              TAG("reflectivity", "0.75"))),
        mixed(matte.diffuse, RGB(0, 0, 1), 0.75 * 0.4), 1.5);
}

static void old_glsl_links_against_our_gbuffer_encoder(void **state)
{
    studio *lab = *state;
    sandbox_write(lab->box, "old.vert",
                  "#version 120\n"
                  "varying vec3 normal;\n"
                  "void main() {\n"
                  "    gl_Position = ftransform();\n"
                  "    normal = gl_NormalMatrix * gl_Normal;\n"
                  "    gl_FrontColor = gl_Color;\n"
                  "}\n");
    sandbox_write(lab->box, "old.frag",
                  "#version 120\n"
                  "varying vec3 normal;\n"
                  "void encode_gbuffer(vec3, vec3, int, float, float, float, float);\n"
                  "void main() {\n"
                  "    encode_gbuffer(normalize(normal), gl_Color.bgr, 0, 0.0, 1.0,\n"
                  "                   gl_FrontMaterial.emission.r, gl_FragCoord.z);\n"
                  "}\n");
    const char *const pipelines[] = { "default", "forward" };
    for (size_t i = 0; i < COUNT_OF(pipelines); i++) {
        studio_open(lab, pipelines[i]);
        studio_set(lab, "rembrandt/bloom=false shadows/enabled=false");
        studio_sun(lab, 0, 30);
        assert_color(
            draw_floor(
                lab, (finish){ .diffuse = { 1, 0.4, 0 }, .emission = { 0.2, 0, 0 } },
                ON_SHAPE(ONE_PASS(TAG(
                    "program", TAG("vertex-shader", "old.vert") TAG("fragment-shader", "old.frag")
                                   TAG("fragment-shader", "Shaders/gbuffer-functions.frag")
                                       TAG("fragment-shader", "Shaders/gbuffer-encode.frag"))))),
            dvec3_scale(RGB(0, 0.4, 1), 0.5 + 0.2), 1.5);
    }
}

static void old_glsl_reads_the_gbuffer_with_our_functions(void **state)
{
    studio *lab = *state;
    sandbox_write(lab->box, "probe.frag",
                  "#version 120\n"
                  "uniform sampler2D depth_tex, normal_tex;\n"
                  "varying vec3 ray;\n"
                  "vec3 position(vec3, vec2, sampler2D);\n"
                  "vec3 normal_decode(vec2);\n"
                  "vec3 float_to_color(float);\n"
                  "float color_to_float(vec3);\n"
                  "void main() {\n"
                  "    vec2 at = gl_TexCoord[0].xy;\n"
                  "    vec3 normal = normal_decode(texture2D(normal_tex, at).xy);\n"
                  "    gl_FragColor = vec4(position(ray, at, depth_tex),\n"
                  "                        color_to_float(float_to_color(normal.y)));\n"
                  "}\n");
    OPEN_PIPELINE(
        lab,
        "<base include='pipelines/default.xml' omit-node='y'/>" BUFFER("probe", FORMAT("rgba32f"))
            QUAD_STAGE("probe", "probe",
                       TAG("order-num", "9") TAG(
                           "effect", TAG("inherits-from", "Effects/gbuffer-reader") ONE_PASS(TAG(
                                         "program", TAG("fragment-shader", "probe.frag")
                                                        TAG("fragment-shader",
                                                            "Shaders/gbuffer-functions.frag"))))));
    studio_keep(lab, "probe");
    for (int in_color = 0; in_color < 2; in_color++) {
        studio_set(lab, "rembrandt/use-color-for-depth=%d", in_color);
        draw_floor(lab, (finish){ 0 }, "");
        const dvec3 point = studio_snap(lab, XYZ(3, 2, 0), UP);
        const texel probed = studio_at(lab, "probe", point);
        const dvec3 seen = studio_to_eye(lab, dvec3_sub(point, studio_eye(lab)));
        assert_near(dvec3_length(dvec3_sub(probed.rgb, seen)), 0, 2e-3);
        assert_near(probed.a, studio_to_eye(lab, UP).y, 1e-4);
    }
}

static void a_pass_with_no_program_is_lit_and_fogged_as_of_old(void **state)
{
    studio *lab = *state;
    open_default(lab);
    const finish look = { .diffuse = { 0.8, 0.4, 0 },
                          .specular = { 0, 0.5, 1 },
                          .emission = { 0.1, 0, 0 },
                          .shininess = 8 };
    const dvec3 sun = studio_sun(lab, 0, 40), fog = RGB(0, 1, 0);
    studio_light(lab, GREY(0.1), GREY(0.9), GREY(0.5));
    studio_set_color(lab, "/rendering/dome/fog", fog);
    studio_set(lab, "/environment/visibility-m=40");

    /* The viewer is at infinity, and the studio's materials have an ambient colour of 1. */
    const double gloss = pow(dvec3_unit(dvec3_add(sun, dvec3_unit(studio_eye(lab)))).z, 8);
    const dvec3 lit = dvec3_add(
        dvec3_add(GREY(0.1), look.emission),
        dvec3_add(dvec3_scale(look.diffuse, 0.9 * sun.z), dvec3_scale(look.specular, 0.5 * gloss)));
    assert_color(draw_floor(lab, look, ON_SHAPE(ONE_PASS(TAG("lighting", "true")))),
                 mixed(lit, fog, fog_share(10, 40)), 2);
}

static void a_pass_with_no_program_combines_its_textures(void **state)
{
    static const struct {
        const char *elements;
        dvec3 color; /* of (1, 0.5, 0) with a texel of 0.4 whose alpha is 0.2 */
    } cases[] = {
        { TEXTURE(""), { 0.4, 0.2, 0 } },
        { TEXTURE("") TEXTURE(""), { 0.16, 0.08, 0 } },
        { TEXTURE(TAG("environment", TAG("mode", "replace"))), { 0.4, 0.4, 0.4 } },
        { TEXTURE(TAG("environment", TAG("mode", "add"))), { 1, 0.9, 0.4 } },
        { TEXTURE(TAG("environment", TAG("mode", "decal"))), { 0.88, 0.48, 0.08 } },
        { TEXTURE(TAG("environment", TAG("mode", "blend") TAG("color", "0 0 1 1"))),
          { 0.6, 0.3, 0.4 } },
        { TEXTURE(TAG("texenv-combine",
                      TAG("combine-rgb", "subtract") TAG("source0-rgb", "previous")
                          TAG("source1-rgb", "texture"))),
          { 0.6, 0.1, 0 } },
        { TEXTURE("") TAG("alpha-test", TAG("comparison", "greater") TAG("reference", "0.3")),
          { 0, 0, 1 } },
    };
    studio *lab = *state;
    open_default(lab);
    WRITE_TEXEL(lab, "grey.png", 0x66666633);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        studio_quad(lab, XYZ(0, 0, -0.1), XYZ(9, 0, 0), XYZ(0, 9, 0),
                    (finish){ "under", .diffuse = { 0, 0, 1 } });
        assert_color(draw_floor(lab, (finish){ .diffuse = { 1, 0.5, 0 } },
                                arena_printf(lab->box->memory,
                                             ON_SHAPE(ONE_PASS(TAG("lighting", "false") "%s")),
                                             cases[i].elements)),
                     cases[i].color, 1.5);
    }
}

static void depth_state_decides_what_shows(void **state)
{
    static const struct {
        const char *elements;
        double height;
        bool shows;
    } cases[] = {
        { "", -0.5, false },
        { "", 0.5, true },
        { TAG("depth", TAG("enabled", "false")), -0.5, true },
        { TAG("depth", TAG("function", "greater")), 0.5, false },
        { TAG("depth", TAG("near", "0") TAG("far", "0.5")), -0.5, true },
        { TAG("polygon-offset", TAG("factor", "-2") TAG("units", "-2")), -0.001, true },
    };
    studio *lab = *state;
    open_default(lab);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        studio_quad(lab, XYZ(0, 0, cases[i].height), XYZ(2, 0, 0), XYZ(0, 2, 0),
                    (finish){ .diffuse = { 1, 0, 0 } });
        assert_color(draw_floor(lab, (finish){ "floor", .diffuse = { 0, 0, 1 } },
                                arena_printf(lab->box->memory,
                                             ON_SHAPE(ONE_PASS(TAG("lighting", "false") "%s")),
                                             cases[i].elements)),
                     RGB(cases[i].shows, 0, !cases[i].shows), 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(the_default_effect_tints_its_texture_and_cuts_holes),
        STUDIO_TEST(the_last_material_ids_shine_more),
        STUDIO_TEST(each_map_of_the_mapped_effect_does_its_part),
        STUDIO_TEST(old_glsl_links_against_our_gbuffer_encoder),
        STUDIO_TEST(old_glsl_reads_the_gbuffer_with_our_functions),
        STUDIO_TEST(a_pass_with_no_program_is_lit_and_fogged_as_of_old),
        STUDIO_TEST(a_pass_with_no_program_combines_its_textures),
        STUDIO_TEST(depth_state_decides_what_shows),
    };
    return cmocka_run_group_tests_name("materials", tests, NULL, NULL);
}
