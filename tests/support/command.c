#include "support/command.h"

#include "base/file.h"
#include "base/path.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { POLL_MS = 20, MOST_POLLS = 120 * 1000 / POLL_MS, POLLS_TO_STOP = 5 * 1000 / POLL_MS };

void pause_before_poll(int polls, const char *awaited)
{
    if (polls == MOST_POLLS)
        fail_msg("waited in vain until %s", awaited);
    nanosleep(&(struct timespec){ .tv_nsec = POLL_MS * 1000000L }, NULL);
}

bool process_is_running(process *self)
{
    if (self->id && waitpid(self->id, &self->status, WNOHANG) != 0)
        self->id = 0;
    return self->id != 0;
}

static void stop(void *user)
{
    process *self = user;
    for (int polls = 0; process_is_running(self); polls++) {
        kill(self->id, polls < POLLS_TO_STOP ? SIGTERM : SIGKILL);
        pause_before_poll(polls, "a process has stopped");
    }
}

static int create_log(sandbox *box, const char **path)
{
    char *pattern = arena_string(box->memory, sandbox_path(box, ".log-XXXXXX"));
    const int file = mkstemp(pattern);
    assert_true(file >= 0);
    *path = pattern;
    return file;
}

process *process_start(sandbox *box, const char *const *words)
{
    process *self = ARENA_NEW(box->memory, process);
    self->box = box;
    const int output = create_log(box, &self->output_path);
    const int errors = create_log(box, &self->errors_path);
    setenv("CHIARO_DATA", box->roots.shipped, true);
    self->id = fork();
    assert_true(self->id >= 0);
    if (self->id == 0) {
        if (dup2(output, STDOUT_FILENO) >= 0 && dup2(errors, STDERR_FILENO) >= 0 &&
            chdir(box->folder) == 0)
            execvp(words[0], (char *const *)words);
        perror(words[0]);
        _exit(127);
    }
    close(output);
    close(errors);
    arena_defer(box->memory, stop, self);
    return self;
}

outcome process_finish(process *self)
{
    WAIT_UNTIL(!process_is_running(self));
    const outcome result = { WEXITSTATUS(self->status), text_in_file(self->box, self->output_path),
                             text_in_file(self->box, self->errors_path) };
    if (!WIFEXITED(self->status) || strstr(result.errors, "Sanitizer")) {
        fputs(result.errors, stderr);
        fail_msg("the program crashed or leaked, with status %#x", self->status);
    }
    return result;
}

const char *chiaro_program(sandbox *box)
{
    const char *given = getenv("CHIARO");
    return path_canonical(box->memory, given ? given : "build/chiaro");
}

void expect_text(const char *text, const char *words)
{
    if (!strstr(text, words))
        fail_msg("expected '%s' in:\n%s", words, text);
}

const char *expect_exit(outcome result, int code, const char *words)
{
    if (result.code != code)
        fail_msg("exit code %d, not %d, after:\n%s", result.code, code, result.errors);
    if (words)
        expect_text(result.errors, words);
    else if (strstr(result.errors, "warning: ") || strstr(result.errors, "error: "))
        fail_msg("expected no warning or error, but got:\n%s", result.errors);
    return result.output;
}

const char *text_in_file(sandbox *box, const char *path)
{
    return path_is_file(path) ? file_read(&box->load, path, (src_loc){ 0 }).data : "";
}

image picture_in_file(sandbox *box, const char *name)
{
    image picture = { 0 };
    assert_true(image_read(&box->load, sandbox_path(box, name), (src_loc){ 0 }, &picture));
    return picture;
}

float value_in_file(sandbox *box, const char *name, int x, int y)
{
    const file_bytes file = file_read(&box->load, sandbox_path(box, name), (src_loc){ 0 });
    assert_non_null(file.data);
    assert_memory_equal(file.data, "Pf\n", 3);
    char *end;
    const long width = strtol(file.data + 3, &end, 10), height = strtol(end, NULL, 10);
    assert_true(x < width && y < height);
    float value;
    const size_t from_end = (size_t)((height - y) * width - x) * sizeof value;
    memcpy(&value, file.data + file.size - from_end, sizeof value);
    return value;
}

double number_in_json(sandbox *box, const char *name, const char *filter)
{
    const char *answer =
        expect_exit(process_finish(process_start(box, WORDS("jq", filter, name))), 0, NULL);
    double number;
    if (text_scan_number(answer, &number) != answer)
        return number;
    if (!text_equal(answer, "true\n") && !text_equal(answer, "false\n"))
        fail_msg("%s is %s", filter, answer);
    return text_equal(answer, "true\n");
}
