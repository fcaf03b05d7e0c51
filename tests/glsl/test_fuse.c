#include "glsl/rig.h"

#include "gpu/glsl/fuse.h"

#define OUTPUT "out vec4 result;"
#define WRITES_ONE OUTPUT "void main() { result = vec4(1); }"

static const program_source *read_pair(sandbox *box, const char *vertex, const char *fragment)
{
    const program_desc desc = pair_of(box, vertex, fragment);
    const program_source *source = program_source_read(&box->load, &desc);
    assert_non_null(source);
    return source;
}

static fuse_pass pass_of(sandbox *box, fuse_blend blend, const char *fragment)
{
    return (fuse_pass){ .source = read_pair(box, MODERN_VERTEX, fragment), .blend = blend };
}

static void use_fused(sandbox *box, const fuse_pass *passes, size_t count, bool clamps)
{
    use_source(box, fuse_passes(box->memory, passes, count, clamps, false));
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_SRC1_ALPHA);
}

/* GL's own blending is the reference. */
static color draw_apart(sandbox *box, const fuse_pass *passes, size_t count)
{
    static const GLenum factors[][2] = { [FUSE_REPLACE] = { GL_ONE, GL_ZERO },
                                         [FUSE_ADD] = { GL_ONE, GL_ONE },
                                         [FUSE_ALPHA] = { GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA } };
    clear_pixel(BACKGROUND);
    glEnable(GL_BLEND);
    for (size_t i = 0; i < count; i++) {
        use_source(box, passes[i].source);
        glBlendFunc(factors[passes[i].blend][0], factors[passes[i].blend][1]);
        glDrawArrays(GL_TRIANGLES, 0, 3);
    }
    return read_pixel();
}

static void expect_same_as_apart(sandbox *box, const fuse_pass *passes, size_t count)
{
    const color apart = draw_apart(box, passes, count);
    use_fused(box, passes, count, false);
    assert_color(draw(), apart);
}

static void test_every_mix_of_blends_and_discards_matches_separate_passes(void **state)
{
    sandbox *box = *state;
    fuse_pass choices[2][6];
    for (int i = 0; i < 12; i++)
        choices[i / 6][i % 6] = pass_of(
            box, (fuse_blend)(i % 3),
            arena_printf(
                box->memory,
                MODERN
                "in vec2 uv;" OUTPUT
                "void main() { if (uv.x < %d) discard; result = vec4(0.5, 2, 0.25, 0.75) / %d; }",
                i % 6 / 3, 1 + i));
    for (int i = 0; i < 36; i++)
        expect_same_as_apart(box, (fuse_pass[]){ choices[0][i / 6], choices[1][i % 6] }, 2);
}

static void test_a_fixed_point_target_saturates_between_passes(void **state)
{
    sandbox *box = *state;
    use_target(GL_RGBA8);
    const fuse_pass passes[] = {
        pass_of(box, FUSE_REPLACE, "void main() { gl_FragColor = vec4(0.8, -1, 0.2, 1); }"),
        pass_of(box, FUSE_ADD, MODERN "out vec3 rgb; void main() { rgb = vec3(0.8, 0.4, 0.2); }"),
        pass_of(box, FUSE_ALPHA, "void main() { gl_FragColor = vec4(0, 0, 3, 0.5); }"),
    };
    use_fused(box, passes, COUNT_OF(passes), true);
    check_color(draw(), (color){ 0.5f, 0.2f, 0.7f, 0.75f }, 1.0 / 255, __FILE__, __LINE__);
}

static void test_a_covering_first_pass_needs_no_blending(void **state)
{
    sandbox *box = *state;
    const char *text =
        "uniform bool skip; void main() { if (skip) discard; gl_FragColor = vec4(1); }";
    const fuse_pass passes[] = { pass_of(box, FUSE_REPLACE, text), pass_of(box, FUSE_ADD, text) };
    use_source(box, fuse_passes(box->memory, passes, 2, false, true));
    glUniform4f(uniform("chiaro_ClearColor"), 1, 2, 3, 4);
    assert_color(draw(), (color){ 2, 2, 2, 2 });
    glUniform1i(uniform("pass0_skip"), true);
    assert_color(draw(), (color){ 2, 3, 4, 5 });
    glUniform1i(uniform("pass1_skip"), true);
    assert_color(draw(), BACKGROUND);
}

