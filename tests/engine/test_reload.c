/* Every kind of file, saved in every way, broken and mended. */
#include "base/file.h"
#include "engine.h"
#include "support/snippets.h"

#include <malloc.h>
#include <stdio.h>

/* A file in which "@" stands for a number that multiplies the picture's red. */
typedef struct source_file {
    const char *name, *text;
    const char *resource; /* the type that a change rebuilds */
    const char *bad_syntax, *bad_meaning;
} source_file;

#define LIST(content) "<PropertyList>" content "</PropertyList>"
#define SHADER(body)                                                                      \
    "#version 450 core\n#include \"part.glsl\"\nin vec2 uv; out vec4 color;\n"            \
    "layout(binding = 0) uniform sampler2D diffuse; uniform float own, lent, set, run;\n" \
    "void main() { " body " }\n"
#define EFFECT(own, buffer, shader)                                                    \
    LIST(TAG("inherits-from", "Effects/parent") ONE_PASS(                              \
        BUFFER_UNIT(buffer) QUAD_PROGRAM(shader, "") UNIFORM("own", "float", own)      \
            UNIFORM("lent", "float", USE("lent")) UNIFORM("set", "float", USE("/set")) \
                UNIFORM("run", "float", USE("/run"))))
#define PIPELINE(buffer, effect)                                                           \
    LIST(BUFFER("depth", FORMAT("depth-component24")) BUFFER("diffuse", "")                \
             STAGE("scene", "geometry", ATTACH("depth", "depth") ATTACH("color1", buffer)) \
                 STAGE("dim", "lighting",                                                  \
                       TAG("clear", "false") ATTACH("color0", "diffuse")                   \
                           QUAD_PASS("dim", TAG("effect", ONE_PASS(DIMMING))))             \
                     DISPLAY(TAG("effect", effect)))
#define DIMMING                                                         \
    TAG("blend", TAG("source", "dst-color") TAG("destination", "zero")) \
    QUAD_PROGRAM("Shaders/dim.frag", "") UNIFORM("dim", "float", "@")
#define MODEL(path)                                                                      \
    LIST(TAG("path", path)                                                               \
             TAG("effect", TAG("inherits-from", "Effects/paint") TAG("object-name", "a") \
                               TAG("parameters", TAG("tint", "@"))))
#define PAINT_EFFECT(shader)                                                                    \
    LIST(TAG("inherits-from", "Effects/model-default") "<technique n='10'>" TAG(                \
        "pass", TAG("program",                                                                  \
                    TAG("fragment-shader", shader) "<define "                                   \
                                                   "n='9'><name>PAINT</name><value>@</value></" \
                                                   "define>") "<uniform "                       \
                                                              "n='9'><name>tint</"              \
                                                              "name><value><use>tint</use></"   \
                                                              "value></uniform>") "</technique>")

