/* Animation types. A new one is a file in this folder and a row of the table in install.c. */
#pragma once

#include "scene/joint.h"
#include "scene/model/reader.h"

/* What an animation turns out to do, once its fields are read. */
typedef enum animation_role {
    /* These are settled when the scene loads. */
    ROLE_GROUPS,
    ROLE_REMOVES,
    ROLE_DROPS_SHADOW,
    ROLE_PLACES, /* moves its objects once, by update() */
    /* These become joints. */
    ROLE_MOVES,
    ROLE_GATES, /* decides whether its objects are shown, or cast shadows */
    ROLE_DRESSES,
} animation_role;

/* Shared by every use of its model. What changes is kept in the joints. */
typedef struct animation {
    const struct animation_type *type;
    animation_role role;
    const expression *condition; /* or NULL */
    const void *settings;
    const model_file *file; /* valid while loading */
    src_loc at;             /* likewise */
} animation;

typedef struct animation_source {
    model_reader *reader;
    const prop *block;
    node_index *names;
    node_list *targets; /* the objects that it names, in order; the whole model if it names none */
    bool names_objects;
    model_node *contents; /* of the model, inside the animations that act on all of it */
} animation_source;

/* One batch's appearance, with the storage that it points to. */
typedef struct outfit {
    const surface_colors *original;
    appearance look;
    surface_colors colors;
} outfit;

typedef struct animation_type {
    const char *name;
    const char *fields; /* besides those that all types have */
    animation_role (*read)(animation *self, const animation_source *source);
    void (*update)(joint *self, const scene_moment *moment);
    /* Called from the innermost joint outward, when any of them is restyled. */
    void (*dress)(const joint *self, outfit *worn);
    size_t state_size;
    bool takes_name;       /* it answers to its object's name, so later animations go outside it */
    bool joint_per_branch; /* each of its objects gets a joint */
    bool has_target;       /* it aims at the node whose `tracked_by` it set */
} animation_type;

extern const animation_type rotate_animation, spin_animation, translate_animation, scale_animation,
    knob_animation, slider_animation, billboard_animation, dist_scale_animation, flash_animation,
    locked_track_animation, select_animation, range_animation, noshadow_animation, timed_animation,
    pick_animation, touch_animation, material_animation, blend_animation, alpha_test_animation,
    textranslate_animation, texrotate_animation, textrapezoid_animation, texmultiple_animation,
    light_animation;

/* Reads a model's <animation> blocks and puts their nodes in and around `contents`. */
void animations_install(model_reader *reader, prop_list blocks, const model_file *file,
                        model_node *contents);

/* Shows its objects while the condition holds. NULL for a NULL condition. */
const animation *animation_select(const model_reader *reader, const expression *condition);
void update_select(joint *self, const scene_moment *moment);

/* Adds nodes that fade what is put under the one returned, by the date. */
model_node *animation_add_fade(const model_reader *reader, model_node *parent,
                               const alpha_rules *rules);

/* From 0 to 1. */
double fade_visibility(const alpha_rules *rules, double julian_date);

/* Hides what a mouse target keeps from view. False if that is all of it. */
bool read_mouse_target(const animation_source *source);

/* The nodes that a field names. NULL, after a remark, if there are none. */
node_list *find_named_objects(const animation_source *source, const prop *field);
void report_unknown_object(const model_reader *reader, const node_index *names, const prop *field);

/* Zeroed settings for the animation, which last as long as the scene. */
#define NEW_SETTINGS(self, source, type) \
    ((type *)((self)->settings = ARENA_NEW((source)->reader->load.memory, type)))

#define MOUSE_FIELDS                                                                          \
    "visible proxy-name action shift-action shift-repeat hovered increase decrease "          \
    "shift-increase shift-decrease release drag-direction drag-scale-px interval-sec cursor " \
    "vncaction "
