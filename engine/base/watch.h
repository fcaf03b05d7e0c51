/* The files that something was built from, and whether they have changed since.
 *
 * It compares what stat() says, so it sees saves by rename, network folders and files that did not
 * exist, none of which a watch on the file itself would. */
#pragma once

#include "base/arena.h"

#include <stdbool.h>

typedef struct file_watch file_watch;

file_watch *watch_create(arena *memory);

/* Call before reading the file. It need not exist. A NULL watch ignores these. */
void watch_file(file_watch *watch, const char *path);

/* A file that was looked for in vain, in any letter case. */
void watch_absence(file_watch *watch, const char *path);

void watch_merge(file_watch *watch, const file_watch *other);

/* True when a file has changed and has then been left alone for a moment, so that a save in
 * several writes counts as one change. Allocates nothing while the folders are unchanged. */
bool watch_changed(file_watch *watch);

/* The same, with no wait. */
bool watch_differs(file_watch *watch);
