#include "mesh_checks.h"

#define HEADER "AC3Db\nMATERIAL \"white\" rgb 1 1 1 amb 1 1 1 emis 0 0 0 spec 0 0 0 shi 0 trans 0\n"
#define VERTICES "numvert 3\n0 0 0\n1 0 0\n0 1 0\n"
#define REFS "refs 3\n0 0 0\n1 1 0\n2 0 1\n"
#define TRIANGLE VERTICES "numsurf 1\nSURF 0x10\nmat 0\n" REFS

static const mesh_object *read_text(sandbox *box, const char *text)
{
    return read_model(box, sandbox_write(box, "model.ac", "%s", text));
}

static void test_y_up_becomes_z_up(void **state)
{
    const mesh *part = only_mesh(read_text(*state, HEADER "OBJECT poly\n" TRIANGLE "kids 0"));
    assert_vector(corner_of(part, 1)->position, 1, 0, 0);
    assert_vector(corner_of(part, 2)->position, 0, 0, 1);
    assert_vector(corner_of(part, 0)->normal, 0, -1, 0);
    assert_near(triangle_area(part, 0).y, -0.5, 1e-6);
    assert_near(part->bounds.max.z, 1, 0);
    assert_false(part->has_uv);
    expect_quiet(*state);
}

static void test_transforms_compose_from_child_to_parent(void **state)
{
    /* The group turns x into y, and y into -x. */
    const mesh_object *root = read_text(
        *state, HEADER "OBJECT group\nrot 0 1 0 -1 0 0 0 0 1\n"
                       "loc 10 0 5\nkids 1\n"
                       "OBJECT poly\nname \"left wing\"\nloc 2 0 0\n" TRIANGLE "kids 0\n");
    const mesh_object *wing = root->children.items[0];
    assert_string_equal(wing->name, "left wing");
    assert_vector(corner_of(only_mesh(wing), 1)->position, 10, -5, 3);
    assert_vector(corner_of(only_mesh(wing), 2)->position, 9, -5, 2);
}

static void test_material_values(void **state)
{
    static const char *const spellings[] = {
        "AC3Db\nMATERIAL \"a b\"rgb .1 .2 .3 amb .4 .5 .6 emis .7 .8 .9 spec 1 0 1 shi 300.5 trans "
        ".25\n",
        "AC3Dc\nMAT a\nrgb .1 .2 .3\namb .4 .5 .6\nemis .7 .8 .9\nspec 1 0 1\nshi 128\ntrans "
        ".25\nENDMAT\n",
    };
    sandbox *box = *state;
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        const char *text =
            arena_printf(box->memory, "%sOBJECT poly\n" TRIANGLE "kids 0\n", spellings[i]);
        const surface *look = only_mesh(read_text(box, text))->surface;
        assert_vector(look->colors.diffuse, 0.1, 0.2, 0.3);
        assert_vector(look->colors.ambient, 0.4, 0.5, 0.6);
        assert_vector(look->colors.emission, 0.7, 0.8, 0.9);
        assert_vector(look->colors.specular, 1, 0, 1);
        assert_near(look->colors.shininess, 128, 0);
        assert_near(look->colors.diffuse[3], 0.75, 0);
        assert_false(look->blended);
    }
    expect_quiet(box);
}

static void test_children_inherit_the_texture_but_not_its_mapping(void **state)
{
    const mesh_object *root =
        read_text(*state, HEADER "OBJECT poly\ntexture \"brick wall.png\"\n"
                                 "texrep 2 3\ntexoff 0.5 0.25\n" TRIANGLE "kids 1\n"
                                 "OBJECT poly\n" TRIANGLE "kids 0\n");
    const mesh *parent = only_mesh(root), *child = only_mesh(root->children.items[0]);
    assert_near(corner_of(parent, 1)->uv[0], 0.5 + 2, 0);
    assert_near(corner_of(parent, 2)->uv[1], 0.25 + 3, 0);
    assert_near(corner_of(child, 1)->uv[0], 1, 0);
    assert_ptr_equal(parent->surface, child->surface);
    assert_string_equal(child->surface->maps[MAP_COLOR].name, "brick wall.png");
    assert_int_equal(child->surface->maps[MAP_COLOR].at.line, 4);
}

