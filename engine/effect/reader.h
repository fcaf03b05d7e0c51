/* What the files that compile a technique share. */
#pragma once

#include "base/text.h"
#include "effect/definition.h"
#include "effect/technique.h"
#include "props/fields.h"
#include "props/snapshot.h"

enum { LAYER_LIVE, LAYER_SURFACE, LAYER_EFFECT, LAYER_COUNT };

typedef struct pass_reader {
    const loader *load; /* results go to its arena */
    loader scratch;
    diag_sink *diags;
    struct painter *painter;
    const effect_definition *effect;
    const material_desc *material;
    const material_use *use;
    bool thorough;
    snapshot *inputs;
    const prop *layers[LAYER_COUNT]; /* of parameters; the first that has one wins */

    /* State of the current pass that only decides its program. */
    struct program_state {
        bool is_unlit, is_flat, has_two_sided_color;
        const char *alpha_test;
        unsigned color_mode;
    } wants;
} pass_reader;

enum { TRACKS_AMBIENT = 1, TRACKS_DIFFUSE = 2, TRACKS_SPECULAR = 4, TRACKS_EMISSION = 8 };

/* parameters.c */

/* The parameter that a <use> in `node` names, or `node` itself. NULL if either is absent. */
const prop *parameter_follow(pass_reader *reader, const prop *node);

/* The child's present value, through parameters and properties. NULL if there is none. */
const prop *parameter_value(pass_reader *reader, const prop *parent, const char *name);
const prop *parameter_value_of(pass_reader *reader, const prop *node);

double parameter_number(pass_reader *reader, const prop *parent, const char *name, double fallback);
bool parameter_flag(pass_reader *reader, const prop *parent, const char *name, bool fallback);
unsigned parameter_keyword(pass_reader *reader, const prop *parent, const char *name,
                           const keyword *table, unsigned fallback);

/* Leaves `color` alone if the child is absent. */
void parameter_color(pass_reader *reader, const prop *parent, const char *name, float color[4]);

/* A value that follows its properties without the technique being compiled again. */
live_value parameter_live_value(pass_reader *reader, const prop *node, int components,
                                bool is_flag);

/* Unknown elements are skipped with a warning; a thorough check takes a misspelling as an error. */
void check_elements(const pass_reader *reader, const prop *node, const char *known);

/* A copy that outlives the effect's tree. */
src_loc keep_place(const pass_reader *reader, const prop *node);

/* surface_parameters.c */

/* The parameters that a mesh gives its effect. */
const prop *surface_parameters(arena *memory, const material_desc *look, bool is_translucent);

/* The picture that one of those stands for, if it cannot be found by name; else NULL. */
texture *surface_picture(const pass_reader *reader, const prop *parameter);

/* pass_state.c, pass_inputs.c, pass_program.c, fixed_function.c */

/* Ignores an element that is not one of state. */
void read_state(pass_reader *reader, const prop *node, pass *out);
void list_state_elements(text_builder *names);

void read_texture_unit(pass_reader *reader, const prop *node, pass *out);
void read_uniform(pass_reader *reader, const prop *node, pass *out);
int texture_unit_number(pass_reader *reader, const prop *node);

void read_program(pass_reader *reader, const prop *node, pass *out);
void add_shader(pass_reader *reader, shader_stage stage, const char *name, src_loc at, pass *out);
void use_fixed_function(pass_reader *reader, const prop *pass_node, pass *out);

/* technique.c, binding.c */

/* NULL after an error. A NULL node gives a technique with no passes. */
technique *technique_compile(pass_reader *reader, const prop *node);

/* Makes the bindings, unless they are those of the program as it is. True if it made them. */
bool pass_bind(pass *step, struct painter *brush);

/* Takes a pass, and suits arena_defer(). */
void pass_unbind(void *step);

void pass_report_unset(const pass *step, diag_sink *diags);
