/* Does what docs/tutorial.md says, with the files and commands on the page itself. */
#include "base/file.h"
#include "support/command.h"

#include <math.h>

enum { WORD_LIMIT = 24 };

typedef struct reader {
    sandbox *box;
    const char *rest;               /* of the page */
    const char *window[WORD_LIMIT]; /* the command that would have a window open */
    size_t window_length;
} reader;

/* What the nth pair of backquotes holds, counting back from the end of the text. */
static const char *quoted_from_end(arena *memory, const char *text, int nth)
{
    char *copy = arena_string(memory, text);
    for (int i = 0; i < 2 * nth + 1; i++)
        *strrchr(copy, '`') = '\0';
    return strrchr(copy, '`') + 1;
}

/* "Save this as `FILE`:", "In `FILE`, add this above the first `<TAG>`:", or "... above the `<TAG>`
 * named `NAME`:". */
static void apply_listing(sandbox *box, const char *paragraph, const char *listing)
{
    arena *memory = box->memory;
    const char *last = quoted_from_end(memory, paragraph, 0);
    if (!strstr(paragraph, "add this above")) {
        sandbox_write(box, last, "%s", listing);
        return;
    }
    const bool is_named = *last != '<';
    const char *tag = quoted_from_end(memory, paragraph, is_named);
    const char *file = quoted_from_end(memory, paragraph, is_named + 1);
    const char *text = text_in_file(box, sandbox_path(box, file));
    const char *place = strstr(text, is_named ? arena_printf(memory, "<name>%s<", last) : tag);
    assert_non_null(place);
    while (!text_starts_with(place, tag))
        place--;
    sandbox_write(box, file, "%.*s%s%s", (int)(place - text), text, listing, place);
}

static void run_command(reader *page, char *line)
{
    const char *words[WORD_LIMIT] = { chiaro_program(page->box) };
    size_t count = 1;
    char *rest = NULL;
    strtok_r(line, " ", &rest);
    while (count < WORD_LIMIT - 8 && (words[count] = strtok_r(NULL, " ", &rest)))
        count++;
    if (count > 1 && strpbrk(words[1], "-/")) {
        memcpy((void *)(page->window + 2), (const void *)(words + 1), (count - 1) * sizeof *words);
        page->window_length = count + 1;
        return;
    }
    if (count > 1 && text_equal(words[1], "render"))
        words[count] = "--size=160x90";
    expect_exit(process_finish(process_start(page->box, words)), 0, NULL);
}

/* Follows the page up to a heading. */
static void read_until(reader *page, const char *heading)
{
    arena *memory = page->box->memory;
    const char *paragraph = "";
    while (*page->rest && !text_starts_with(page->rest, heading)) {
        const bool is_listing = text_starts_with(page->rest, "```");
        const char *start = is_listing ? strchr(page->rest, '\n') + 1 : page->rest;
        const char *end = strstr(start, is_listing ? "```" : "\n\n");
        end = end ? end : start + strlen(start);
        char *text = arena_substring(memory, start, (size_t)(end - start)), *rest = NULL;
        if (is_listing)
            apply_listing(page->box, paragraph, text);
        else if (text_starts_with(text, "    chiaro "))
            for (char *line = text; (line = strtok_r(line, "\n", &rest)); line = NULL)
                run_command(page, line);
        paragraph = text;
        end += strspn(end, "`");
        page->rest = end + strspn(end, "\n");
    }
}

/* The pixel that the window would show from above a point of the ground. */
static const uint8_t *look_down_at(reader *page, double x, double y)
{
    sandbox *box = page->box;
    const char **words = page->window;
    words[0] = chiaro_program(box);
    words[1] = "render";
    const char *const more[] = { arena_printf(box->memory, "--eye=%g,%g,1.5", x, y - 0.01),
                                 arena_printf(box->memory, "--look-at=%g,%g,0", x, y),
                                 "--size=1x1",
                                 "--output=seen.png",
                                 "--buffer=eye-depth=depth.pfm",
                                 NULL };
    memcpy((void *)(words + page->window_length), (const void *)more, sizeof more);
    expect_exit(process_finish(process_start(box, words)), 0, NULL);
    return picture_in_file(box, "seen.png").pixels;
}

static void the_tutorial_works_as_written(void **state)
{
    sandbox *box = *state;
    reader page = { box,
                    .rest = file_read_text(&box->load, "docs/tutorial.md", (src_loc){ 0 }).data };
    read_until(&page, "## 1.");
    const uint8_t *clear = look_down_at(&page, 1.4, -10);

    read_until(&page, "## 2.");
    const double distance = value_in_file(box, "depth.pfm", 0, 0), rise = (1.5 - distance) / 2;
    const double mist = 1 - exp(-0.05 * (1 - rise * rise * (3 - 2 * rise)) * distance);
    assert_near(look_down_at(&page, 1.4, -10)[2], clear[2] * (1 - mist) + 0.8 * 255 * mist, 2);

    read_until(&page, "## 3.");
    const uint8_t *pale = look_down_at(&page, -2.5, -2.5), *dark = look_down_at(&page, -2.5, -1.5);
    assert_true(pale[1] > 150 && dark[1] < pale[1] / 2);

    /* At time 0 the light points east. */
    read_until(&page, "## 4.");
    assert_true(look_down_at(&page, 2.5, 0.5)[0] > look_down_at(&page, -2.5, -0.5)[0] + 100);

    read_until(&page, "## 5.");
    assert_int_equal(picture_in_file(box, "square.png").width, 160);
}

int main(void)
{
    const struct CMUnitTest tests[] = { SANDBOX_TEST(the_tutorial_works_as_written) };
    return cmocka_run_group_tests_name("tutorial", tests, NULL, NULL);
}
