/* Runs scripts in the sandbox. Most checks are the scripts' own assert() calls. */
#pragma once

#include "base/resource.h"
#include "script/script.h"
#include "support/sandbox.h"

typedef struct rig {
    prop *properties;
    script_set *scripts;
    scene *world;
} rig;

/* With `elements`, a scene of one model that holds them. */
static inline rig rig_create(sandbox *box, const char *elements)
{
    rig made = { .properties = prop_tree_create(box->memory) };
    made.scripts = scripts_create(&box->load, made.properties);
    if (elements) {
        scene_desc desc = { .properties = made.properties };
        ARRAY_PUSH(box->memory, &desc.paths, sandbox_write_xml(box, "model.xml", "%s", elements));
        made.world = scene_load(&box->load, &desc);
        assert_non_null(made.world);
        scripts_set_scene(made.scripts, made.world);
    }
    return made;
}

/* Adds the code as a new file whose name ends in ".lua", and runs one frame. */
static inline bool rig_run(sandbox *box, const rig *on, const char *code)
{
    const size_t number = resource_cache_builds(box->load.resources, "script");
    const char *path = sandbox_write(box, arena_printf(box->memory, "%zu.lua", number), "%s", code);
    return scripts_add_file(on->scripts, path) && scripts_update(on->scripts, 0, 0);
}

static inline void expect_success(sandbox *box, const rig *on, const char *code)
{
    const bool ran = rig_run(box, on, code);
    expect_quiet(box);
    assert_true(ran);
}

static inline void expect_failure(sandbox *box, const rig *on, const char *code, int line,
                                  const char *words)
{
    sandbox_forget_messages(box);
    if (rig_run(box, on, code))
        fail_msg("this ran: %s", code);
    expect_message(box, DIAG_ERROR, ".lua", line, words);
    sandbox_forget_messages(box);
}
