#include "base/sort.h"
#include "support/sandbox.h"

static void keys_are_sorted_and_ties_keep_their_order(void **state)
{
    (void)state;
    enum { COUNT = 101 };
    sort_key keys[COUNT], scratch[COUNT];
    for (uint32_t i = 0; i < COUNT; i++)
        keys[i] = (sort_key){ (int32_t)(i * 7 % 3) - 1, (float)(i * 13 % 5), i };
    sort_keys(keys, scratch, COUNT);
    double previous = -1e9;
    for (int i = 0; i < COUNT; i++) {
        const double rank = 1e6 * keys[i].group + 1e3 * keys[i].value + keys[i].index;
        assert_true(rank > previous);
        previous = rank;
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(keys_are_sorted_and_ties_keep_their_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
