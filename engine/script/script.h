/* Lua scripts, each in a sandbox of its own. */
#pragma once

#include "scene/scene.h"

typedef struct script_set script_set;

/* The loader's arena owns the set; its diagnostics, roots and resources are kept. */
script_set *scripts_create(const loader *load, prop *properties);

/* Adds a user's script. False, after an error, if it cannot be read or compiled. */
bool scripts_add_file(script_set *set, const char *path);

/* Starts afresh in another scene, which may be NULL: the models' scripts are replaced and the
 * user's start again. The previous scene may already be gone. False after an error. */
bool scripts_set_scene(script_set *set, scene *world);

/* Starts the scripts that are new or have been reloaded, then calls each one's update(). A script
 * that fails is reported and stopped until its file changes. False if one failed in this call. */
bool scripts_update(script_set *set, double time, double dt);

/* Sends again the error of each script that is stopped. */
void scripts_errors(const script_set *set, diag_sink *to);
