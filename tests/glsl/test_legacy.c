#include "glsl/rig.h"

#define SHOW_COLOR OLD "void main() { gl_FragColor = gl_Color; }"

static const color counted = { 1, 2, 3, 4 };

static void set_if_present(GLuint program, const char *name, const float *values)
{
    const GLint location = glGetUniformLocation(program, name);
    if (location < 0)
        return;
    if (text_equal(name, "osg_NormalMatrix"))
        glUniformMatrix3fv(location, 1, GL_FALSE, values);
    else if (strstr(name, "Matrix"))
        glUniformMatrix4fv(location, 1, GL_FALSE, values);
    else if (strstr(name, "Direction"))
        glUniform3fv(location, 1, values);
    else if (strstr(name, "Density") || strstr(name, "Shininess"))
        glUniform1fv(location, 1, values);
    else
        glUniform4fv(location, 1, values);
}

static void test_built_in_state_derives_from_the_engines_uniforms(void **state)
{
    sandbox *box = *state;
    static const struct {
        const char *name;
        float values[16];
    } supplied[] = {
        { "osg_ModelViewMatrix", { 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 5, 6, 7, 1 } },
        { "chiaro_ModelViewMatrixInverse", { 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -5, -6, -7, 1 } },
        { "osg_ProjectionMatrix", { 2, 0, 0, 0, 0, 4, 0, 0, 0, 0, 8, 0, 0, 0, 0, 1 } },
        { "osg_NormalMatrix", { 1, 2, 3 } },
        { "chiaro_TextureMatrix", { 1, 2, 3, 4 } },
        { "chiaro_MaterialDiffuse", { 0.5f, 0.5f, 0.5f, 0.25f } },
        { "chiaro_MaterialEmission", { 1, 2, 3, 1 } },
        { "chiaro_MaterialShininess", { 9 } },
        { "chiaro_SunDiffuse", { 2, 4, 6, 1 } },
        { "chiaro_SunDirection", { 1, 0, 0 } },
        { "chiaro_FogDensity", { 0.5f } },
    };
    static const struct {
        const char *expression;
        color value;
    } cases[] = {
        { "gl_ModelViewMatrix[3]", { 5, 6, 7, 1 } },
        { "gl_ModelViewMatrixInverseTranspose[0]", { 1, 0, 0, -5 } },
        { "gl_ProjectionMatrixInverse * vec4(1)", { 0.5f, 0.25f, 0.125f, 1 } },
        { "gl_ModelViewProjectionMatrixInverse * vec4(2, 4, 8, 1)", { -4, -5, -6, 1 } },
        { "vec4(gl_NormalMatrix[0], gl_BackMaterial.shininess)", { 1, 2, 3, 9 } },
        { "gl_TextureMatrix[0][0] + gl_TextureMatrix[1][0]", { 2, 2, 3, 4 } },
        { "gl_LightSource[0].position", { 1, 0, 0, 0 } },
        { "gl_LightSource[0].halfVector", { M_SQRT1_2, 0, M_SQRT1_2, 1 } },
        { "gl_LightSource[3].diffuse", { 0, 0, 0, 1 } },
        { "gl_LightSource[one - 1].diffuse - gl_LightSource[one].diffuse", { 2, 4, 6, 0 } },
        { "diffuse_of(gl_LightSource[0])", { 2, 4, 6, 1 } },
        { "gl_FrontLightProduct[0].diffuse", { 1, 2, 3, 0.25f } },
        { "gl_FrontLightModelProduct.sceneColor + gl_LightModel.ambient", { 1, 2, 3, 1.25f } },
        { "vec4(gl_Fog.density, gl_Fog.start, gl_Fog.end * gl_Fog.scale, gl_MaxLights)",
          { 0.5f, 0, 1, 8 } },
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *text = arena_printf(
            box->memory,
            OLD "uniform mat4 osg_ModelViewMatrix, other; uniform int one = 1;"
                "vec4 diffuse_of(gl_LightSourceParameters light) { return light.diffuse; }"
                "void main() { gl_FragColor = %s; }",
            cases[i].expression);
        const GLuint program = use_files(box, pair_of(box, OLD_VERTEX, text));
        for (size_t j = 0; j < COUNT_OF(supplied); j++)
            set_if_present(program, supplied[j].name, supplied[j].values);
        assert_color(draw(), cases[i].value);
    }
}

