/* Measures of meshes, for the tests of the geometry readers. */
#pragma once

#include "assets/mesh.h"
#include "support/sandbox.h"

static inline const mesh_object *read_model(sandbox *box, const char *path)
{
    const mesh_object *root = mesh_file_read(&box->load, path, (src_loc){ 0 });
    assert_non_null(root);
    return root;
}

static inline void expect_refusal(sandbox *box, const char *name, const char *text, int line,
                                  const char *words)
{
    sandbox_forget_messages(box);
    assert_null(mesh_file_read(&box->load, sandbox_write(box, name, "%s", text), (src_loc){ 0 }));
    expect_message(box, DIAG_ERROR, name, line, words);
}

static inline const mesh *only_mesh(const mesh_object *object)
{
    assert_int_equal(object->meshes.count, 1);
    return object->meshes.items;
}

static inline const vertex *corner_of(const mesh *part, size_t index)
{
    assert_true(index < part->index_count && part->indices[index] < part->vertex_count);
    return &part->vertices[part->indices[index]];
}

/* The normal of the triangle that starts at `index`, as long as its area. */
static inline dvec3 triangle_area(const mesh *part, size_t index)
{
    const dvec3 a = dvec3_from(corner_of(part, index)->position);
    const dvec3 b = dvec3_from(corner_of(part, index + 1)->position);
    const dvec3 c = dvec3_from(corner_of(part, index + 2)->position);
    return dvec3_scale(dvec3_cross(dvec3_sub(b, a), dvec3_sub(c, a)), 0.5);
}

/* Overlaps and triangles that face the wrong way add to it. */
static inline double mesh_area(const mesh *part)
{
    double area = 0;
    for (size_t i = 0; i < part->index_count; i += 3)
        area += dvec3_length(triangle_area(part, i));
    return area;
}

/* Floats hold about seven digits. */
#define assert_vector(actual, ...) \
    assert_near(dvec3_length(dvec3_sub(dvec3_from(actual), (dvec3){ __VA_ARGS__ })), 0, 1e-5)
