#include "base/map.h"
#include "base/workers.h"
#include "support/sandbox.h"

typedef struct log_entry {
    text_builder *log;
    const char *text;
} log_entry;

static void write_log(void *user)
{
    const log_entry *entry = user;
    text_append(entry->log, entry->text);
}

static void allocations_are_zeroed_and_aligned(void **state)
{
    const sandbox *box = *state;
    for (size_t size = 1; size < 200000; size = 3 * size + 1) {
        unsigned char *bytes = arena_alloc(box->memory, size, 1);
        assert_int_equal((uintptr_t)bytes % 16, 0);
        for (size_t i = 0; i < size; i++)
            assert_int_equal(bytes[i], 0);
        memset(bytes, 0xff, size);
    }
}

static void cleanups_run_newest_first_through_children(void **state)
{
    text_builder log = { .memory = ((sandbox *)*state)->memory };
    log_entry first = { &log, "1" }, in_child = { &log, "2" }, last = { &log, "3" };
    arena *memory = arena_create();
    arena_defer(memory, write_log, &first);
    arena_defer(arena_create_child(memory), write_log, &in_child);
    arena_defer(memory, write_log, &last);
    arena_destroy(&memory);
    assert_null(memory);
    arena_destroy(&memory);
    assert_string_equal(text_of(&log), "321");
}

static void an_array_keeps_its_items_as_it_grows(void **state)
{
    const sandbox *box = *state;
    const size_t count = 50000;
    ARRAY(size_t) squares = { 0 };
    for (size_t i = 0; i < count; i++)
        ARRAY_PUSH(box->memory, &squares, i * i);
    size_t sum = 0;
    ARRAY_EACH(square, &squares)
        sum += *square;
    assert_int_equal(sum, (count - 1) * count * (2 * count - 1) / 6);
}

static void a_map_finds_each_key_and_no_other(void **state)
{
    const sandbox *box = *state;
    int values[1000];
    map table = { 0 };
    assert_null(map_get(&table, "0"));
    for (size_t i = 0; i < COUNT_OF(values); i++)
        *map_slot(box->memory, &table, arena_printf(box->memory, "%zu", i)) = &values[i];
    for (size_t i = 0; i < COUNT_OF(values); i++)
        assert_ptr_equal(map_get(&table, arena_printf(box->memory, "%zu", i)), &values[i]);
    assert_int_equal(table.count, COUNT_OF(values));
    assert_null(map_get(&table, "1000"));
    assert_null(map_get_bytes(&table, "1\0", 2));
}

static void increment(void *user)
{
    ++*(int *)user;
}

static void each_job_runs_once_with_or_without_a_pool(void **state)
{
    const sandbox *box = *state;
    enum { COUNT = 100 };
    int runs[COUNT] = { 0 };
    job jobs[COUNT];
    for (int i = 0; i < COUNT; i++) {
        jobs[i] = (job){ .run = increment, .user = &runs[i] };
        job_start(i % 10 ? box->load.workers : NULL, &jobs[i]);
    }
    for (int i = COUNT - 1; i >= 0; i--) {
        job_wait(&jobs[i]);
        assert_int_equal(runs[i], 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(allocations_are_zeroed_and_aligned),
        SANDBOX_TEST(cleanups_run_newest_first_through_children),
        SANDBOX_TEST(an_array_keeps_its_items_as_it_grows),
        SANDBOX_TEST(a_map_finds_each_key_and_no_other),
        SANDBOX_TEST(each_job_runs_once_with_or_without_a_pool),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