static const source_file files[] = {
    { "shaders/show.frag",
      SHADER("color = texture(diffuse, uv) * vec4(@ * PART * own * lent * set * run, 1, 1, 1);"),
      "program", SHADER("color = ;"), SHADER("color = undeclared;") },
    { "shaders/part.glsl", "const float PART = @;\n", "program", "#if\n",
      "#include \"part.glsl\"\n" },
    { "effects/show.eff", EFFECT("@", "diffuse", "Shaders/show.frag"), "effect", "<PropertyList><",
      EFFECT("@", "diffuse", "Shaders/absent.frag") },
    { "effects/show.eff", EFFECT("@", "diffuse", "Shaders/show.frag"), "effect", "",
      EFFECT("@", "difuse", "Shaders/show.frag") },
    { "effects/parent.eff", LIST(TAG("parameters", TAG("lent", "@"))), "effect", "<a></b>",
      LIST(TAG("inherits-from", "Effects/show")) },
    { "pipelines/test.xml", PIPELINE("diffuse", "Effects/show"), "pipeline", "<PropertyList>",
      PIPELINE("difuse", "Effects/show") },
    { "pipelines/test.xml", PIPELINE("diffuse", "Effects/show"), "pipeline", "",
      PIPELINE("depth", "Effects/show") },
    { "pipelines/test.xml", PIPELINE("diffuse", "Effects/show"), "pipeline", LIST(""),
      PIPELINE("diffuse", "Effects/absent") },
    { "effects/paint.eff", PAINT_EFFECT("Shaders/paint.frag"), "effect", "<PropertyList",
      PAINT_EFFECT("Shaders/absent.frag") },
    { "model.xml", MODEL("floor.ac"), "scene", "<PropertyList><path>", MODEL("absent.ac") },
    { "floor.ac",
      "AC3Db\nMATERIAL m rgb @ 0.2 0 amb 1 1 1 emis 0 0 0 spec 0 0 0 shi 0 trans 0\n"
      "OBJECT world\nkids 1\n"
      "OBJECT poly\nname a\ntexture \"skin.png\"\nnumvert 3\n-99 0 9\n99 0 9\n0 0 -99\nnumsurf 1\n"
      "SURF 0\nmat 0\nrefs 3\n0 0 0\n1 0 0\n2 0 0\nkids 0\n",
      "scene", "AC3Db\nOBJECT poly\nnumvert 3\n0 0", "not a model" },
    { "config.xml", LIST(TAG("set", "@")), "config", "<PropertyList><set>",
      "<PropertyList include='config.xml'/>" },
    { "run.lua", "chiaro.set('/run', @)", "script", "chiaro.set(", "error('no')" },
};

static const char *with_number(studio *lab, const char *text, const char *number)
{
    const char *mark = strchr(text, '@');
    return mark ? arena_printf(lab->box->memory, "%.*s%s%s", (int)(mark - text), text, number,
                               mark + 1)
                : text;
}

static void save(studio *lab, const source_file *file, const char *text, const char *number)
{
    sandbox_write(lab->box, file->name, "%s", with_number(lab, text, number));
}

static void write_files(studio *lab)
{
    for (size_t i = 0; i < COUNT_OF(files); i++)
        save(lab, &files[i], files[i].text, "1.0");
    WRITE_TEXEL(lab, "skin.png", 0xffffffff);
    sandbox_write(lab->box, "shaders/dim.frag",
                  "#version 450 core\nuniform float dim; out vec4 color;\n"
                  "void main() { color = vec4(dim, 1, 1, 1); }\n");
    sandbox_write(lab->box, "shaders/paint.frag",
                  "#version 450 core\n#include \"Shaders/gbuffer-encode.frag\"\n"
                  "uniform sampler2D color_map; uniform float tint; uniform vec4 "
                  "chiaro_MaterialDiffuse;\n"
                  "void main() { encode_gbuffer(vec3(0, 0, 1), vec3(PAINT * tint, 1, 1) *\n"
                  "    chiaro_MaterialDiffuse.rgb * texture(color_map, vec2(0.5)).rgb, 0, 0, 0, 0, "
                  "0); }\n");
}

static bool open_files(studio *lab)
{
    const char *model = sandbox_path(lab->box, "model.xml");
    lab->width = 400, lab->height = 225; /* room for an error and some picture */
    studio_open(lab, sandbox_path(lab->box, "pipelines/test.xml"));
    const bool has_scene = chiaro_load_scene(lab->engine, &model, 1);
    const bool has_config = chiaro_load_config(lab->engine, sandbox_path(lab->box, "config.xml"));
    return chiaro_load_script(lab->engine, sandbox_path(lab->box, "run.lua")) && has_scene &&
           has_config;
}

static void start(studio *lab)
{
    write_files(lab);
    assert_true(open_files(lab));
    assert_color(render_centre(lab), RGB(1, 0.2, 0), 0);
}

