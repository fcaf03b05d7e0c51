#include "gpu/uniform.h"

#include "base/dmath.h"
#include "gpu/device.h"

#include <string.h>

typedef struct uniform_type {
    GLenum type;
    uniform_kind kind;
    int components;
    GLenum target;
} uniform_type;

static const uniform_type types[] = {
    { GL_FLOAT, UNIFORM_FLOAT, 1, 0 },
    { GL_FLOAT_VEC2, UNIFORM_FLOAT, 2, 0 },
    { GL_FLOAT_VEC3, UNIFORM_FLOAT, 3, 0 },
    { GL_FLOAT_VEC4, UNIFORM_FLOAT, 4, 0 },
    /* GL takes floats for booleans, and anything but zero is true. */
    { GL_BOOL, UNIFORM_FLOAT, 1, 0 },
    { GL_BOOL_VEC2, UNIFORM_FLOAT, 2, 0 },
    { GL_BOOL_VEC3, UNIFORM_FLOAT, 3, 0 },
    { GL_BOOL_VEC4, UNIFORM_FLOAT, 4, 0 },
    { GL_INT, UNIFORM_INT, 1, 0 },
    { GL_INT_VEC2, UNIFORM_INT, 2, 0 },
    { GL_INT_VEC3, UNIFORM_INT, 3, 0 },
    { GL_INT_VEC4, UNIFORM_INT, 4, 0 },
    { GL_UNSIGNED_INT, UNIFORM_UINT, 1, 0 },
    { GL_UNSIGNED_INT_VEC2, UNIFORM_UINT, 2, 0 },
    { GL_UNSIGNED_INT_VEC3, UNIFORM_UINT, 3, 0 },
    { GL_UNSIGNED_INT_VEC4, UNIFORM_UINT, 4, 0 },
    { GL_FLOAT_MAT2, UNIFORM_MATRIX, 4, 0 },
    { GL_FLOAT_MAT3, UNIFORM_MATRIX, 9, 0 },
    { GL_FLOAT_MAT4, UNIFORM_MATRIX, 16, 0 },
    { GL_SAMPLER_1D, UNIFORM_SAMPLER, 1, GL_TEXTURE_1D },
    { GL_SAMPLER_2D, UNIFORM_SAMPLER, 1, GL_TEXTURE_2D },
    { GL_SAMPLER_3D, UNIFORM_SAMPLER, 1, GL_TEXTURE_3D },
    { GL_SAMPLER_CUBE, UNIFORM_SAMPLER, 1, GL_TEXTURE_CUBE_MAP },
    { GL_SAMPLER_2D_RECT, UNIFORM_SAMPLER, 1, GL_TEXTURE_RECTANGLE },
    { GL_SAMPLER_2D_ARRAY, UNIFORM_SAMPLER, 1, GL_TEXTURE_2D_ARRAY },
    { GL_SAMPLER_BUFFER, UNIFORM_SAMPLER, 1, GL_TEXTURE_BUFFER },
    { GL_INT_SAMPLER_BUFFER, UNIFORM_SAMPLER, 1, GL_TEXTURE_BUFFER },
    { GL_UNSIGNED_INT_SAMPLER_BUFFER, UNIFORM_SAMPLER, 1, GL_TEXTURE_BUFFER },
    { GL_SAMPLER_1D_SHADOW, UNIFORM_SHADOW_SAMPLER, 1, GL_TEXTURE_1D },
    { GL_SAMPLER_2D_SHADOW, UNIFORM_SHADOW_SAMPLER, 1, GL_TEXTURE_2D },
};

static const uniform_type *type_of(GLenum type)
{
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (types[i].type == type)
            return &types[i];
    return NULL;
}

static void add(arena *memory, GLuint program, uniform_list *list, const char *name,
                const uniform_type *type)
{
    uniform slot = { .name = name,
                     .location = glGetUniformLocation(program, name),
                     .kind = type->kind,
                     .components = type->components,
                     .target = type->target };
    if (slot.location < 0)
        return;
    glGetUniformfv(program, slot.location, slot.initial);
    memcpy(slot.current, slot.initial, sizeof slot.current);
    ARRAY_PUSH(memory, list, slot);
}

bool uniforms_reflect(arena *memory, GLuint program, uniform_list *list)
{
    GLint count = 0, longest = 0;
    glGetProgramiv(program, GL_ACTIVE_UNIFORMS, &count);
    glGetProgramiv(program, GL_ACTIVE_UNIFORM_MAX_LENGTH, &longest);
    char *name = arena_alloc(memory, (size_t)longest + 1, 1);
    for (GLint i = 0; i < count; i++) {
        GLint size = 0;
        GLenum gl_type = 0;
        GLsizei length = 0;
        glGetActiveUniform(program, i, longest, &length, &size, &gl_type, name);
        const uniform_type *type = type_of(gl_type);
        const bool is_array = length > 3 && strcmp(name + length - 3, "[0]") == 0;
        for (GLint element = 0; type && element < size; element++)
            add(memory, program, list,
                is_array ? arena_printf(memory, "%.*s[%d]", length - 3, name, element)
                         : arena_string(memory, name),
                type);
    }

    int units = 0;
    ARRAY_EACH(slot, list) {
        if (!uniform_is_sampler(slot))
            continue;
        if (units == TEXTURE_UNIT_LIMIT)
            return false;
        slot->unit = units++;
        glProgramUniform1i(program, slot->location, slot->unit);
    }
    return true;
}

static void set_integers(const uniform *slot, const float *values)
{
    const PFNGLUNIFORM1IVPROC setters[] = { glUniform1iv, glUniform2iv, glUniform3iv,
                                            glUniform4iv };
    const PFNGLUNIFORM1UIVPROC unsigned_setters[] = { glUniform1uiv, glUniform2uiv, glUniform3uiv,
                                                      glUniform4uiv };
    GLint whole[4] = { 0 };
    for (int i = 0; i < slot->components; i++)
        whole[i] = (GLint)dclamp(values[i], INT32_MIN, INT32_MAX);
    if (slot->kind == UNIFORM_INT)
        setters[slot->components - 1](slot->location, 1, whole);
    else
        unsigned_setters[slot->components - 1](slot->location, 1, (const GLuint *)whole);
}

void uniform_set(uniform *slot, const float *values)
{
    const size_t size = (size_t)slot->components * sizeof *values;
    if (memcmp((const void *)slot->current, (const void *)values, size) == 0)
        return;
    memcpy(slot->current, values, size);
    if (slot->kind == UNIFORM_FLOAT) {
        const PFNGLUNIFORM1FVPROC setters[] = { glUniform1fv, glUniform2fv, glUniform3fv,
                                                glUniform4fv };
        setters[slot->components - 1](slot->location, 1, values);
    } else if (slot->kind == UNIFORM_MATRIX) {
        (slot->components == 16  ? glUniformMatrix4fv
         : slot->components == 9 ? glUniformMatrix3fv
                                 : glUniformMatrix2fv)(slot->location, 1, GL_FALSE, values);
    } else {
        set_integers(slot, values);
    }
}