static void test_only_the_state_in_use_is_declared(void **state)
{
    sandbox *box = *state;
    const program_desc desc =
        pair_of(box, OLD_VERTEX, "void main() { gl_FragColor = gl_LightSource[0].ambient; }");
    const char *text = program_source_read(&box->load, &desc)->units.items[1].text;
    assert_non_null(strstr(text, "chiaro_SunAmbient"));
    assert_null(strstr(text, "chiaro_SunDiffuse"));
}

static void test_attributes_reach_the_fragment_shader(void **state)
{
    sandbox *box = *state;
    use_files(
        box,
        pair_of(
            box,
            "attribute vec4 osg_Color; varying vec3 n; varying vec4 gl_TexCoord[2];"
            "void main() { gl_Position = ftransform(); gl_ClipVertex = gl_Vertex; n = gl_Normal;"
            "  gl_TexCoord[1] = gl_MultiTexCoord0; gl_FogFragCoord = gl_Color.r + osg_Color.g; }",
            "varying vec3 n; void main() { gl_FragColor = vec4(n.x, gl_TexCoord[1].st, "
            "gl_FogFragCoord); }"));
    const float identity[16] = { [0] = 1, [5] = 1, [10] = 1, [15] = 1 };
    glUniformMatrix4fv(uniform("osg_ModelViewProjectionMatrix"), 1, GL_FALSE, identity);
    glVertexAttrib3f(1, 1, 0, 0);
    glVertexAttrib2f(2, 1.5f, 2.5f);
    glVertexAttrib2f(3, 2, 3);
    assert_color(draw(), counted);
}

static void test_subscripts_of_built_in_arrays_may_be_computed(void **state)
{
    sandbox *box = *state;
    glDrawBuffers(2, (GLenum[]){ GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1 });
    const program_desc desc =
        pair_of(box,
                "void main() { gl_Position = gl_Vertex; for (int i = 0; i < 2; i++) gl_TexCoord[i] "
                "= vec4(1, 2, 3, 4) * i; }",
                "void main() { for (int i = 0; i < 2; i++) gl_FragData[i] = gl_TexCoord[1 - i]; }");
    assert_color(draw_files(box, desc), counted);
    glReadBuffer(GL_COLOR_ATTACHMENT1);
    assert_color(read_pixel(), (color){ 0 });
}

static void test_colors_are_clamped_and_follow_the_face(void **state)
{
    sandbox *box = *state;
    const color front = { 1, 0, 0.5f, 1 }, back = { 0, 0, 0, 0 };
    program_desc desc =
        pair_of(box,
                "void main() { gl_Position = gl_Vertex; gl_FrontColor = vec4(2, -1, 0.5, 1);"
                "gl_BackColor = vec4(0); }",
                SHOW_COLOR);
    glFrontFace(GL_CW);
    assert_color(draw_files(box, desc), front);
    desc.two_sided_color = true;
    assert_color(draw_files(box, desc), back);
    glFrontFace(GL_CCW);
    assert_color(draw(), front);
}

static void test_a_flat_color_is_the_last_vertexs(void **state)
{
    sandbox *box = *state;
    program_desc desc = pair_of(
        box, "void main() { gl_Position = gl_Vertex; gl_FrontColor = gl_Vertex; }", SHOW_COLOR);
    assert_color(draw_files(box, desc), (color){ 0.25f, 0.25f, 0, 1 });
    desc.flat_color = true;
    assert_color(draw_files(box, desc), (color){ 0, 1, 0, 1 });
}

