/* The host's access to properties, and the page that lists them. */
#include "base/file.h"
#include "base/map.h"
#include "support/studio.h"

/* Adds each path that a pattern with {a,b} stands for. */
static void add_expansions(arena *memory, map *paths, const char *pattern)
{
    const char *open = strchr(pattern, '{'), *close = open ? strchr(open, '}') : NULL;
    if (!close) {
        *map_slot(memory, paths, pattern) = paths;
        return;
    }
    for (const char *item = open + 1; item < close; item += strcspn(item, ",}") + 1)
        add_expansions(memory, paths,
                       arena_printf(memory, "%.*s%.*s%s", (int)(open - pattern), pattern,
                                    (int)strcspn(item, ",}"), item, close + 1));
}

static char *without_indices(char *path)
{
    for (char *open; (open = strchr(path, '[')) && strchr(open, ']');)
        memmove(open, strchr(open, ']') + 1, strlen(strchr(open, ']')));
    return path;
}

/* Whatever is in backquotes, under the path of the last heading that is one. */
static map documented_paths(sandbox *box)
{
    map paths = { 0 };
    const char *heading = "";
    const char *text = file_read_text(&box->load, "docs/properties.md", (src_loc){ 0 }).data;
    for (const char *open; (open = strchr(text, '`'));) {
        const size_t length = strcspn(open + 1, "`");
        const char *quoted = without_indices(arena_substring(box->memory, open + 1, length));
        if (strncmp(open - 2, "# `/", 4) == 0)
            heading = quoted;
        add_expansions(box->memory, &paths,
                       *quoted == '/' ? quoted
                                      : arena_printf(box->memory, "%s/%s", heading, quoted));
        text = open + length + 2;
    }
    return paths;
}

static void every_default_is_described_and_documented(void **state)
{
    studio *lab = *state;
    arena *memory = lab->box->memory;
    studio_open(lab, "minimal");
    map documented = documented_paths(lab->box);
    const chiaro_property *properties = NULL;
    const size_t count = chiaro_properties(lab->engine, &properties);
    assert_true(count > 50);
    for (const chiaro_property *entry = properties; entry < properties + count; entry++) {
        const char *path = without_indices(arena_string(memory, entry->path));
        if (!entry->description || !*map_slot(memory, &documented, path))
            diag_error(lab->box->load.diags, (src_loc){ 0 }, "%s %s", path,
                       entry->description ? "is not in docs/properties.md" : "has no description");
    }
    expect_quiet(lab->box);
}

static void a_short_path_is_under_sim_rendering(void **state)
{
    studio *lab = *state;
    studio_open(lab, "minimal");
    assert_true(chiaro_set_number(lab->engine, "shadows/map-size", 300));
    assert_near(chiaro_get_number(lab->engine, "/sim/rendering/shadows/map-size"), 300, 0);
    assert_true(chiaro_set_string(lab->engine, "mine/label", "fog"));
    assert_string_equal(chiaro_get_string(lab->engine, "/mine/label"), "fog");
    assert_string_equal(chiaro_get_string(lab->engine, "/absent"), "");
    assert_false(chiaro_set_number(lab->engine, "/no good", 1));
    studio_expect(lab, DIAG_ERROR, NULL, 0, "'/no good' is no property path");
}

static void an_assignment_that_nothing_reads_gets_one_warning(void **state)
{
    studio *lab = *state;
    studio_open(lab, "minimal");
    studio_set(lab, "shadows/map-sise=64");
    assert_true(studio_try_render(lab));
    studio_expect(lab, DIAG_WARNING, NULL, 0, "did you mean '/sim/rendering/shadows/map-size'");
    studio_render(lab);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STUDIO_TEST(every_default_is_described_and_documented),
        STUDIO_TEST(a_short_path_is_under_sim_rendering),
        STUDIO_TEST(an_assignment_that_nothing_reads_gets_one_warning),
    };
    return cmocka_run_group_tests_name("properties", tests, NULL, NULL);
}
