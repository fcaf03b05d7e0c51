/* An effect: an .eff file merged over its parents. */
#pragma once

#include "base/loader.h"
#include "props/tree.h"

typedef struct effect effect;

typedef struct effect_desc {
    /* A name without ".eff", and where it is written. */
    const char *name;
    src_loc named_at;
    /* Or a block written in place, such as a model's <effect>. It is copied. */
    const prop *block;

    prop *properties;           /* the root of the live tree */
    bool for_model;             /* the name is looked up with FIND_SKIP_OWN_ROOT */
    const char *texture_folder; /* one more place to look, or NULL */
} effect_desc;

/* Shared, reloaded in place, and held until the loader's arena goes. NULL after an error. */
effect *effect_acquire(const loader *load, const effect_desc *desc);

/* Adds the files that it was built from to another's watch. Takes NULL. */
void effect_lend_watch(const effect *source, file_watch *watch);
