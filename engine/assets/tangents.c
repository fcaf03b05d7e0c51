/* mesh_tangents() of mesh.h. */
#include "assets/mesh.h"

#include <string.h>

static void accumulate(float sum[3], dvec3 more)
{
    dvec3_store(dvec3_add(dvec3_from(sum), more), sum);
}

/* The part of `v` that is at right angles to the unit vector `normal`. */
static dvec3 across(dvec3 v, dvec3 normal)
{
    return dvec3_sub(v, dvec3_scale(normal, dvec3_dot(v, normal)));
}

/* Turns the sums into unit vectors at right angles to the normal and to each other. */
static void make_frame(dvec3 normal, float tangent[4], float binormal[4])
{
    dvec3 along_u = across(dvec3_from(tangent), normal);
    if (!(dvec3_length(along_u) > 1e-6)) /* the mapping has no direction here, so any will do */
        along_u = across(fabs(normal.x) < 0.9 ? (dvec3){ 1, 0, 0 } : (dvec3){ 0, 1, 0 }, normal);
    along_u = dvec3_unit(along_u);
    const dvec3 right_handed = dvec3_cross(normal, along_u);
    tangent[3] = dvec3_dot(right_handed, dvec3_from(binormal)) < 0 ? -1 : 1;
    dvec3_store(along_u, tangent);
    dvec3_store(dvec3_scale(right_handed, tangent[3]), binormal);
}

void mesh_tangents(const vertex *vertices, size_t vertex_count, const uint32_t *indices,
                   size_t index_count, float (*tangents)[4], float (*binormals)[4])
{
    if (!vertex_count)
        return;
    memset(tangents, 0, vertex_count * sizeof *tangents);
    memset(binormals, 0, vertex_count * sizeof *binormals);
    for (size_t i = 0; i + 3 <= index_count; i += 3) {
        const vertex *a = &vertices[indices[i]], *b = &vertices[indices[i + 1]],
                     *c = &vertices[indices[i + 2]];
        const dvec3 ab = dvec3_sub(dvec3_from(b->position), dvec3_from(a->position));
        const dvec3 ac = dvec3_sub(dvec3_from(c->position), dvec3_from(a->position));
        const double ab_u = b->uv[0] - a->uv[0], ab_v = b->uv[1] - a->uv[1];
        const double ac_u = c->uv[0] - a->uv[0], ac_v = c->uv[1] - a->uv[1];
        const double uv_area = ab_u * ac_v - ac_u * ab_v;
        if (!isnormal(uv_area))
            continue;
        const dvec3 along_u = dvec3_sub(dvec3_scale(ab, ac_v), dvec3_scale(ac, ab_v));
        const dvec3 along_v = dvec3_sub(dvec3_scale(ac, ab_u), dvec3_scale(ab, ac_u));
        const dvec3 tangent = dvec3_unit(dvec3_scale(along_u, 1 / uv_area));
        const dvec3 binormal = dvec3_unit(dvec3_scale(along_v, 1 / uv_area));
        for (size_t k = i; k < i + 3; k++) {
            accumulate(tangents[indices[k]], tangent);
            accumulate(binormals[indices[k]], binormal);
        }
    }
    for (size_t i = 0; i < vertex_count; i++)
        make_frame(dvec3_from(vertices[i].normal), tangents[i], binormals[i]);
}
