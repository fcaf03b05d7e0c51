/* A stable sort that, unlike qsort(), allocates nothing. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Sorted by `group`, then by `value`. `index` says what it stands for. */
typedef struct sort_key {
    int32_t group;
    float value;
    uint32_t index;
} sort_key;

/* `scratch` has room for `count` keys. */
void sort_keys(sort_key *keys, sort_key *scratch, size_t count);
