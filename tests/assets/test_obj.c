#include "mesh_checks.h"

#include <unistd.h>
#include <zlib.h>

#define SQUARE "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n"
/* Two faces of equal area that meet at 45 degrees, on the edge from vertex 1 to vertex 2. */
#define ROOF "v 0 0 0\nv 1 0 0\nv 0 0 -1.41421356\nv 0 -1 1\n"

static const mesh_object *read_text(sandbox *box, const char *text)
{
    return read_model(box, sandbox_write(box, "model.obj", "%s", text));
}

static const mesh *read_with_material(sandbox *box, const char *lines)
{
    sandbox_write(box, "paint.mtl", "newmtl Material #1\n%s", lines);
    return only_mesh(
        read_text(box, "mtllib paint.mtl\nusemtl Material #1\n" SQUARE "vt 1 1\nf 1/1 2/1 3/1\n"));
}

static void test_corners_in_every_form(void **state)
{
    const mesh *part =
        only_mesh(read_text(*state, SQUARE "vt 0.25 0.75\nvt 0.5\nvn 0 2 0\n"
                                           "f 1/1/1 2//1 3/2\nf -4 -2/-2/-1 -1 # last\n"));
    assert_true(part->has_uv);
    assert_vector(corner_of(part, 0)->normal, 0, 0, 1);
    assert_near(corner_of(part, 0)->uv[1], 0.75, 0);
    assert_near(corner_of(part, 2)->uv[0], 0.5, 0);
    assert_vector(corner_of(part, 2)->normal, 0, -1, 0);
    assert_vector(corner_of(part, 4)->position, 1, 0, 1);
    assert_near(corner_of(part, 4)->uv[0], 0.25, 0);
    expect_quiet(*state);
}

static void test_spellings_of_one_square(void **state)
{
    static const char *const spellings[] = {
        SQUARE "f 1 2 3 4",
        SQUARE "f 1 2\\\n3 \\\r\n 4\r\n",
        SQUARE "# C:\\models\\\n\t f\t1/ 2// 3 +4 \n",
        SQUARE "vn 0 0 0\nf 1//1 2//1 3//1 4//1\n",
        "f 1 2 3 4\n" SQUARE,
        "v 0 0 0 1\rv 1. 0 0 .5 .5 .5\rv 1e0 10E-1 -0\rv 0 \\\r1 0\rf 1 2 3 4\r",
        SQUARE "v 0 0 0\nv 1 1 0\nf 1 2 3\nf 5 6 4\n",
    };
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        const mesh *part = only_mesh(read_text(*state, spellings[i]));
        assert_int_equal(part->vertex_count, 4);
        assert_near(mesh_area(part), 1, 1e-6);
        assert_vector(corner_of(part, 5)->normal, 0, -1, 0);
    }
    expect_quiet(*state);
}

static void test_smoothing(void **state)
{
    static const struct {
        const char *faces;
        double degrees; /* of the first corner's normal from straight up */
    } cases[] = {
        { "f 1 2 3\nf 2 1 4\n", 22.5 },
        { "s off\nf 1 2 3\nf 2 1 4\n", 0 },
        { "s 1\nf 1 2 3\ns 2\nf 2 1 4\n", 0 },
        { "s 7\nf 1 2 3\ns 0\ng other\ns 7\nf 2 1 4\n", 22.5 },
        { "v 0 -1.41421356 0\nf 1 2 3\nf 2 1 5\n", 0 },
        { "v 0 -1.41421356 0\ns 1\nf 1 2 3\nf 2 1 5\n", 45 },
    };
    sandbox *box = *state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const mesh *part =
            only_mesh(read_text(box, arena_printf(box->memory, ROOF "%s", cases[i].faces)));
        const double angle = cases[i].degrees * RADIANS_PER_DEGREE;
        assert_vector(corner_of(part, 0)->normal, 0, -sin(angle), cos(angle));
    }
}

static void test_groups_lie_under_their_object(void **state)
{
    const mesh_object *root =
        read_text(*state, SQUARE "o old house\ng door\nf 1 2 3\ng empty\ng wire\nl 1 2 3\n"
                                 "g door\nf 1 3 4\no shed\nf 1 2 3\n");
    assert_int_equal(root->children.count, 2);
    const mesh_object *house = root->children.items[0], *shed = root->children.items[1];
    assert_string_equal(house->name, "old house");
    assert_int_equal(house->children.count, 2);
    const mesh *door = only_mesh(house->children.items[0]),
               *wire = only_mesh(house->children.items[1]);
    assert_string_equal(house->children.items[0]->name, "door");
    assert_near(mesh_area(door), 1, 1e-6);
    assert_true(wire->is_lines);
    assert_int_equal(wire->index_count, 4);
    assert_ptr_equal(only_mesh(shed)->surface, door->surface);
}

static void test_material_colors(void **state)
{
    const surface *look =
        read_with_material(*state, "Kd .1 .2 .3\nKs 0.5\nKe 1 0 0\nNs 900\nNi 1.5\n")->surface;
    assert_vector(look->colors.diffuse, 0.1, 0.2, 0.3);
    assert_vector(look->colors.ambient, 0.1, 0.2, 0.3);
    assert_vector(look->colors.specular, 0.5, 0.5, 0.5);
    assert_vector(look->colors.emission, 1, 0, 0);
    assert_near(look->colors.shininess, 128, 0);
    assert_false(look->blended || look->two_sided);

    look = read_with_material(*state, "illum 1\nKs 1 1 1\nbBackface true")->surface;
    assert_vector(look->colors.ambient, 0.2, 0.2, 0.2);
    assert_vector(look->colors.specular, 0, 0, 0);
    assert_true(look->two_sided);
    expect_quiet(*state);
}

