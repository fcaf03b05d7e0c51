/* draw_all DATA: loads and draws each model whose path is on standard input, in one engine.
 *
 * For each it prints one line: "drawn", or "refused" or "undrawn" and then the first error. A model
 * that takes too long ends the process by SIGALRM. */
#include "chiaro.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { SECONDS_PER_MODEL = 120, WIDTH = 32, HEIGHT = 24 };

typedef struct first_error {
    char text[2048];
} first_error;

static void keep_first_error(void *user, const chiaro_message *message)
{
    first_error *error = user;
    if (message->severity == CHIARO_ERROR && !error->text[0])
        snprintf(error->text, sizeof error->text, "%s", message->formatted);
}

static const char *load_and_draw(chiaro *engine, const char *path)
{
    if (!chiaro_load_scene(engine, &path, 1))
        return "refused";
    chiaro_frame_scene(engine);
    const chiaro_frame frame = { .width = WIDTH, .height = HEIGHT, .time = 1, .wait = true };
    return chiaro_render(engine, &frame) ? "drawn" : "undrawn";
}

int main(int argument_count, char **arguments)
{
    if (argument_count != 2) {
        fputs("usage: draw_all DATA < PATHS\n", stderr);
        return 2;
    }
    first_error error = { "" };
    chiaro *engine = chiaro_create(&(chiaro_desc){ .data_roots = (const char *[]){ arguments[1] },
                                                   .data_root_count = 1,
                                                   .on_message = keep_first_error,
                                                   .user = &error });
    if (!engine) {
        fprintf(stderr, "%s\n", error.text);
        return 1;
    }
    chiaro_set_number(engine, "shadows/map-size", 64);

    char *path = NULL;
    size_t capacity = 0;
    while (getline(&path, &capacity, stdin) > 0) {
        path[strcspn(path, "\n")] = '\0';
        error.text[0] = '\0';
        alarm(SECONDS_PER_MODEL);
        const char *outcome = load_and_draw(engine, path);
        printf("%s %s\n", outcome, error.text);
        fflush(stdout);
    }
    free(path);
    chiaro_destroy(engine);
    return 0;
}
