/* An arena owns memory and clean-up actions, and releases them all at once. */
#pragma once

#include <stdarg.h>
#include <stddef.h>

#define PRINTF_LIKE(format_index, first_argument) \
    __attribute__((format(printf, format_index, first_argument)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

typedef struct arena arena;
typedef void arena_cleanup(void *object);

arena *arena_create(void);

/* An arena that its parent destroys. */
arena *arena_create_child(arena *parent);

/* Runs the clean-ups, newest first, frees the memory and empties the handle, which may be empty. */
void arena_destroy(arena **handle);

/* Zeroed and aligned to 16 bytes. Never NULL: readers bound the sizes that a file declares before
 * they allocate, so a failure means that the machine is out of memory, and it aborts. */
__attribute__((returns_nonnull)) void *arena_alloc(arena *memory, size_t count, size_t size);
#define ARENA_NEW(memory, type) ((type *)arena_alloc(memory, 1, sizeof(type)))
#define ARENA_ARRAY(memory, type, count) ((type *)arena_alloc(memory, count, sizeof(type)))

/* Grows an allocation of `old_size` bytes, which may move. The new part is not zeroed. */
__attribute__((returns_nonnull)) void *arena_grow(arena *memory, void *old, size_t old_size,
                                                  size_t new_size);

void *arena_copy(arena *memory, const void *bytes, size_t size);
char *arena_string(arena *memory, const char *text);
char *arena_substring(arena *memory, const char *text, size_t length);
PRINTF_LIKE(2, 3) char *arena_printf(arena *memory, const char *format, ...);
PRINTF_LIKE(2, 0) char *arena_vprintf(arena *memory, const char *format, va_list arguments);

/* Calls `cleanup(object)` when the arena is destroyed, before its memory goes. */
void arena_defer(arena *memory, arena_cleanup *cleanup, void *object);
