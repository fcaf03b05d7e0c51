#include "base/sort.h"

#include <stdbool.h>
#include <string.h>

static bool precedes(const sort_key *a, const sort_key *b)
{
    return a->group != b->group ? a->group < b->group : a->value < b->value;
}

void sort_keys(sort_key *keys, sort_key *scratch, size_t count)
{
    if (count < 2)
        return;
    const size_t half = count / 2;
    sort_keys(keys, scratch, half);
    sort_keys(keys + half, scratch, count - half);
    if (!precedes(&keys[half], &keys[half - 1]))
        return;

    memcpy(scratch, keys, half * sizeof *keys);
    for (size_t left = 0, right = half, out = 0; left < half; out++) {
        const bool takes_right = right < count && precedes(&keys[right], &scratch[left]);
        keys[out] = takes_right ? keys[right++] : scratch[left++];
    }
}