static void test_opacity(void **state)
{
    assert_near(read_with_material(*state, "d 0.25\n")->surface->colors.diffuse[3], 0.25, 0);
    assert_near(read_with_material(*state, "Tr 0.25\n")->surface->colors.diffuse[3], 0.75, 0);
    assert_true(read_with_material(*state, "d -halo 0.5\n")->surface->blended);
    assert_true(read_with_material(*state, "map_d holes.png\n")->surface->blended);
    assert_false(read_with_material(*state, "Tr 1\n")->surface->blended);
}

static void test_maps_and_their_options(void **state)
{
    const mesh *part =
        read_with_material(*state, "map_Kd -clamp on -s 2 3 -o 0.5 0 0 2 old bricks.png \r\n"
                                   "map_Bump -bm 0.3 \"maps\\normal.png\"\nmap_Ke 1.png\n");
    const image_name *maps = part->surface->maps;
    assert_string_equal(maps[MAP_COLOR].name, "2 old bricks.png");
    assert_string_equal(maps[MAP_NORMAL].name, "maps\\normal.png");
    assert_string_equal(maps[MAP_EMISSION].name, "1.png");
    assert_true(text_ends_with_nocase(maps[MAP_NORMAL].at.file, "paint.mtl"));
    assert_int_equal(maps[MAP_NORMAL].at.line, 3);
    assert_near(corner_of(part, 0)->uv[0], 0.5 + 2, 0);
    assert_near(corner_of(part, 0)->uv[1], 3, 0);
}

static void test_finding_libraries(void **state)
{
    static const char *const lines[] = { "my paints.mtl", "empty.mtl red.mtl",
                                         "C:\\work\\RED.mtl" };
    sandbox *box = *state;
    sandbox_write(box, "my paints.mtl", "newmtl red\nKd 1 0 0\n");
    sandbox_write(box, "red.mtl", "newmtl red\nKd 1 0 0\n");
    sandbox_write(box, "empty.mtl", "\n");
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        const char *text =
            arena_printf(box->memory, SQUARE "usemtl red\nf 1 2 3\nmtllib %s\n", lines[i]);
        assert_vector(only_mesh(read_text(box, text))->surface->colors.diffuse, 1, 0, 0);
    }
    expect_quiet(box);

    const mesh *part =
        only_mesh(read_text(box, "mtllib red.mtl\nusemtl redd\n" SQUARE "f 1 2 3\n"));
    assert_vector(part->surface->colors.diffuse, 0.8, 0.8, 0.8);
    expect_message(box, DIAG_WARNING, "model.obj", 2, "did you mean 'red'");
    read_text(box, "mtllib gone.mtl\n" SQUARE "f 1 2 3\n");
    expect_message(box, DIAG_WARNING, "model.obj", 1, "gone.mtl");
}

static void test_gzip(void **state)
{
    sandbox *box = *state;
    const char *path = sandbox_path(box, "model.obj.gz");
    static const char *const members[] = { SQUARE, "f 1 2 3 4\n" };
    for (size_t i = 0; i < COUNT_OF(members); i++) {
        gzFile file = gzopen(path, "ab");
        gzputs(file, members[i]);
        assert_int_equal(gzclose(file), Z_OK);
    }
    assert_near(mesh_area(only_mesh(read_model(box, path))), 1, 1e-6);
    assert_int_equal(truncate(path, 20), 0);
    assert_null(mesh_file_read(&box->load, path, (src_loc){ 0 }));
    expect_message(box, DIAG_ERROR, "model.obj.gz", 0, "cut short");
}

static void test_defects_are_refused_at_their_line(void **state)
{
    expect_refusal(*state, "bad.obj", SQUARE "f 1 2 5\nf 1 2 3\n", 5, "index 5 is out of range");
    expect_refusal(*state, "bad.obj", SQUARE "f 1 \\\n2/1 3\n", 6, "0 'vt' lines");
    expect_refusal(*state, "bad.obj", SQUARE "f 1 2 -5\n", 5, "reaches back");
    expect_refusal(*state, "bad.obj", SQUARE "f 0 1 2\n", 5, "counted from 1");
    expect_refusal(*state, "bad.obj", SQUARE "f 1 2 4294967299\n", 5, "4294967299");
    expect_refusal(*state, "bad.obj", SQUARE "f 1 2 3.5\n", 5, "found '3.5'");
    expect_refusal(*state, "bad.obj", "v 1 2\nv 1 2 3\n", 1, "the line ends");
    expect_refusal(*state, "bad.obj", "v 1 nan 3\n", 1, "found 'nan'");
    expect_refusal(*state, "bad.obj", SQUARE "\xc2\xa0v 1 2 3\n", 5, "no-break space");
    expect_refusal(*state, "bad.obj", SQUARE, 4, "no face");

    sandbox_write(*state, "bad.mtl", "newmtl a\nKd 0,5 0,5 0,5\n");
    const char *path = sandbox_write(*state, "good.obj", "mtllib bad.mtl\n" SQUARE "f 1 2 3\n");
    assert_null(mesh_file_read(&((sandbox *)*state)->load, path, (src_loc){ 0 }));
    expect_message(*state, DIAG_ERROR, "bad.mtl", 2, "decimals with a point");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(test_corners_in_every_form),
        SANDBOX_TEST(test_spellings_of_one_square),
        SANDBOX_TEST(test_smoothing),
        SANDBOX_TEST(test_groups_lie_under_their_object),
        SANDBOX_TEST(test_material_colors),
        SANDBOX_TEST(test_opacity),
        SANDBOX_TEST(test_maps_and_their_options),
        SANDBOX_TEST(test_finding_libraries),
        SANDBOX_TEST(test_gzip),
        SANDBOX_TEST(test_defects_are_refused_at_their_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