/* Errors are printed at the bottom. */
static void expect_picture(studio *lab, const source_file *file, double red, bool shows_error)
{
    studio_try_render(lab);
    const texel top = studio_pixel(lab, "picture", lab->width / 2, lab->height - 1);
    bool has_text = false;
    for (int x = 0; x < lab->width; x++)
        has_text |= studio_pixel(lab, "picture", x, 14).b > 0.1;
    if (fabs(top.r - red) > 0.01 || fabs(top.g - 0.2) > 0.01 || has_text != shows_error)
        fail_msg("after saving %s, red is %g, not %g, and an error is %s", file->name, top.r, red,
                 has_text ? "shown" : "not shown");
}

static void each_file_reloads_and_rebuilds_only_what_depends_on_it(void **state)
{
    static const char *const types[] = { "pipeline", "scene", "texture", "config", "script" };
    studio *lab = *state;
    start(lab);
    const resource_cache *cache = lab->engine->load.resources;
    studio_set(lab, "/camera/x-m=0.5");
    for (const source_file *file = files; file < files + COUNT_OF(files); file++) {
        size_t builds[COUNT_OF(types)];
        for (size_t i = 0; i < COUNT_OF(types); i++)
            builds[i] = resource_cache_builds(cache, types[i]);
        for (int halves = 1; halves <= 2; halves++) {
            save(lab, file, file->text, halves == 1 ? "0.5" : "1.0");
            studio_reload(lab);
            expect_picture(lab, file, halves / 2.0, false);
        }
        for (size_t i = 0; i < COUNT_OF(types); i++)
            assert_int_equal(resource_cache_builds(cache, types[i]) - builds[i],
                             text_equal(types[i], file->resource) ? 2 : 0);
    }
    assert_near(chiaro_get_number(lab->engine, "/camera/x-m"), 0.5, 0);
    assert_false(chiaro_reload(lab->engine));
}

static void a_texture_reloads_by_itself_and_survives_a_bad_save(void **state)
{
    studio *lab = *state;
    const source_file file = { .name = "skin.png" };
    start(lab);
    const size_t scenes = resource_cache_builds(lab->engine->load.resources, "scene");
    write_texture(lab, file.name, 2, 1, (const uint32_t[]){ 0x66ffffff, 0x66ffffff });
    studio_reload(lab);
    expect_picture(lab, &file, 0.4, false);
    sandbox_write(lab->box, file.name, "\x89PNG, cut short");
    studio_reload(lab);
    expect_picture(lab, &file, 0.4, true);
    assert_true(lab->box->messages->messages.count > 0);
    sandbox_forget_messages(lab->box);
    WRITE_TEXEL(lab, file.name, 0xccffffff);
    studio_reload(lab);
    expect_picture(lab, &file, 0.8, false);
    assert_int_equal(resource_cache_builds(lab->engine->load.resources, "scene"), scenes);
}

static void a_broken_save_keeps_the_picture_and_mending_it_recovers(void **state)
{
    studio *lab = *state;
    start(lab);
    for (const source_file *file = files; file < files + COUNT_OF(files); file++) {
        /* The same fault twice is told of twice. */
        const char *const faults[] = { file->bad_syntax, file->bad_meaning, file->bad_meaning };
        for (size_t i = 0; i < COUNT_OF(faults); i++) {
            save(lab, file, faults[i], "0.25");
            studio_reload(lab);
            studio_try_render(lab);
            const size_t errors = lab->box->messages->sink.error_count;
            if (!errors)
                fail_msg("fault %zu of %s is not told of", i, file->name);
            expect_picture(lab, file, 1, true);
            assert_int_equal(lab->box->messages->sink.error_count, errors);
            sandbox_forget_messages(lab->box);
        }
        for (int halves = 1; halves <= 2; halves++) {
            save(lab, file, file->text, halves == 1 ? "0.5" : "1.0");
            studio_reload(lab);
            expect_picture(lab, file, halves / 2.0, false);
        }
        expect_quiet(lab->box);
    }
}

static void a_file_may_be_missing_at_the_start(void **state)
{
    studio *lab = *state;
    for (const source_file *file = files; file < files + COUNT_OF(files); file++) {
        write_files(lab);
        assert_int_equal(remove(sandbox_path(lab->box, file->name)), 0);
        open_files(lab);
        studio_try_render(lab);
        assert_true(lab->box->messages->messages.count > 0);
        sandbox_forget_messages(lab->box);
        save(lab, file, file->text, "0.5");
        studio_reload(lab);
        expect_picture(lab, file, 0.5, false);
    }
}

