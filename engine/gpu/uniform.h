/* A program's uniforms. Each element of an array counts as one. */
#pragma once

#include "base/array.h"

#include <glad/gl.h>
#include <stdbool.h>

enum { UNIFORM_COMPONENT_LIMIT = 16 };

typedef enum uniform_kind {
    UNIFORM_FLOAT,
    UNIFORM_INT,
    UNIFORM_UINT,
    UNIFORM_MATRIX,
    UNIFORM_SAMPLER,
    UNIFORM_SHADOW_SAMPLER,
} uniform_kind;

typedef struct uniform {
    const char *name;
    GLint location;
    uniform_kind kind;
    int components;
    /* As the shader has it. For a sampler, the texture unit that the author means by default. */
    float initial[UNIFORM_COMPONENT_LIMIT];
    float current[UNIFORM_COMPONENT_LIMIT];

    /* Each sampler gets a GL unit of its own, so two of different types can name the same one. */
    GLenum target;
    int unit;
} uniform;

typedef ARRAY(uniform) uniform_list;

/* Lists the uniforms of the types above. False if there are more samplers than units. */
bool uniforms_reflect(arena *memory, GLuint program, uniform_list *list);

/* For the program in use. Converts to the uniform's type, and skips a value that it already has. */
void uniform_set(uniform *slot, const float *values);

static inline bool uniform_is_sampler(const uniform *slot)
{
    return slot->kind >= UNIFORM_SAMPLER;
}
