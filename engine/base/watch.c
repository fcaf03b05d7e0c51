#include "base/watch.h"

#include "base/array.h"
#include "base/clock.h"
#include "base/map.h"
#include "base/path.h"
#include "base/text.h"

#include <sys/stat.h>

static const double SETTLE_MS = 25;

typedef struct watched {
    const char *path;
    const char *folder; /* of an absent file: the deepest one on its path that exists */
    uint64_t stamp;     /* of the folder if there is one, else of the file */
} watched;

struct file_watch {
    arena *memory;
    ARRAY(watched) files;
    map known;
    uint64_t change; /* identifies the changed state last seen */
    double change_seen_ms;
};

static uint64_t stamp_of(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return 0;
    const int64_t facts[] = {
        (int64_t)status.st_ino, status.st_size,        status.st_mtim.tv_sec,
        status.st_mtim.tv_nsec, status.st_ctim.tv_sec, status.st_ctim.tv_nsec
    };
    return hash_bytes(facts, sizeof facts);
}

file_watch *watch_create(arena *memory)
{
    file_watch *watch = ARENA_NEW(memory, file_watch);
    watch->memory = memory;
    return watch;
}

/* NULL if the path is already watched. */
static watched *add(file_watch *watch, const char *path)
{
    if (!watch || map_get(&watch->known, path))
        return NULL;
    *map_slot(watch->memory, &watch->known, path) = watch;
    ARRAY_PUSH(watch->memory, &watch->files,
               (watched){ .path = arena_string(watch->memory, path) });
    return ARRAY_LAST(&watch->files);
}

void watch_file(file_watch *watch, const char *path)
{
    watched *file = add(watch, path);
    if (file)
        file->stamp = stamp_of(path);
}

void watch_absence(file_watch *watch, const char *path)
{
    watched *file = add(watch, path);
    if (file)
        file->folder = ""; /* found by the first poll, which most runs never make */
}

void watch_merge(file_watch *watch, const file_watch *other)
{
    ARRAY_EACH(source, &other->files) {
        watched *file = add(watch, source->path);
        if (file && source->folder)
            file->folder = "";
        else if (file)
            file->stamp = source->stamp;
    }
}

static const char *deepest_folder(arena *memory, const char *path)
{
    for (;;) {
        path = path_folder(memory, path);
        const char *found = path_ignoring_case(memory, path);
        if (found)
            return found;
        if (text_equal(path, "."))
            return path;
    }
}

/* The stamp of an absent file that has appeared, else 0. */
static uint64_t appearance(file_watch *watch, watched *file)
{
    if (*file->folder && stamp_of(file->folder) == file->stamp)
        return 0;
    arena *scratch = arena_create();
    const char *folder = deepest_folder(scratch, file->path);
    const uint64_t folder_stamp = stamp_of(folder);
    const char *found = path_ignoring_case(scratch, file->path);
    const uint64_t stamp = found ? stamp_of(found) : 0;
    if (!stamp) {
        if (!text_equal(folder, file->folder))
            file->folder = arena_string(watch->memory, folder);
        file->stamp = folder_stamp;
    }
    arena_destroy(&scratch);
    return stamp;
}

bool watch_differs(file_watch *watch)
{
    uint64_t change = 0;
    ARRAY_EACH(file, &watch->files) {
        const uint64_t difference =
            file->folder ? appearance(watch, file) : stamp_of(file->path) ^ file->stamp;
        if (difference)
            change = 31 * change + difference;
    }
    if (change != watch->change) {
        watch->change = change;
        watch->change_seen_ms = clock_ms();
    }
    return change != 0;
}

bool watch_changed(file_watch *watch)
{
    return watch_differs(watch) && clock_ms() - watch->change_seen_ms >= SETTLE_MS;
}
