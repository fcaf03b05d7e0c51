#include "base/file.h"
#include "base/find.h"
#include "base/resource.h"
#include "support/sandbox.h"

#include <sys/stat.h>

static void what_cannot_be_read_or_written_says_why(void **state)
{
    sandbox *box = *state;
    assert_null(file_read(&box->load, sandbox_path(box, "gone"), (src_loc){ "a.xml", 3 }).data);
    expect_message(box, DIAG_ERROR, "a.xml", 3, "No such file");
    assert_null(file_read(&box->load, box->folder, (src_loc){ 0 }).data);
    expect_message(box, DIAG_ERROR, NULL, 0, "it is a folder");
    assert_int_equal(mkfifo(sandbox_path(box, "pipe"), 0600), 0);
    assert_null(file_read(&box->load, sandbox_path(box, "pipe"), (src_loc){ 0 }).data);
    expect_message(box, DIAG_ERROR, "pipe", 0, "not a regular file");
    assert_false(file_write(box->load.diags, sandbox_path(box, "gone/a.png"), "x", 1));
    expect_message(box, DIAG_ERROR, "a.png", 0, "cannot write");
}

static void files_are_found_in_the_order_of_the_places(void **state)
{
    sandbox *box = *state;
    box->roots = (data_roots){ .pipeline = sandbox_path(box, "pipeline"),
                               .shipped = sandbox_path(box, "shipped") };
    ARRAY_PUSH(box->memory, &box->roots.added, sandbox_path(box, "added"));
    ARRAY_PUSH(box->memory, &box->roots.added, sandbox_path(box, "own"));
    const char *model = sandbox_write(box, "own/Models/m.xml", "-");
    static const char *const last_to_first[] = { "shipped", "added", "pipeline", "own",
                                                 "own/Models" };
    for (size_t i = 0; i < COUNT_OF(last_to_first); i++) {
        const char *name = arena_printf(box->memory, "%s/effects/a.eff", last_to_first[i]);
        const char *written = sandbox_write(box, name, "-");
        assert_string_equal(find_file(&box->load, "Effects\\A.eff", model, 0), written);
    }
    const char *exact = sandbox_write(box, "own/Models/Effects/A.eff", "-");
    assert_string_equal(find_file(&box->load, "Effects/A.eff", model, 0), exact);
    assert_null(find_file(&box->load, "Effects/aa.eff", model, 0));
    assert_non_null(strstr(find_hint(&box->load, "Effects/aa.eff", model), "did you mean"));
}

static void an_aircraft_finds_its_files_wherever_it_is(void **state)
{
    sandbox *box = *state;
    sandbox_write(box, "hangar/cub/cub-set.xml", "-");
    const char *model = sandbox_write(box, "hangar/cub/Models/cub.xml", "-");
    const char *texture = sandbox_write(box, "hangar/cub/Textures/wing.png", "-");
    assert_string_equal(find_file(&box->load, "Aircraft/cub/Textures/wing.png", model, 0), texture);
}

static void *keep_path(arena *memory, const void *path)
{
    return arena_string(memory, path);
}

static void *read_note(const loader *load, const resource *self)
{
    char *text = file_read(load, self->request, (src_loc){ 0 }).data;
    if (!text || !text_equal(text, "broken"))
        return text;
    diag_error(load->diags, ((src_loc){ self->request, 1 }), "it is broken");
    return NULL;
}

static const resource_type note = { "note", keep_path, read_note };

static void a_resource_is_shared_and_goes_with_its_last_user(void **state)
{
    sandbox *box = *state;
    const char *path = sandbox_write(box, "note", "one");
    loader user = box->load;
    user.memory = arena_create();
    assert_ptr_equal(resource_acquire(&user, &note, path, path),
                     resource_acquire(&user, &note, path, path));
    assert_int_equal(resource_cache_builds(user.resources, "note"), 1);
    arena_destroy(&user.memory);
    assert_string_equal(resource_acquire(&box->load, &note, path, path)->body, "one");
    assert_int_equal(resource_cache_builds(user.resources, "note"), 2);
}

static void a_broken_save_keeps_the_old_body_until_it_is_mended(void **state)
{
    sandbox *box = *state;
    const char *path = sandbox_path(box, "note");
    const resource *held = resource_acquire(&box->load, &note, path, path);
    assert_null(held->body);
    sandbox_write(box, "note", "one");
    sandbox_reload(box);
    assert_string_equal(held->body, "one");

    const unsigned generation = held->generation;
    sandbox_write(box, "note", "broken");
    sandbox_reload(box);
    assert_string_equal(held->body, "one");
    assert_int_equal(held->generation, generation);
    sandbox_forget_messages(box);
    resource_cache_errors(box->load.resources, box->load.diags);
    expect_message(box, DIAG_ERROR, "note", 1, "it is broken");

    sandbox_write(box, "note", "mended");
    sandbox_reload(box);
    assert_string_equal(held->body, "mended");
    sandbox_forget_messages(box);
    resource_cache_errors(box->load.resources, box->load.diags);
    expect_quiet(box);
    assert_int_equal(resource_cache_reload(box->load.resources), 0);
}

static void a_missed_file_is_noticed_in_a_new_folder_in_any_case(void **state)
{
    sandbox *box = *state;
    assert_null(find_in_folder(&box->load, box->folder, "Textures/Wing.png", 0));
    assert_false(watch_changed(box->load.watch));
    sandbox_write(box, "textures/wing.PNG", "-");
    sandbox_await_change(box->load.watch);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(what_cannot_be_read_or_written_says_why),
        SANDBOX_TEST(files_are_found_in_the_order_of_the_places),
        SANDBOX_TEST(an_aircraft_finds_its_files_wherever_it_is),
        SANDBOX_TEST(a_resource_is_shared_and_goes_with_its_last_user),
        SANDBOX_TEST(a_broken_save_keeps_the_old_body_until_it_is_mended),
        SANDBOX_TEST(a_missed_file_is_noticed_in_a_new_folder_in_any_case),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