static void test_a_varying_that_nothing_writes_is_zero(void **state)
{
    sandbox *box = *state;
    const program_desc desc = pair_of(box, OLD_VERTEX,
                                      "varying float unread,\nlost;"
                                      "void main() { gl_FragColor = gl_TexCoord[2] + lost; }");
    assert_true(try_to_link(box, program_source_read(&box->load, &desc)));
    assert_color(draw(), (color){ 0, 0, 0, 1 });
    expect_message(box, DIAG_WARNING, "main.frag", 2, "'lost' reads as zero");
    assert_int_equal(box->messages->messages.count, 1);
}

static void test_a_sampler_may_be_called_texture(void **state)
{
    sandbox *box = *state;
    sandbox_write(box, "new.glsl",
                  MODERN "vec4 fetch(sampler2D s) { return texture(s, vec2(0)); }");
    program_desc desc = pair_of(
        box, OLD_VERTEX,
        OLD "#extension GL_ARB_shader_texture_lod : require\n"
            "uniform sampler2D texture;\n#include \"new.glsl\"\nvec4 linked(sampler2D s);"
            "void main() { vec2 p = vec2(0); gl_FragColor = (texture2D(texture, p) + "
            "texture2D(texture, p, 1.0) +"
            "texture2DProj(texture, vec4(1)) + texture2DLod(texture, p, 0) + "
            "texture2DGradARB(texture, p, p, p) +"
            "texelFetch2D(texture, ivec2(0), 0) + fetch(texture) + linked(texture)) / 8; }");
    add_file(box, &desc, "linked.frag",
             "vec4 linked(sampler2D s) { return texture2D(s, vec2(0)); }");
    use_files(box, desc);
    bind_texel(3, GL_RGBA32F, GL_RGBA, &counted);
    glUniform1i(uniform("texture"), 3);
    assert_color(draw(), counted);
}

static void test_a_shadow_lookup_gives_a_grey_color(void **state)
{
    sandbox *box = *state;
    const GLuint depth = bind_texel(0, GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, &(float){ 0.5f });
    glTextureParameteri(depth, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    const program_desc desc = pair_of(box, OLD_VERTEX,
                                      "uniform sampler2DShadow map; void main() {"
                                      "gl_FragColor = shadow2DProj(map, vec4(0, 0, 0.8, 2)) + 2 * "
                                      "shadow2D(map, vec3(0, 0, 0.8)); }");
    assert_color(draw_files(box, desc), (color){ 1, 1, 1, 3 });
}

static void test_names_that_are_now_taken_stay_the_authors(void **state)
{
    sandbox *box = *state;
    program_desc desc =
        pair_of(box, "varying float flat; void main() { gl_Position = gl_Vertex; flat = 1; }",
                OLD "varying float flat; uniform float sample; struct S { float a, buffer; };"
                    "float round(float x); float layout(float patch) { return patch; }"
                    "void main() { S s = S(0, 3); float inverse = 4;"
                    "gl_FragColor = vec4(flat, round(sample), layout(s.buffer), inverse); }");
    add_file(box, &desc, "round.frag", "float round(float x) { return 8 * x; }");
    const GLuint program = use_files(box, desc);
    char name[64];
    glGetActiveUniformName(program, 0, sizeof name, NULL, name);
    assert_string_equal(program_source_written_name(name), "sample");
    glUniform1f(uniform(name), 0.25f);
    assert_color(draw(), counted);
}

static void test_later_versions_keep_their_keywords(void **state)
{
    sandbox *box = *state;
    const char *const starts[] = { "#version 130\nflat in", "#version 150 compatibility\nflat in",
                                   "#version 450 compatibility\nflat in",
                                   OLD "#extension GL_EXT_gpu_shader4 : enable\nflat varying" };
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        const program_desc desc = pair_of(
            box, "#version 130\nflat out int n; void main() { gl_Position = gl_Vertex; n = 2; }",
            arena_printf(
                box->memory,
                "%s int n; void main() { gl_FragColor = vec4(1, uint(n), round(3.2), 4); }",
                starts[i]));
        assert_color(draw_files(box, desc), counted);
    }
    expect_failure(box,
                   pair_of(box, OLD_VERTEX, MODERN "void main() { gl_FragColor = gl_Fog.color; }"),
                   "main.frag", 2, "gl_F");
}

