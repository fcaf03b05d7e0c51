/* The fixture of most tests: a temporary folder, a loader, and the messages that it was sent. */
#pragma once

#include "base/loader.h"
#include "base/text.h"

#include <setjmp.h>
#include <stdint.h>

#include <cmocka.h>

typedef struct sandbox {
    arena *memory;
    const char *folder;
    data_roots roots; /* `shipped` is the checkout, where tests run */
    diag_list *messages;
    loader load;
} sandbox;

int sandbox_setup(void **state);
int sandbox_teardown(void **state);
#define SANDBOX_TEST(test) cmocka_unit_test_setup_teardown(test, sandbox_setup, sandbox_teardown)

const char *sandbox_path(sandbox *box, const char *name);

/* These make the folders on the way, and return the file's path. */
PRINTF_LIKE(3, 4)
const char *sandbox_write(sandbox *box, const char *name, const char *format, ...);
const char *sandbox_write_bytes(sandbox *box, const char *name, const void *bytes, size_t size);

/* Wraps the text in <PropertyList> without adding a line. */
PRINTF_LIKE(3, 4)
const char *sandbox_write_xml(sandbox *box, const char *name, const char *format, ...);

/* The tree of those elements, as if from a file "text.xml". Fails if they do not read. */
PRINTF_LIKE(2, 3) struct prop *sandbox_read_xml(sandbox *box, const char *format, ...);

/* These wait for a file's change to be noticed, and fail if it never is. */
void sandbox_await_change(file_watch *watch);
void sandbox_reload(sandbox *box);

/* Fails unless a message of that severity holds `words` and points at that line of a file whose
 * path ends in `file`. A NULL file matches any place. */
void expect_message(const sandbox *box, diag_severity severity, const char *file, int line,
                    const char *words);

/* Fails if there was a warning or an error. */
void expect_quiet(const sandbox *box);

void sandbox_forget_messages(sandbox *box);

#define assert_near(actual, expected, tolerance) \
    check_near(actual, expected, tolerance, #actual, __FILE__, __LINE__)
void check_near(double actual, double expected, double tolerance, const char *what,
                const char *file, int line);
