/* Lua's pattern matcher backtracks, and no hook can interrupt it. So a search is first rehearsed
 * here, counting steps, and is handed to Lua only if the script can afford it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct pattern_search {
    const char *subject, *pattern; /* each is followed by a zero byte */
    size_t subject_size, pattern_size;
    size_t start; /* an offset in the subject */
    size_t most_matches;
    bool caret_anchors; /* not so for gmatch */
} pattern_search;

typedef struct pattern_cost {
    size_t steps, matches;
} pattern_cost;

/* Gives up soon after `step_limit` steps. Stops where Lua would find the pattern malformed. */
pattern_cost pattern_rehearse(const pattern_search *search, size_t step_limit);
