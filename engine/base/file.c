#include "base/file.h"

#include "base/path.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Returns the reason for a failure, or NULL. */
static const char *read_all(arena *memory, int file, file_bytes *bytes)
{
    struct stat status;
    if (fstat(file, &status) != 0)
        return strerror(errno);
    if (!S_ISREG(status.st_mode))
        return S_ISDIR(status.st_mode) ? "it is a folder" : "it is not a regular file";
    const size_t size = (size_t)status.st_size;
    if (size > FILE_SIZE_LIMIT)
        return "it is larger than the limit of 1 GiB";

    bytes->data = arena_alloc(memory, 1, size + 1);
    while (bytes->size < size) {
        const ssize_t got = read(file, bytes->data + bytes->size, size - bytes->size);
        if (got == 0)
            break;
        if (got < 0 && errno != EINTR)
            return strerror(errno);
        bytes->size += got > 0 ? (size_t)got : 0;
    }
    return NULL;
}

file_bytes file_read(const loader *load, const char *path, src_loc named_at)
{
    watch_file(load->watch, path);
    file_bytes bytes = { 0 };
    const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK); /* a FIFO must not hang */
    const char *reason = file < 0 ? strerror(errno) : read_all(load->memory, file, &bytes);
    if (file >= 0)
        close(file);
    if (!reason)
        return bytes;
    if (named_at.file)
        diag_error(load->diags, named_at, "cannot read '%s': %s", path, reason);
    else
        diag_error(load->diags, ((src_loc){ path, 0 }), "cannot read the file: %s", reason);
    return (file_bytes){ 0 };
}

file_bytes file_read_text(const loader *load, const char *path, src_loc named_at)
{
    const file_bytes raw = file_read(load, path, named_at);
    return raw.data ? text_decode(load->memory, raw) : raw;
}

static bool write_all(const char *path, const char *data, size_t size, bool syncs)
{
    FILE *file = fopen(path, "wb");
    if (!file)
        return false;
    const bool written = fwrite(data, 1, size, file) == size &&
                         (!syncs || (fflush(file) == 0 && fsync(fileno(file)) == 0));
    return fclose(file) == 0 && written;
}

static bool replace(diag_sink *diags, const char *path, const void *data, size_t size, bool syncs)
{
    arena *scratch = arena_create();
    struct stat status;
    /* A device or a pipe is written in place: a rename would replace it. */
    const bool special = stat(path, &status) == 0 && !S_ISREG(status.st_mode);
    const char *target = path_canonical(scratch, path);
    const char *draft = arena_printf(scratch, "%s/.%s.%ld.part", path_folder(scratch, target),
                                     path_name(target), (long)getpid());
    const bool written = special
                             ? write_all(path, data, size, false)
                             : write_all(draft, data, size, syncs) && rename(draft, target) == 0;
    if (!written) {
        diag_error(diags, ((src_loc){ path, 0 }), "cannot write the file: %s", strerror(errno));
        unlink(draft);
    }
    arena_destroy(&scratch);
    return written;
}

bool file_write(diag_sink *diags, const char *path, const void *data, size_t size)
{
    return replace(diags, path, data, size, false);
}

bool file_write_durably(diag_sink *diags, const char *path, const void *data, size_t size)
{
    return replace(diags, path, data, size, true);
}