static void test_passes_keep_their_own_globals_and_macros(void **state)
{
    sandbox *box = *state;
    program_desc desc = pair_of(
        box, MODERN_VERTEX,
        MODERN "const int N = LEVEL; struct Lamp { float gain, more[N]; };"
               "uniform float gain = LEVEL; layout(location = 3) uniform vec2 step = vec2(1);"
               "layout(std140, binding = 2) uniform Frame { float scale; };"
               "const float index = 2; layout(location = 0, index = 0) out vec4 result;"
               "float total = gain * index; float count();"
               "void main() { Lamp lamp; lamp.gain = gain; lamp.more[N - 1] = count() + count();\n"
               "#if LEVEL > 1\n total += smoothstep(0, 1, step.x);\n#endif\n"
               "result = vec4(lamp.gain, lamp.more[N - 1], total, scale); }");
    add_file(box, &desc, "count.frag", "float calls = 0; float count() { return ++calls; }");
    fuse_pass passes[2] = { { .blend = FUSE_REPLACE }, { .blend = FUSE_ADD } };
    for (int i = 0; i < 2; i++) {
        desc.defines = arena_printf(box->memory, "#define LEVEL %d\n", i + 1);
        passes[i].source = program_source_read(&box->load, &desc);
    }
    GLuint block;
    glCreateBuffers(1, &block);
    glNamedBufferData(block, 4 * sizeof(float), (float[4]){ 5 }, GL_STATIC_DRAW);
    glBindBufferBase(GL_UNIFORM_BUFFER, 2, block);
    use_fused(box, passes, 2, false);
    assert_color(draw(), (color){ 1 + 2, 3 + 3, 2 + 5, 5 + 5 });
}

static void test_shared_and_frame_uniforms_appear_once(void **state)
{
    sandbox *box = *state;
    fuse_pass passes[] = {
        pass_of(box, FUSE_REPLACE,
                "uniform sampler2D texture; uniform float fg_Gain, offset;"
                "void main() { gl_FragColor = texture2D(texture, vec2(0)) * fg_Gain + offset; }"),
        pass_of(box, FUSE_ADD,
                MODERN
                "layout(binding = 5) uniform sampler2D a; uniform sampler2D b; uniform float "
                "fg_Gain;" OUTPUT
                "void main() { result = texture(a, vec2(0)) + texture(b, vec2(0)) * fg_Gain; }"),
    };
    ARRAY_PUSH(box->memory, &passes[0].shared, (fuse_shared_uniform){ "texture", "buffer0" });
    ARRAY_PUSH(box->memory, &passes[1].shared, (fuse_shared_uniform){ "a", "buffer0" });
    ARRAY_PUSH(box->memory, &passes[1].shared, (fuse_shared_uniform){ "b", "buffer0" });
    use_fused(box, passes, 2, false);
    bind_texel(1, GL_RGBA32F, GL_RGBA, &(color){ 1, 2, 3, 4 });
    glUniform1i(uniform("buffer0"), 1);
    glUniform1f(uniform("fg_Gain"), 2);
    glUniform1f(uniform("pass0_offset"), 1);
    assert_color(draw(), (color){ 6, 11, 16, 21 });
}

static void test_a_discarded_pass_leaves_no_trace_and_ends_its_loops(void **state)
{
    sandbox *box = *state;
    const char *const bodies[] = {
        "if (zero == 0) discard; result = vec4(0) / zero;",
        "for (;;) if (++result.x > 3) discard;",
        "while (true) drop();",
        "do drop(); while (zero < 1 || zero > 2);",
        "drop(); for (float x = 0; x < 1; x += zero) for (int i = 0; i < 2; i++) result += x;",
    };
    for (size_t i = 0; i < COUNT_OF(bodies); i++) {
        const fuse_pass passes[] = {
            pass_of(box, FUSE_ADD, MODERN WRITES_ONE),
            pass_of(box, FUSE_ALPHA,
                    arena_printf(box->memory,
                                 MODERN OUTPUT
                                 "uniform float zero; void drop() { if (zero == 0) discard; }"
                                 "void main() { result = vec4(0); %s }",
                                 bodies[i])),
        };
        expect_same_as_apart(box, passes, 2);
        /* llvmpipe cuts an endless loop short, so the picture alone would not show one. */
        const char *text = fuse_passes(box->memory, passes, 2, false, false)->units.items[2].text;
        assert_int_equal(strstr(text, "discarded &&") != NULL, i > 0);
    }
}

static void test_a_discard_adds_no_branch_and_counted_loops_stay(void **state)
{
    sandbox *box = *state;
    const fuse_pass pass = pass_of(box, FUSE_ADD,
                                   MODERN OUTPUT "const int N = 4;"
                                                 "void main() { if (gl_FragCoord.x > 1) discard; "
                                                 "for (int i = 0; i < N; i++) result += 1; }");
    const char *text = fuse_passes(box->memory, &pass, 1, false, false)->units.items[1].text;
    assert_null(strstr(text, "return"));
    assert_null(strstr(text, "&&"));
}

