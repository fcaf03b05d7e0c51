/* The declarations at the top level of preprocessed code. What is malformed is passed over: the
 * driver explains it better. */
#pragma once

#include "base/map.h"
#include "gpu/glsl/unit.h"

typedef enum declaration_kind {
    DECLARES_OTHER, /* a struct, a default layout, a precision */
    DECLARES_VARIABLE,
    DECLARES_BLOCK,
    DECLARES_PROTOTYPE,
    DECLARES_FUNCTION,
} declaration_kind;

typedef enum storage_kind {
    STORAGE_PRIVATE,
    STORAGE_CONST,
    STORAGE_IN,
    STORAGE_OUT,
    STORAGE_UNIFORM,
    STORAGE_BUFFER,
} storage_kind;

/* Pointers into the code; NULL for a part that it lacks. */
typedef struct declaration {
    declaration_kind kind;
    storage_kind storage;
    token_span all;     /* with its ; or } */
    token *type;        /* after the qualifiers; of a block, its name */
    token *name;        /* set unless it is DECLARES_OTHER */
    token *initializer; /* the = */
    token *body;        /* the { of a function or a block */
    draft_unit *unit;   /* set by outline_stage() */
} declaration;

typedef ARRAY(declaration) outline;

/* Makes `float a; float b;` of `float a, b;`, so that each declaration has one name. */
void outline_separate(arena *memory, token_list *code);

outline outline_code(arena *memory, const token_list *code);

/* Of all the units of a stage, whose edits it settles first. */
outline outline_stage(draft_program *program, shader_stage stage);

const declaration *outline_find(const outline *declared, declaration_kind kind, const char *name);

/* The words that main(), the functions it may call and the global initializers use, each mapped to
 * a token. */
map outline_words_in_use(arena *memory, const outline *declared);

/* The number in layout(`key` = N); `absent` if there is none, and -1 if it is no plain number. */
int declaration_layout(const declaration *declared, const char *key, int absent);

/* A variable, not a block. */
bool declaration_is_uniform(const declaration *declared);

bool declaration_is_array(const declaration *declared);
bool declaration_is_qualified(const declaration *declared, const char *qualifier);
