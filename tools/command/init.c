#include "command/report.h"
#include "command/verbs.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char *const shipped_entries[] = { "pipelines", "effects", "shaders",
                                               "scripts",   "models",  "presets",
                                               "configs",   "schemas", "defaults.xml" };

typedef struct copy_job {
    struct stat destination; /* the folder that the user named */
    size_t copied, kept;
} copy_job;

static bool make_folder(const char *path)
{
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
        return true;
    return mkdir(path, 0777) == 0 || report_file_error(path, "make the folder");
}

static bool make_folder_and_parents(const char *path)
{
    bool made = true;
    for (const char *slash = path; made && (slash = strchr(slash + 1, '/'));) {
        char *parent = format_text("%.*s", (int)(slash - path), path);
        made = make_folder(parent);
        free(parent);
    }
    return made && make_folder(path);
}

static bool copy_stream(FILE *source, FILE *copy)
{
    char block[1 << 16];
    for (size_t size; (size = fread(block, 1, sizeof block, source)) > 0;)
        if (fwrite(block, 1, size, copy) != size)
            return false;
    return !ferror(source);
}

static bool write_new_file(copy_job *job, FILE *source, const char *to)
{
    FILE *copy = fopen(to, "wbx");
    if (!copy && errno == EEXIST) {
        job->kept++;
        return true;
    }
    if (!copy)
        return report_file_error(to, "write the file");
    const bool written = copy_stream(source, copy);
    if (fclose(copy) == 0 && written) {
        job->copied++;
        return true;
    }
    report_file_error(to, "write the file");
    remove(to); /* or the next run would take the stump for the user's own */
    return false;
}

static bool copy_file(copy_job *job, const char *from, const char *to)
{
    FILE *source = fopen(from, "rb");
    if (!source)
        return report_file_error(from, "read the file");
    const bool copied = write_new_file(job, source, to);
    fclose(source);
    return copied;
}

static bool copy_entry(copy_job *job, const char *from_folder, const char *to_folder,
                       const char *name);

static bool copy_folder(copy_job *job, const char *from, const char *to)
{
    DIR *folder = opendir(from);
    if (!folder)
        return report_file_error(from, "read the folder");
    bool copied = make_folder(to);
    for (const struct dirent *entry; copied && (entry = readdir(folder));)
        if (entry->d_name[0] != '.')
            copied = copy_entry(job, from, to, entry->d_name);
    closedir(folder);
    return copied;
}

static bool copy_entry(copy_job *job, const char *from_folder, const char *to_folder,
                       const char *name)
{
    char *from = format_text("%s/%s", from_folder, name);
    char *to = format_text("%s/%s", to_folder, name);
    struct stat status;
    bool copied = true;
    /* The destination may lie inside the shipped data, and must not be copied into itself. */
    if (stat(from, &status) == 0 &&
        (status.st_dev != job->destination.st_dev || status.st_ino != job->destination.st_ino))
        copied = S_ISDIR(status.st_mode) ? copy_folder(job, from, to) : copy_file(job, from, to);
    free(to);
    free(from);
    return copied;
}

static void print_outcome(const copy_job *job, const char *folder)
{
    printf("Copied %zu files to %s", job->copied, folder);
    if (job->kept)
        printf(", and kept %zu that were there", job->kept);
    const char *quote = strpbrk(folder, " \t()&;") ? "\"" : "";
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    printf(".\nRun the copy, and edit it while it runs:\n\n"
           "    chiaro --pipeline %s%s%spipelines/default.xml%s\n",
           quote, folder, slash, quote);
}

bool run_init(const char *folder)
{
    char *shipped = chiaro_shipped_data();
    if (!shipped)
        return report_error("cannot find the shipped data; set CHIARO_DATA to its folder");
    copy_job job = { 0 };
    bool copied = make_folder_and_parents(folder) && stat(folder, &job.destination) == 0;
    for (size_t i = 0; copied && i < sizeof shipped_entries / sizeof *shipped_entries; i++)
        copied = copy_entry(&job, shipped, folder, shipped_entries[i]);
    free(shipped);
    if (copied)
        print_outcome(&job, folder);
    return copied;
}
