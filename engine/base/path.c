#include "base/path.h"

#include "base/text.h"

#include <dirent.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

const char *path_name(const char *path)
{
    const char *name = path;
    for (const char *at = path; *at; at++)
        if (*at == '/' || *at == '\\')
            name = at + 1;
    return name;
}

const char *path_folder(arena *memory, const char *path)
{
    const char *slash = strrchr(path, '/');
    if (!slash)
        return ".";
    return slash == path ? "/" : arena_substring(memory, path, (size_t)(slash - path));
}

const char *path_join(arena *memory, const char *folder, const char *name)
{
    name += strspn(name, "/\\");
    while (text_starts_with(name, "./") || text_starts_with(name, ".\\"))
        name += 2;
    if (text_equal(folder, "."))
        folder = "";
    const char *slash = !*folder || text_ends_with_nocase(folder, "/") ? "" : "/";
    char *joined = arena_printf(memory, "%s%s%s", folder, slash, *name || *folder ? name : ".");
    for (char *at = joined + strlen(folder); *at; at++)
        if (*at == '\\')
            *at = '/';
    return joined;
}

const char *path_canonical(arena *memory, const char *path)
{
    char resolved[PATH_MAX];
    return arena_string(memory, realpath(path, resolved) ? resolved : path);
}

bool path_is_under(const char *path, const char *folder)
{
    return text_starts_with(path, folder) && path[strlen(folder)] == '/';
}

bool path_is_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool path_is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

/* Respells the last part of `path`, which starts at `name`, as its folder has it. */
static bool respell(char *path, char *name)
{
    const char first = *name;
    *name = '\0';
    DIR *folder = opendir(name == path ? "." : path);
    *name = first;
    if (!folder)
        return false;
    bool found = false;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        /* Of several spellings the same one wins on every file system. */
        if (text_equal_nocase(entry->d_name, name) && (!found || strcmp(entry->d_name, name) < 0)) {
            memcpy(name, entry->d_name, strlen(name));
            found = true;
        }
    }
    closedir(folder);
    return found;
}

const char *path_ignoring_case(arena *memory, const char *path)
{
    char respelt[PATH_MAX];
    const size_t length = strlen(path);
    if (length >= sizeof respelt)
        return NULL;
    memcpy(respelt, path, length + 1);
    for (char *name = respelt + strspn(respelt, "/"); *name; name += strspn(name, "/")) {
        char *end = name + strcspn(name, "/");
        const char separator = *end;
        *end = '\0';
        if (access(respelt, F_OK) != 0 && !respell(respelt, name))
            return NULL;
        *end = separator;
        name = end;
    }
    return arena_string(memory, respelt);
}
