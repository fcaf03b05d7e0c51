#include "base/map.h"

#include <string.h>

struct map_entry {
    const void *key;
    size_t size;
    uint64_t hash;
    void *value;
};

uint64_t hash_bytes(const void *bytes, size_t size)
{
    uint64_t hash = 0xcbf29ce484222325U; /* FNV-1a */
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * 0x100000001b3U;
    return hash ^ (hash >> 32);
}

/* The key's entry, or the empty one where it belongs. */
static struct map_entry *probe(const map *table, const void *key, size_t size, uint64_t hash)
{
    for (size_t i = hash;; i++) {
        struct map_entry *entry = &table->entries[i & (table->capacity - 1)];
        if (!entry->key ||
            (entry->hash == hash && entry->size == size && memcmp(entry->key, key, size) == 0))
            return entry;
    }
}

static void grow(arena *memory, map *table)
{
    const map old = *table;
    table->capacity = old.capacity ? 2 * old.capacity : 16;
    table->entries = ARENA_ARRAY(memory, struct map_entry, table->capacity);
    for (size_t i = 0; i < old.capacity; i++) {
        const struct map_entry *entry = &old.entries[i];
        if (entry->key)
            *probe(table, entry->key, entry->size, entry->hash) = *entry;
    }
}

void *map_get_bytes(const map *table, const void *key, size_t size)
{
    return table->count ? probe(table, key, size, hash_bytes(key, size))->value : NULL;
}

void *map_get(const map *table, const char *key)
{
    return map_get_bytes(table, key, strlen(key));
}

void **map_slot_bytes(arena *memory, map *table, const void *key, size_t size)
{
    if (2 * table->count >= table->capacity)
        grow(memory, table);
    const uint64_t hash = hash_bytes(key, size);
    struct map_entry *entry = probe(table, key, size, hash);
    if (!entry->key) {
        *entry = (struct map_entry){ arena_copy(memory, key, size), size, hash, NULL };
        table->count++;
    }
    return &entry->value;
}

void **map_slot(arena *memory, map *table, const char *key)
{
    return map_slot_bytes(memory, table, key, strlen(key));
}
