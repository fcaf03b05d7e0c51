/* Scenery3d scenes for tests: a folder "site" in the sandbox, which is the user's data home too. */
#pragma once

#include "base/path.h"
#include "support/studio.h"

#include <stdlib.h>

#define SITE_MODEL "[model]\nscenery=site.obj\n"

/* An upward face from (x0, y0) to (x1, y1), whose picture is stretched over it. */
static inline const char *slab(studio *lab, double x0, double y0, double x1, double y1, double z)
{
    return arena_printf(lab->box->memory,
                        "v %g %g %g\nv %g %g %g\nv %g %g %g\nv %g %g %g\n"
                        "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf -4/-4 -3/-3 -2/-2 -1/-1\n",
                        x0, y0, z, x1, y0, z, x1, y1, z, x0, y1, z);
}

/* It runs east at that y, and faces south. */
static inline const char *wall(studio *lab, double x0, double x1, double y, double height)
{
    return arena_printf(lab->box->memory,
                        "v %g %g 0\nv %g %g 0\nv %g %g %g\nv %g %g %g\nf -4 -3 -2 -1\n", x0, y, x1,
                        y, x1, y, height, x0, y, height);
}

static inline bool site_try(studio *lab, const char *ini)
{
    setenv("XDG_DATA_HOME", sandbox_path(lab->box, "home"), true);
    const char *folder =
        path_folder(lab->box->memory, sandbox_write(lab->box, "site/scenery3d.ini", "%s", ini));
    return chiaro_load_scene(lab->engine, &folder, 1);
}

static inline void site_load(studio *lab, const char *ini)
{
    const bool is_loaded = site_try(lab, ini);
    expect_quiet(lab->box);
    assert_true(is_loaded);
}

static inline double number(studio *lab, const char *path)
{
    return chiaro_get_number(lab->engine, path);
}

#define assert_point(actual, expected, tolerance) \
    assert_near(dvec3_length(dvec3_sub(actual, expected)), 0, tolerance)
