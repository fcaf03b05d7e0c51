/* A growing array in an arena. Zero is empty; setting `count` to 0 keeps the storage.
 * The macros evaluate `array` more than once, and growing moves the items. */
#pragma once

#include "base/arena.h"

#define ARRAY(type)             \
    struct {                    \
        type *items;            \
        size_t count, capacity; \
    }

#define ARRAY_RESERVE(memory, array, wanted)                                                   \
    ((void)((array)->items = array_reserve(memory, (array)->items, &(array)->capacity, wanted, \
                                           sizeof *(array)->items)))

/* The value is variadic so that it can be a compound literal. */
#define ARRAY_PUSH(memory, array, ...)                    \
    do {                                                  \
        ARRAY_RESERVE(memory, array, (array)->count + 1); \
        (array)->items[(array)->count] = (__VA_ARGS__);   \
        (array)->count++;                                 \
    } while (0)

#define ARRAY_LAST(array) (&(array)->items[(array)->count - 1])

/* Visits each item through the pointer `item`. */
/* NOLINTBEGIN(bugprone-macro-parentheses): `item` is being declared. */
#define ARRAY_EACH(item, array)                              \
    for (__typeof__(*(array)->items) *item = (array)->items; \
         (item) && (item) < (array)->items + (array)->count; (item)++)

/* NOLINTEND(bugprone-macro-parentheses) */

typedef ARRAY(const char *) string_list;

static inline void *array_reserve(arena *memory, void *items, size_t *capacity, size_t wanted,
                                  size_t item_size)
{
    if (items && wanted <= *capacity)
        return items;
    const size_t doubled = *capacity ? 2 * *capacity : 4;
    const size_t old_size = items ? *capacity * item_size : 0;
    *capacity = wanted > doubled ? wanted : doubled;
    return arena_grow(memory, items, old_size, *capacity * item_size);
}