static void a_file_may_be_written_in_place_in_two_parts(void **state)
{
    studio *lab = *state;
    start(lab);
    for (const source_file *file = files; file < files + COUNT_OF(files); file++) {
        const char *text = with_number(lab, file->text, "0.5");
        FILE *stream = fopen(sandbox_path(lab->box, file->name), "w");
        assert_non_null(stream);
        const size_t half = fwrite(text, 1, strlen(text) / 2, stream);
        fflush(stream);
        /* An editor so slow that the first part is loaded. */
        studio_reload(lab);
        studio_try_render(lab);
        sandbox_forget_messages(lab->box);
        fputs(text + half, stream);
        fclose(stream);
        studio_reload(lab);
        expect_picture(lab, file, 0.5, false);
        save(lab, file, file->text, "1.0");
        studio_reload(lab);
    }
}

static int count_gl_objects(void)
{
    int count = 0;
    for (GLuint name = 1; name < 20000; name++)
        count += glIsTexture(name) + glIsBuffer(name) + glIsProgram(name) + glIsShader(name) +
                 glIsFramebuffer(name) + glIsVertexArray(name) + glIsSampler(name);
    return count;
}

static void reloading_leaks_no_memory_and_no_gl_object(void **state)
{
    enum {
        RELOADS_A_ROUND = 3 * COUNT_OF(files),
        WARM_ROUNDS = 2,
        ROUNDS = 500 / RELOADS_A_ROUND + 1
    };
    studio *lab = *state;
    start(lab);
    lab->engine->on_message = NULL;
    const char *paths[COUNT_OF(files)], *texts[COUNT_OF(files)][3];
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        paths[i] = sandbox_path(lab->box, files[i].name);
        texts[i][0] = with_number(lab, files[i].text, "0.5");
        texts[i][1] = with_number(lab, files[i].bad_meaning, "0.5");
        texts[i][2] = with_number(lab, files[i].text, "1.0");
    }
    size_t bytes = 0, gpu_bytes = 0;
    int objects = 0;
    for (int round = 0; round < WARM_ROUNDS + ROUNDS; round++) {
        if (round == WARM_ROUNDS) {
            bytes = mallinfo2().uordblks;
            gpu_bytes = lab->engine->load.gpu->memory_bytes;
            objects = count_gl_objects();
        }
        for (size_t i = 0; i < RELOADS_A_ROUND; i++) {
            const char *text = texts[i / 3][i % 3];
            assert_true(file_write(lab->box->load.diags, paths[i / 3], text, strlen(text)));
            studio_reload(lab);
            chiaro_render(lab->engine, &(chiaro_frame){ .width = 16, .height = 16, .wait = true });
        }
    }
    assert_int_equal(count_gl_objects(), objects);
    assert_int_equal(lab->engine->load.gpu->memory_bytes, gpu_bytes);
    assert_int_equal(lab->engine->gl_diags.error_count, 0);
    /* The driver's caches come and go; the smallest arena that could leak has a kilobyte. */
    assert_in_range(mallinfo2().uordblks, 0, bytes + (size_t)64 * 1024);
    expect_picture(lab, files, 1, false);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(each_file_reloads_and_rebuilds_only_what_depends_on_it),
        STUDIO_TEST(a_texture_reloads_by_itself_and_survives_a_bad_save),
        STUDIO_TEST(a_broken_save_keeps_the_picture_and_mending_it_recovers),
        STUDIO_TEST(a_file_may_be_missing_at_the_start),
        STUDIO_TEST(a_file_may_be_written_in_place_in_two_parts),
        STUDIO_TEST(reloading_leaks_no_memory_and_no_gl_object),
    };
    return cmocka_run_group_tests_name("reload", tests, NULL, NULL);
}