static void test_each_kind_of_surface_has_a_mesh(void **state)
{
    const mesh_object *root = read_text(
        *state, HEADER "OBJECT poly\ntexture a.png\n" VERTICES "numsurf 6\n"
                       "SURF 0X0\nmat 0\n" REFS "SURF 0x30\nmat 0\n" REFS "SURF 0x1\nmat 0\n" REFS
                       "SURF 2\nmat 0\n" REFS "SURF 0\nmat 0\n" REFS
                       "SURF 0x10\nmat 0\nrefs 1\n0 0 0\nkids 0\n");
    assert_int_equal(root->meshes.count, 3);
    const mesh *flat = root->meshes.items, *smooth = flat + 1, *lines = flat + 2;
    assert_true(flat->surface->flat && !flat->surface->two_sided);
    assert_int_equal(flat->index_count, 6);
    assert_int_equal(flat->vertex_count, 3);
    assert_true(!smooth->surface->flat && smooth->surface->two_sided);
    assert_true(lines->is_lines && !lines->has_uv && !lines->surface->maps[MAP_COLOR].name);
    assert_int_equal(lines->index_count, 2 * (3 + 2));
    assert_ptr_equal(corner_of(lines, 5), corner_of(lines, 0));
    assert_vector(corner_of(lines, 0)->normal, 0, 0, 0);
}

typedef struct page {
    double degrees, width;
} page;

/* Triangles that share an edge on the x axis, each turned about it from facing up. Returns the
 * angle by which the first one's normal is turned on that edge. */
static double book_normal(sandbox *box, const char *crease, const page *pages, int count)
{
    text_builder text = { .memory = box->memory };
    text_appendf(&text, HEADER "OBJECT poly\n%s\nnumvert %d\n0 0 0\n1 0 0\n", crease, count + 2);
    for (const page *each = pages; each < pages + count; each++)
        text_appendf(&text, "0 %.9f %.9f\n", each->width * sin(each->degrees * RADIANS_PER_DEGREE),
                     -each->width * cos(each->degrees * RADIANS_PER_DEGREE));
    text_appendf(&text, "numsurf %d\n", count);
    for (int i = 0; i < count; i++) /* the sides alternate, so smoothing must cross meshes */
        text_appendf(&text, "SURF %d\nmat 0\nrefs 3\n0 0 0\n1 0 0\n%d 0 0\n", i % 2 ? 0x30 : 0x10,
                     i + 2);
    text_append(&text, "kids 0\n");
    const float *normal = corner_of(read_text(box, text.text)->meshes.items, 0)->normal;
    assert_near(dvec3_length(dvec3_from(normal)), 1, 1e-6);
    return atan2f(-normal[1], normal[2]) / RADIANS_PER_DEGREE;
}

static void test_faces_blend_within_the_crease(void **state)
{
    assert_near(book_normal(*state, "", (page[]){ { 0, 1 }, { 60, 1 } }, 2), 30, 1e-3);
    assert_near(book_normal(*state, "", (page[]){ { 0, 1 }, { 62, 1 } }, 2), 0, 1e-3);
    assert_near(book_normal(*state, "crease 45", (page[]){ { 0, 1 }, { 60, 1 } }, 2), 0, 1e-3);
}

static void test_blending_is_weighted_by_area(void **state)
{
    assert_near(book_normal(*state, "crease 100", (page[]){ { 0, 1 }, { 90, 3 } }, 2),
                atan(3) / RADIANS_PER_DEGREE, 1e-3);
}

static void test_blending_passes_from_face_to_face(void **state)
{
    assert_near(book_normal(*state, "", (page[]){ { 0, 1 }, { 100, 1 }, { 50, 1 } }, 3), 50, 1e-3);
    assert_near(book_normal(*state, "", (page[]){ { 0, 1 }, { 100, 1 }, { 0, 0 } }, 3), 50, 1e-3);
}

static void test_faces_back_to_back_keep_a_normal(void **state)
{
    assert_near(book_normal(*state, "crease 180", (page[]){ { 0, 1 }, { 0, -1 } }, 2), 0, 1e-3);
}

static void test_very_many_faces_on_one_edge(void **state)
{
    enum { COUNT = 20000 };
    sandbox *box = *state;
    page *pages = ARENA_ARRAY(box->memory, page, COUNT);
    for (int i = 0; i < COUNT; i++) /* two sheaves: 0 to 40 degrees, and 120 to 160 */
        pages[i] = (page){ 40.0 * i / COUNT + 120 * (i % 2), 1 };
    assert_near(book_normal(box, "crease 20", pages, COUNT), 20, 0.01);
}

