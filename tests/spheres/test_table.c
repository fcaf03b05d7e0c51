#include "assets/sphere_table.h"
#include "support/sandbox.h"

static const float fallback[4] = { 0.1F, 0.2F, 0.3F, 0.9F };

static bool read_bytes(sandbox *box, const void *bytes, size_t size, sphere_list *spheres)
{
    *spheres = (sphere_list){ 0 };
    const char *path = sandbox_write_bytes(box, "balls.csv", bytes, size);
    return sphere_table_read(&box->load, path, (src_loc){ 0 }, fallback, spheres);
}

static sphere_list read_text(sandbox *box, const char *text)
{
    sphere_list spheres;
    if (!read_bytes(box, text, strlen(text), &spheres))
        expect_quiet(box);
    return spheres;
}

static void expect_sphere(const sphere *ball, const double expected[8])
{
    const double found[] = { ball->centre.x, ball->centre.y, ball->centre.z, ball->radius,
                             ball->color[0], ball->color[1], ball->color[2], ball->color[3] };
    for (size_t i = 0; i < COUNT_OF(found); i++)
        assert_near(found[i], expected[i], 1e-6);
}

static void test_every_spelling_gives_the_same_spheres(void **state)
{
    static const char *const spellings[] = {
        "1.5,-2,3e3,0.25\n4,5,6,7",
        "x,y,z,radius\r\n1.5, -2, 3000, .25\r\n\r\n4,5,6,7\r\n,,,\r\n",
        "\xef\xbb\xbfRun 12 of 2024\n\nX (m);Y (m);Z (m);Radius\n1,5;-2;3000;0,25\n4;5;6;7\n",
        "sep=;\nBalls, large and small;;;\n1,5;\u22122;3000;0,25;\n4;5;6;7;\n",
        "\"x\",\"y\",\"z\",\"r\"\n\"1,5\",\"-2\",\"3000\",\"0,25\"\n4,5,6,7\n",
        "radius\tz\ty\tx\n0.25\t3000\t-2\t1.5\n7\t6\t5\t4\n",
        "# 2 3 4 5\n# y x z radius\n  -2  1.5 3000 0.25\n# next\n5 4 6 7\n",
        ",x,y,z,radius\r0,1.5,-2,3000,0.25\r1,4,5,6,7\r",
    };
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        const sphere_list spheres = read_text(*state, spellings[i]);
        expect_quiet(*state);
        assert_int_equal(spheres.count, 2);
        expect_sphere(&spheres.items[0], (double[]){ 1.5, -2, 3000, 0.25, 0.1, 0.2, 0.3, 0.9 });
        expect_sphere(&spheres.items[1], (double[]){ 4, 5, 6, 7, 0.1, 0.2, 0.3, 0.9 });
    }
}

static void test_utf16_is_read(void **state)
{
    static const char text[] = "\xff\xfe"
                               "1\0,\0"
                               "2\0,\0"
                               "3\0,\0"
                               "4\0\r\0\n\0";
    sphere_list spheres;
    assert_true(read_bytes(*state, text, sizeof text - 1, &spheres));
    expect_sphere(spheres.items, (double[]){ 1, 2, 3, 4, 0.1, 0.2, 0.3, 0.9 });
}

static void test_colour_and_opacity_are_each_optional(void **state)
{
    const sphere_list spheres =
        read_text(*state, "0,0,0,1,0.5\n0,0,0,1,1,0,0.5\n0,0,0,1,0,1,0,0\n");
    expect_sphere(&spheres.items[0], (double[]){ 0, 0, 0, 1, 0.1, 0.2, 0.3, 0.5 });
    expect_sphere(&spheres.items[1], (double[]){ 0, 0, 0, 1, 1, 0, 0.5, 0.9 });
    expect_sphere(&spheres.items[2], (double[]){ 0, 0, 0, 1, 0, 1, 0, 0 });
}

static void test_colours_may_be_bytes(void **state)
{
    const sphere_list spheres = read_text(*state, "x,y,z,r,r,g,b,a\n0,0,0,2,255,51,0,0.5\n");
    expect_sphere(spheres.items, (double[]){ 0, 0, 0, 2, 1, 0.2, 0, 0.5 });
}

static void test_an_unknown_column_gets_a_warning(void **state)
{
    const sphere_list spheres = read_text(*state, "x,y,z,radius,opacty\n1,2,3,4,0.5\n");
    expect_message(*state, DIAG_WARNING, "balls.csv", 1, "did you mean 'opacity'");
    expect_sphere(spheres.items, (double[]){ 1, 2, 3, 4, 0.1, 0.2, 0.3, 0.9 });
}

static void test_faults_are_reported_at_their_line(void **state)
{
    static const struct {
        const char *text, *message;
        int line;
    } faults[] = {
        { "1,2,3,4\n\n1,2,three,4\n", "z is 'three', which is not a number", 3 },
        { "1,two,3,4\n1,2,3,4\n", "y is 'two'", 1 },
        { "1,2,3\n1,2,3,4\n", "has 3 values", 1 },
        { "1,2,3,4\n1,2,3,4,1,1\n", "has 6 values", 2 },
        { "1,2,3,4\n1,2,nan,4\n", "not a number", 2 },
        { "1,2,3,4\n1,2,1e30,4\n", "too large", 2 },
        { "1,2,3,4\n1,,3,4\n", "has no y", 2 },
        { "1,2,3,4\n#DIV/0!,2,3,4\n", "x is '#DIV/0!'", 2 },
        { "#N/A;2;3;4\n1;2;3;4\n", "x is '#N/A'", 1 },
        { "1,2,3,-4\n", "must not be negative", 1 },
        { "1,2,3,4,1,1,1,50\n", "opacity is '50'", 1 },
        { "1,2,3,4,0.5,0,0\n1,2,3,4,200,0,0\n", "a colour is above 1", 2 },
        { "Title\nx,y,z,size\n1,2,3,4\n", "no column 'radius'", 2 },
        { "x,y,z,radius\n1,5,2,3,4\n", "the header has 4", 2 },
        { "1,5;2;3;4\n1.234;2;3;4\n", "another decimal mark", 2 },
        { "\"1,234\",2,3,4\n", "in two ways", 1 },
        { "x,y,z,radius\n", "no row", 1 },
        { "", "no row", 1 },
    };
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        sphere_list spheres;
        assert_false(read_bytes(*state, faults[i].text, strlen(faults[i].text), &spheres));
        expect_message(*state, DIAG_ERROR, "balls.csv", faults[i].line, faults[i].message);
        sandbox_forget_messages(*state);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(test_every_spelling_gives_the_same_spheres),
        SANDBOX_TEST(test_utf16_is_read),
        SANDBOX_TEST(test_colour_and_opacity_are_each_optional),
        SANDBOX_TEST(test_colours_may_be_bytes),
        SANDBOX_TEST(test_an_unknown_column_gets_a_warning),
        SANDBOX_TEST(test_faults_are_reported_at_their_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