static void test_old_and_new_shaders_link(void **state)
{
    sandbox *box = *state;
    program_desc desc = pair_of(
        box,
        MODERN "in vec4 osg_Vertex; out float one; out vec4 chiaro_TexCoord0;"
               "void main() { gl_Position = osg_Vertex; one = 1; chiaro_TexCoord0 = vec4(2); }",
        "varying float one; void put(vec4 c); void main() { put(vec4(one, gl_TexCoord[0].s, 3, "
        "0)); gl_FragData[0].a = 4; }");
    add_file(box, &desc, "put.frag",
             MODERN "layout(location = 0) out vec4 first; void put(vec4 c) { first = c; }");
    assert_color(draw_files(box, desc), counted);

    desc = pair_of(box, MODERN_VERTEX, SHOW_COLOR);
    assert_true(try_to_link(box, program_source_read(&box->load, &desc)));
    expect_message(box, DIAG_WARNING, "main.frag", 1, "out vec4 chiaro_FrontColor");
}

static void test_an_old_geometry_shader_passes_everything_on(void **state)
{
    sandbox *box = *state;
    program_desc desc =
        pair_of(box,
                "varying float given; void main() { gl_Position = gl_Vertex; given = 3;"
                "gl_TexCoord[0] = vec4(2); gl_FrontColor = vec4(2, 8, 0, 0); }",
                "varying float passed; void main() { gl_FragColor = vec4(gl_Color.r, "
                "gl_TexCoord[0].s, passed, 8 * gl_Color.g); }");
    add_file(
        box, &desc, "main.geom",
        OLD
        "#extension GL_EXT_geometry_shader4 : enable\n"
        "varying in float given[gl_VerticesIn]; varying out float passed;"
        "void main() { for (int i = 0; i < gl_VerticesIn; i++) { gl_Position = gl_PositionIn[i];"
        "gl_TexCoord[0] = gl_TexCoordIn[i][0]; gl_FrontColor = gl_FrontColorIn[i] / vec4(1, 16, 1, "
        "1); passed = given[i];"
        "EmitVertex(); } }");
    desc.geometry_input = "triangles";
    desc.geometry_output = "triangle_strip";
    desc.geometry_vertices_out = 3;
    assert_color(draw_files(box, desc), counted);

    sandbox_write(box, "main.geom", "void main() {\nint i; gl_TexCoordIn[0][i]; }");
    expect_failure(box, desc, "main.geom", 2, "second subscript");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(test_built_in_state_derives_from_the_engines_uniforms),
        RIG_TEST(test_only_the_state_in_use_is_declared),
        RIG_TEST(test_attributes_reach_the_fragment_shader),
        RIG_TEST(test_subscripts_of_built_in_arrays_may_be_computed),
        RIG_TEST(test_colors_are_clamped_and_follow_the_face),
        RIG_TEST(test_a_flat_color_is_the_last_vertexs),
        RIG_TEST(test_a_varying_that_nothing_writes_is_zero),
        RIG_TEST(test_a_sampler_may_be_called_texture),
        RIG_TEST(test_a_shadow_lookup_gives_a_grey_color),
        RIG_TEST(test_names_that_are_now_taken_stay_the_authors),
        RIG_TEST(test_later_versions_keep_their_keywords),
        RIG_TEST(test_old_and_new_shaders_link),
        RIG_TEST(test_an_old_geometry_shader_passes_everything_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