static void test_oddities_of_real_files(void **state)
{
    const mesh_object *root = read_text(
        *state,
        "\xef\xbb\xbf"
        "AC3DbS\r\nOBJECT WORLD\r\nname world\r\n"
        "MATERIAL late rgb 1 1 1 amb 1 1 1 emis 0 0 0 spec 0 0 0 shi 0 trans 0\r\nkids 2\r\n"
        "OBJECT light\nkids 0\n"
        "OBJECT POLY\nname wheel\ndata 17\nkids 9\nname other\nhidden\nurl \"a b\"\n" TRIANGLE
        "kids 0");
    assert_string_equal(root->name, "");
    assert_int_equal(root->children.count, 2);
    assert_string_equal(root->children.items[1]->name, "wheel");
    assert_int_equal(only_mesh(root->children.items[1])->index_count, 3);
    expect_quiet(*state);
}

static void test_small_faults_are_warnings(void **state)
{
    read_text(*state, HEADER "OBJECT world\nkids 2\nOBJECT poly\ngrease 30\n" VERTICES
                             "numsurf 1\nSURF 0\nmat 0\nrefs 3\n0 nan nan\n1 0 0\n2 0 0\nkids 0\n");
    expect_message(*state, DIAG_WARNING, "model.ac", 4, "ends after 1 of these 2");
    expect_message(*state, DIAG_WARNING, "model.ac", 6, "did you mean 'crease'");
    expect_message(*state, DIAG_WARNING, "model.ac", 15, "not a texture coordinate");
    read_text(*state, HEADER "OBJECT world\nkids 0\nOBJECT poly\nkids 0\n");
    expect_message(*state, DIAG_WARNING, "model.ac", 5, "no 'kids' line counts");
}

static void test_defects_are_refused_at_their_line(void **state)
{
    static const struct {
        const char *text;
        int line;
        const char *words;
    } cases[] = {
        { "", 1, "expected 'AC3Db'" },
        { HEADER, 2, "expected 'OBJECT'" },
        { HEADER "OBJECT poly\nnumvert 1\n0 0,5 0\n", 5, "decimals with a point" },
        { HEADER "OBJECT poly\nnumvert 1\n0 1e39 0\n", 5, "found '1e39'" },
        { HEADER "OBJECT poly\nloc 3e38 0 0\nnumvert 1\n3e38 0 0\n", 6, "out of range" },
        { HEADER "OBJECT poly\nnumvert 2000000000\n0 0 0\n", 5, "the file ends" },
        { HEADER "OBJECT poly\nnumvert -1\n", 4, "the number of vertices" },
        { HEADER "OBJECT poly\nname \"open\nkids 0\n", 4, "never closed" },
        { HEADER "OBJECT poly\ndata 99\nshort\n", 4, "99 bytes" },
        { HEADER "OBJECT poly\nname a\nOBJECT poly\nkids 0\n", 5, "'a' has no 'kids'" },
        { HEADER "OBJECT poly\n" VERTICES "numsurf 1\nkids 0\n", 9, "expected 'SURF'" },
        { HEADER "OBJECT poly\n" VERTICES "numsurf 1\nSURF 0\nmat 1\n", 10, "no material 1" },
        { HEADER "OBJECT poly\n" VERTICES "numsurf 1\nSURF 0\nrefs 3\n3 0 0\n", 11, "no vertex 3" },
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_refusal(*state, "bad.ac", cases[i].text, cases[i].line, cases[i].words);
    expect_refusal(*state, "model.3ds", "", 0, "not in a known geometry format");
}

static void test_nesting_is_bounded(void **state)
{
    sandbox *box = *state;
    text_builder text = { .memory = box->memory };
    text_append(&text, HEADER);
    for (int i = 0; i < 100000; i++)
        text_append(&text, "OBJECT group kids 1 ");
    expect_refusal(box, "deep.ac", text.text, 3, "nested more than");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(test_y_up_becomes_z_up),
        SANDBOX_TEST(test_transforms_compose_from_child_to_parent),
        SANDBOX_TEST(test_material_values),
        SANDBOX_TEST(test_children_inherit_the_texture_but_not_its_mapping),
        SANDBOX_TEST(test_each_kind_of_surface_has_a_mesh),
        SANDBOX_TEST(test_faces_blend_within_the_crease),
        SANDBOX_TEST(test_blending_is_weighted_by_area),
        SANDBOX_TEST(test_blending_passes_from_face_to_face),
        SANDBOX_TEST(test_faces_back_to_back_keep_a_normal),
        SANDBOX_TEST(test_very_many_faces_on_one_edge),
        SANDBOX_TEST(test_oddities_of_real_files),
        SANDBOX_TEST(test_small_faults_are_warnings),
        SANDBOX_TEST(test_defects_are_refused_at_their_line),
        SANDBOX_TEST(test_nesting_is_bounded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
