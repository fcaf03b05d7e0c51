/* A hash map from bytes to pointers, in an arena. Zero is empty. */
#pragma once

#include "base/arena.h"

#include <stdint.h>

typedef struct map {
    struct map_entry *entries;
    size_t count, capacity;
} map;

uint64_t hash_bytes(const void *bytes, size_t size);

/* NULL if the key is absent. */
void *map_get(const map *table, const char *key);
void *map_get_bytes(const map *table, const void *key, size_t size);

/* The place of the key's value, which is NULL if the key is new. The key is copied. The place is
 * valid until the next key is added. */
void **map_slot(arena *memory, map *table, const char *key);
void **map_slot_bytes(arena *memory, map *table, const void *key, size_t size);
