/* The lamps of a scene: kept up to date, found by name and by place. */
#pragma once

#include "base/text.h"
#include "scene/animations/driver.h"
#include "scene/bounds_tree.h"

/* What a light animation says. */
typedef struct lamp_design {
    const char *name;
    lamp_values values;
    const driver *dimmer; /* or NULL */
    effect *effect;       /* NULL: the standard one */
} lamp_design;

/* Shared by all the lamps that one object confines. */
typedef struct lamp_volume {
    const char *name;
    geometry_data data; /* may be empty */
    dbox bounds;
    const struct lamp_hull *hull;
    geometry *geometry; /* made when first drawn */
} lamp_volume;

typedef struct lamp_set {
    const loader *later;
    prop *properties;
    lamp_list all;   /* the models' in order of loading, then the scripts' */
    size_t modelled; /* how many are the models' */
    lamp_list live;  /* those of the models' that can change */
    lamp_list spare; /* removed, for reuse */
    map volumes;     /* by object */
    map by_name;     /* to a lamp_list; built when first needed */

    bounds_tree tree; /* over the models' lamps; one that is off is empty */
    lamp **leaves;
    uint32_t *found;

    /* For drawing lamps one by one; made when first needed. */
    effect *effects[2];
    bool tried_effects[2];
    lamp_volume sphere, cone;
} lamp_set;

typedef struct lamp_state {
    lamp_set *set;
    const lamp_design *design; /* NULL for a script's own */
    anchor place;
    dmat4 world, volume_world;
    dbox reach; /* in the world; empty while it is off */
    lamp_volume *volume;
    effect *own_effect;
    lamp_material materials[2]; /* by kind */
    text_builder name;          /* of a script's own */
    uint32_t slot;              /* its leaf, or for a script's own its place in `all` */
    bool is_live, is_scripted, is_removed;
} lamp_state;

/* `node` is one that a light animation has marked. */
lamp *lamps_add(lamp_set *set, const model_node *node, const anchor *place, int model);

/* After the last lamps_add(), with the joints posed. */
void lamps_arrange(lamp_set *set, arena *scratch);

void lamps_update(lamp_set *set);
void lamps_collect(lamp_set *set, const frustum *volume, arena *memory, lamp_list *found);

/* Prefers the lamps of models `first_model` up to, but not including, `end_model`. */
lamp *lamps_find(lamp_set *set, const char *name, int first_model, int end_model);

lamp *lamps_add_scripted(lamp_set *set, const char *name, const lamp_values *values,
                         const anchor *place, int model);
void lamps_remove(lamp_set *set, lamp *light);

/* The material of the lamp's volume, made on the first call. NULL if its effect is missing. */
material *lamp_volume_material(lamp *light, const loader *load);
