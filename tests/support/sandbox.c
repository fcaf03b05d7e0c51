#include "support/sandbox.h"

#include "base/file.h"
#include "base/path.h"
#include "base/resource.h"
#include "base/workers.h"
#include "props/xml.h"

#include <ftw.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>

int sandbox_setup(void **state)
{
    arena *memory = arena_create();
    sandbox *box = ARENA_NEW(memory, sandbox);
    box->memory = memory;
    box->folder = mkdtemp(arena_string(memory, "/tmp/chiaro-test-XXXXXX"));
    box->roots.shipped = path_canonical(memory, ".");
    box->messages = diag_list_create(memory);
    box->load = (loader){ .memory = memory,
                          .diags = &box->messages->sink,
                          .watch = watch_create(memory),
                          .roots = &box->roots,
                          .workers = workers_create(memory) };
    box->load.resources = resource_cache_create(&box->load);
    *state = box;
    return !box->folder;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

int sandbox_teardown(void **state)
{
    const sandbox *box = *state;
    char folder[64];
    snprintf(folder, sizeof folder, "%s", box->folder);
    arena *memory = box->memory;
    arena_destroy(&memory);
    return nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

const char *sandbox_path(sandbox *box, const char *name)
{
    return arena_printf(box->memory, "%s/%s", box->folder, name);
}

const char *sandbox_write_bytes(sandbox *box, const char *name, const void *bytes, size_t size)
{
    const char *path = sandbox_path(box, name);
    for (const char *slash = path + strlen(box->folder); (slash = strchr(slash + 1, '/'));)
        mkdir(arena_substring(box->memory, path, (size_t)(slash - path)), 0700);
    assert_true(file_write(box->load.diags, path, bytes, size));
    return path;
}

const char *sandbox_write(sandbox *box, const char *name, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vprintf(box->memory, format, arguments);
    va_end(arguments);
    return sandbox_write_bytes(box, name, text, strlen(text));
}

const char *sandbox_write_xml(sandbox *box, const char *name, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vprintf(box->memory, format, arguments);
    va_end(arguments);
    return sandbox_write(box, name, "<PropertyList>%s</PropertyList>\n", text);
}

static void print_messages(const sandbox *box)
{
    ARRAY_EACH(message, &box->messages->messages)
        print_error("  %s\n", diag_format(box->memory, message));
}

prop *sandbox_read_xml(sandbox *box, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_printf(box->memory, "<PropertyList>%s</PropertyList>",
                                    arena_vprintf(box->memory, format, arguments));
    va_end(arguments);
    prop *root = prop_read_text(&box->load, sandbox_path(box, "text.xml"), text, strlen(text));
    if (!root)
        print_messages(box);
    assert_non_null(root);
    return root;
}

static void pause_before_poll(int polls_so_far)
{
    if (polls_so_far > 2000)
        fail_msg("%s", "the change was never noticed");
    nanosleep(&(struct timespec){ .tv_nsec = 5000000 }, NULL);
}

void sandbox_await_change(file_watch *watch)
{
    for (int polls = 0; !watch_changed(watch); polls++)
        pause_before_poll(polls);
}

void sandbox_reload(sandbox *box)
{
    for (int polls = 0; !resource_cache_reload(box->load.resources); polls++)
        pause_before_poll(polls);
}

void expect_message(const sandbox *box, diag_severity severity, const char *file, int line,
                    const char *words)
{
    ARRAY_EACH(message, &box->messages->messages) {
        const bool in_place = !file || (message->at.file && message->at.line == line &&
                                        text_ends_with_nocase(message->at.file, file));
        if (in_place && message->severity == severity && strstr(message->text, words))
            return;
    }
    print_messages(box);
    fail_msg("expected %s",
             diag_format(box->memory, &(diagnostic){ severity, { file, line }, words }));
}

void expect_quiet(const sandbox *box)
{
    ARRAY_EACH(message, &box->messages->messages) {
        if (message->severity != DIAG_NOTE) {
            print_messages(box);
            fail_msg("%s", "expected no warning or error");
        }
    }
}

void sandbox_forget_messages(sandbox *box)
{
    box->messages->messages.count = 0;
    box->messages->sink.error_count = 0;
}

void check_near(double actual, double expected, double tolerance, const char *what,
                const char *file, int line)
{
    if (fabs(actual - expected) <= tolerance)
        return;
    print_error("%s is %.9g, not %.9g within %g\n", what, actual, expected, tolerance);
    _fail(file, line);
}