static void test_the_vertex_shader_that_writes_most_serves_all(void **state)
{
    sandbox *box = *state;
#define QUAD "void main() { gl_Position = gl_Vertex; gl_TexCoord[0] = gl_Vertex + 1;"
    const char *plain = "void main() { gl_FragColor = gl_TexCoord[0]; }";
    const char *with_ray = "varying float ray; void main() { gl_FragColor = vec4(ray); }";
    const fuse_pass passes[] = {
        { .source = read_pair(box, QUAD "}", plain) },
        { read_pair(box, "// wider\nvarying float ray;" QUAD "ray = 2; }", with_ray),
          .blend = FUSE_ADD },
        { read_pair(box, "varying float ray;" QUAD "ray = 3; }", with_ray), .blend = FUSE_ADD },
    };
    assert_true(fuse_same_vertices(passes[0].source, passes[1].source));
    expect_same_as_apart(box, passes, 2);
    assert_false(fuse_same_vertices(passes[1].source, passes[2].source));
    assert_null(fuse_passes(box->memory, passes, 3, false, false));

    assert_false(
        fuse_same_vertices(passes[0].source, read_pair(box, QUAD "gl_Position.x *= 2; }", plain)));
    assert_false(
        fuse_same_vertices(passes[0].source, read_pair(box, QUAD "gl_TexCoord[0] *= 2; }", plain)));
    const program_source *scaled =
        read_pair(box, "uniform float size;" QUAD "gl_Position.x *= size; }", plain);
    assert_false(fuse_same_vertices(scaled, scaled));
}

static void test_what_cannot_be_fused_is_refused(void **state)
{
    sandbox *box = *state;
    static const char *const refused[] = {
        "void main() { gl_FragColor = vec4(1); gl_FragDepth = 0; }",
        "void main() { gl_FragData[0] = gl_FragData[1] = vec4(1); }",
        "void main() { gl_FragColor = gl_FrontMaterial.diffuse; }",
        "void main() {}",
        MODERN "out ivec4 id; void main() { id = ivec4(1); }",
        MODERN "layout(early_fragment_tests) in;" WRITES_ONE,
        MODERN "buffer Counts { int total; };" WRITES_ONE,
        MODERN "writeonly uniform image2D picture;" WRITES_ONE,
        MODERN "float max(vec2 v) { return max(v.x, v.y); }" WRITES_ONE,
    };
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        assert_false(fuse_is_possible(read_pair(box, MODERN_VERTEX, refused[i])));
    assert_true(fuse_is_possible(
        read_pair(box, MODERN_VERTEX, MODERN "readonly buffer Counts { int total; };" WRITES_ONE)));

    const char *const rivals[][2] = {
        { "uniform float fg_Size;", "uniform vec2 fg_Size;" },
        { "uniform A { float x; };", "uniform A { vec2 y; };" },
        { "uniform A { float x; };", "uniform B { float x; };" },
    };
    for (size_t i = 0; i < COUNT_OF(rivals); i++) {
        fuse_pass passes[2];
        for (int j = 0; j < 2; j++)
            passes[j] = pass_of(box, FUSE_ADD,
                                arena_printf(box->memory, MODERN "%s" WRITES_ONE, rivals[i][j]));
        assert_null(fuse_passes(box->memory, passes, 2, false, false));
    }
}

static void test_messages_name_the_authors_line_through_fusion(void **state)
{
    sandbox *box = *state;
    sandbox_write(box, "lib.glsl", "\n\nuniform float gain;\nfloat f() { return wrong; }");
    const fuse_pass passes[] = { pass_of(box, FUSE_ADD, MODERN WRITES_ONE),
                                 pass_of(box, FUSE_ADD,
                                         MODERN "#include \"lib.glsl\"\n" WRITES_ONE) };
    const program_source *fused = fuse_passes(box->memory, passes, 2, false, false);
    assert_int_equal(program_source_uniform(fused, "pass1_gain", NULL).line, 3);
    assert_false(try_to_link(box, fused));
    expect_message(box, DIAG_ERROR, "lib.glsl", 4, "'wrong'");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(test_every_mix_of_blends_and_discards_matches_separate_passes),
        RIG_TEST(test_a_fixed_point_target_saturates_between_passes),
        RIG_TEST(test_a_covering_first_pass_needs_no_blending),
        RIG_TEST(test_passes_keep_their_own_globals_and_macros),
        RIG_TEST(test_shared_and_frame_uniforms_appear_once),
        RIG_TEST(test_a_discarded_pass_leaves_no_trace_and_ends_its_loops),
        RIG_TEST(test_a_discard_adds_no_branch_and_counted_loops_stay),
        RIG_TEST(test_the_vertex_shader_that_writes_most_serves_all),
        RIG_TEST(test_what_cannot_be_fused_is_refused),
        RIG_TEST(test_messages_name_the_authors_line_through_fusion),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
