/* NOLINTNEXTLINE(bugprone-reserved-identifier): it asks for madvise(). */
#define _DEFAULT_SOURCE

#include "base/arena.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* A large allocation has a block to itself, so that it can grow in place. */
enum { ALIGNMENT = 16, FIRST_CHUNK = 1024, LARGEST_CHUNK = 64 * 1024 };
#ifdef __SANITIZE_ADDRESS__
enum { LARGE = 1 }; /* so that the sanitizer sees the end of every allocation */
#else
enum { LARGE = 16 * 1024 };
#endif

typedef struct block {
    _Alignas(ALIGNMENT) struct block *previous;
    struct block *next;
} block;

typedef struct deferred {
    arena_cleanup *cleanup;
    void *object;
    struct deferred *next;
} deferred;

struct arena {
    block blocks; /* the head of a ring */
    deferred *cleanups;
    char *free_space;
    size_t free_size;
    size_t chunk_size;
};

static void *or_abort(void *allocation)
{
    if (!allocation)
        abort();
    return allocation;
}

/* Otherwise page faults take a quarter of the time that a large model needs to load. */
static block *prefer_huge_pages(block *added, size_t size)
{
    enum { HUGE_PAGE = 2 << 20, PAGE = 4096 };
    const size_t into_page = (uintptr_t)added % PAGE;
    /* All of its pages: a mapping that is split could no longer grow without a copy. */
    if (size >= 2 * (size_t)HUGE_PAGE)
        madvise((char *)added - into_page, into_page + sizeof(block) + size, MADV_HUGEPAGE);
    return added;
}

static void *add_block(arena *memory, size_t size)
{
    block *added = prefer_huge_pages(or_abort(calloc(1, sizeof(block) + size)), size);
    *added = (block){ .previous = &memory->blocks, .next = memory->blocks.next };
    added->next->previous = added;
    memory->blocks.next = added;
    return added + 1;
}

arena *arena_create(void)
{
    arena *memory = or_abort(calloc(1, sizeof *memory));
    memory->blocks = (block){ &memory->blocks, &memory->blocks };
    memory->chunk_size = FIRST_CHUNK;
    return memory;
}

static void destroy_child(void *child)
{
    arena *memory = child;
    arena_destroy(&memory);
}

arena *arena_create_child(arena *parent)
{
    arena *child = arena_create();
    arena_defer(parent, destroy_child, child);
    return child;
}

void arena_destroy(arena **handle)
{
    arena *memory = *handle;
    if (!memory)
        return;
    *handle = NULL;
    for (const deferred *action = memory->cleanups; action; action = action->next)
        action->cleanup(action->object);
    for (block *at = memory->blocks.next, *next; at != &memory->blocks; at = next) {
        next = at->next;
        free(at);
    }
    free(memory);
}

void *arena_alloc(arena *memory, size_t count, size_t size)
{
    if (size && count > SIZE_MAX / 2 / size)
        abort();
    size_t bytes = count * size;
    if (bytes >= LARGE)
        return add_block(memory, bytes);

    bytes = bytes ? (bytes + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1) : ALIGNMENT;
    if (bytes > memory->free_size) {
        memory->free_size = bytes > memory->chunk_size ? bytes : memory->chunk_size;
        memory->free_space = add_block(memory, memory->free_size);
        if (memory->chunk_size < LARGEST_CHUNK)
            memory->chunk_size *= 2;
    }
    void *allocation = memory->free_space;
    memory->free_space += bytes;
    memory->free_size -= bytes;
    return allocation;
}

void *arena_grow(arena *memory, void *old, size_t old_size, size_t new_size)
{
    if (old_size < LARGE) {
        void *moved = arena_alloc(memory, 1, new_size);
        return old_size ? memcpy(moved, old, old_size) : moved;
    }
    block *moved =
        prefer_huge_pages(or_abort(realloc((block *)old - 1, sizeof(block) + new_size)), new_size);
    moved->previous->next = moved;
    moved->next->previous = moved;
    return moved + 1;
}

void *arena_copy(arena *memory, const void *bytes, size_t size)
{
    void *copy = arena_alloc(memory, 1, size);
    return size ? memcpy(copy, bytes, size) : copy;
}

char *arena_string(arena *memory, const char *text)
{
    return arena_substring(memory, text, strlen(text));
}

char *arena_substring(arena *memory, const char *text, size_t length)
{
    char *copy = arena_alloc(memory, 1, length + 1);
    return length ? memcpy(copy, text, length) : copy;
}

char *arena_vprintf(arena *memory, const char *format, va_list arguments)
{
    va_list measured;
    va_copy(measured, arguments);
    const int length = vsnprintf(NULL, 0, format, measured);
    va_end(measured);
    const size_t size = length > 0 ? (size_t)length + 1 : 1;
    char *text = arena_alloc(memory, 1, size);
    vsnprintf(text, size, format, arguments);
    return text;
}

char *arena_printf(arena *memory, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vprintf(memory, format, arguments);
    va_end(arguments);
    return text;
}

void arena_defer(arena *memory, arena_cleanup *cleanup, void *object)
{
    deferred *action = ARENA_NEW(memory, deferred);
    *action = (deferred){ cleanup, object, memory->cleanups };
    memory->cleanups = action;
}
