#include "chiaro.h"
#include "support/sandbox.h"

#include <pthread.h>

typedef struct host {
    pthread_t thread;
    int reports, errors, warnings;
    double share;
    bool cancels;
} host;

static bool take_progress(void *user, const chiaro_progress *progress)
{
    host *self = user;
    assert_true(pthread_equal(pthread_self(), self->thread));
    assert_true(progress->share >= self->share && progress->share <= 1);
    self->share = progress->share;
    self->reports++;
    return !self->cancels;
}

static void take_message(void *user, const chiaro_message *message)
{
    host *self = user;
    const bool is_on_own_thread = pthread_equal(pthread_self(), self->thread);
    self->errors += is_on_own_thread && message->severity == CHIARO_ERROR;
    self->warnings += is_on_own_thread && message->severity == CHIARO_WARNING;
}

static chiaro *open_engine(host *self)
{
    *self = (host){ .thread = pthread_self() };
    return chiaro_create(&(chiaro_desc){ .pipeline = "minimal",
                                         .on_message = take_message,
                                         .user = self,
                                         .on_progress = take_progress });
}

static const char *write_strip(sandbox *box, const char *name, int triangles, const char *ending)
{
    text_builder text = { .memory = box->memory };
    text_append(&text, "v -2 0 0\nv -1 1 0\n");
    for (int i = 0; i < triangles; i++)
        text_appendf(&text, "v %d %d 0\nf -3 -2 -1\n", i, i % 2);
    return sandbox_write(box, name, "%s%s", text_of(&text), ending);
}

static void progress_and_messages_come_on_the_callers_thread(void **state)
{
    host self;
    chiaro *engine = open_engine(&self);
    const char *path = write_strip(*state, "a.obj", 20000, "curv 1\n");
    assert_true(chiaro_load_scene(engine, &path, 1));
    assert_true(self.reports > 0);
    assert_int_equal(self.warnings, 1);
    assert_int_equal(chiaro_get_stats(engine).triangles, 20000);
    assert_true(chiaro_render(engine, &(chiaro_frame){ .width = 16, .height = 16 }));

    self.share = 0;
    path = write_strip(*state, "b.obj", 10, "f 1 2 99\n");
    assert_false(chiaro_load_scene(engine, &path, 1));
    assert_int_equal(self.errors, 1);
    chiaro_destroy(engine);
}

static void a_cancelled_load_leaves_the_old_scene(void **state)
{
    host self;
    chiaro *engine = open_engine(&self);
    const char *small = write_strip(*state, "small.obj", 3, "");
    const char *large = write_strip(*state, "large.obj", 20000, "");
    assert_true(chiaro_load_scene(engine, &small, 1));
    self = (host){ self.thread, .cancels = true };
    assert_false(chiaro_load_scene(engine, &large, 1));
    assert_int_equal(chiaro_get_stats(engine).triangles, 3);
    assert_true(chiaro_render(engine, &(chiaro_frame){ .width = 16, .height = 16 }));
    assert_int_equal(self.errors + self.warnings, 0);

    self = (host){ .thread = self.thread };
    assert_true(chiaro_load_scene(engine, &large, 1));
    assert_int_equal(chiaro_get_stats(engine).triangles, 20000);
    chiaro_destroy(engine);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(progress_and_messages_come_on_the_callers_thread),
        SANDBOX_TEST(a_cancelled_load_leaves_the_old_scene),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
