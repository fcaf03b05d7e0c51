/* Runs the chiaro command, and other programs, in the sandbox's folder. The command is $CHIARO, or
 * build/chiaro. */
#pragma once

#include "assets/image.h"
#include "support/sandbox.h"

#include <sys/types.h>

typedef struct process {
    sandbox *box;
    pid_t id; /* 0 once it has ended */
    int status;
    const char *output_path, *errors_path;
} process;

typedef struct outcome {
    int code;
    const char *output, *errors;
} outcome;

#define WORDS(...) ((const char *[]){ __VA_ARGS__, NULL })

/* What still runs at teardown is stopped. */
process *process_start(sandbox *box, const char *const *words);
bool process_is_running(process *self);

/* Waits for it. A crash or a sanitizer's report fails the test. */
outcome process_finish(process *self);

const char *chiaro_program(sandbox *box);
#define START_CHIARO(box, ...) process_start(box, WORDS(chiaro_program(box), __VA_ARGS__))
#define RUN_CHIARO(box, ...) process_finish(START_CHIARO(box, __VA_ARGS__))

/* Fails unless it ended with that code and its errors hold `words`. With NULL, it must have
 * reported no warning or error. Returns its output. */
const char *expect_exit(outcome result, int code, const char *words);

void expect_text(const char *text, const char *words);

/* "" if there is no such file. */
const char *text_in_file(sandbox *box, const char *path);

image picture_in_file(sandbox *box, const char *name);

/* A texel of a .pfm file of one channel; y counts from the bottom. */
float value_in_file(sandbox *box, const char *name, int x, int y);

/* What a jq filter makes of a JSON file. True is 1. */
double number_in_json(sandbox *box, const char *name, const char *filter);

/* Polls. The limit is only there to end a test that has failed, so a slow machine passes. */
#define WAIT_UNTIL(condition)                  \
    for (int polls = 0; !(condition); polls++) \
    pause_before_poll(polls, #condition)
void pause_before_poll(int polls, const char *awaited);
