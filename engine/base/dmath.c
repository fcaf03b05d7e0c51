#include "base/dmath.h"

dmat4 dmat4_mul(const dmat4 *left, const dmat4 *right)
{
    dmat4 product;
    for (int column = 0; column < 4; column++) {
        const double *weights = right->m[column];
        for (int row = 0; row < 4; row++)
            product.m[column][row] = left->m[0][row] * weights[0] + left->m[1][row] * weights[1] +
                                     left->m[2][row] * weights[2] + left->m[3][row] * weights[3];
    }
    return product;
}

dmat4 dmat4_from_axes(dvec3 x, dvec3 y, dvec3 z, dvec3 origin)
{
    return (dmat4){ { { x.x, x.y, x.z, 0 },
                      { y.x, y.y, y.z, 0 },
                      { z.x, z.y, z.z, 0 },
                      { origin.x, origin.y, origin.z, 1 } } };
}

dmat4 dmat4_translation(dvec3 offset)
{
    return dmat4_from_axes((dvec3){ 1, 0, 0 }, (dvec3){ 0, 1, 0 }, (dvec3){ 0, 0, 1 }, offset);
}

dmat4 dmat4_scaling(dvec3 factors)
{
    return dmat4_from_axes((dvec3){ factors.x, 0, 0 }, (dvec3){ 0, factors.y, 0 },
                           (dvec3){ 0, 0, factors.z }, (dvec3){ 0, 0, 0 });
}

dmat4 dmat4_rotation(dvec3 axis, double degrees)
{
    const double c = cos(degrees * RADIANS_PER_DEGREE), s = sin(degrees * RADIANS_PER_DEGREE);
    const dvec3 t = dvec3_scale(axis, 1 - c), a = axis;
    return dmat4_from_axes((dvec3){ t.x * a.x + c, t.x * a.y + s * a.z, t.x * a.z - s * a.y },
                           (dvec3){ t.y * a.x - s * a.z, t.y * a.y + c, t.y * a.z + s * a.x },
                           (dvec3){ t.z * a.x + s * a.y, t.z * a.y - s * a.x, t.z * a.z + c },
                           (dvec3){ 0, 0, 0 });
}

/* Splits the matrix into four 3-vectors and its last row, which leaves only cross products. */
dmat4 dmat4_inverse(const dmat4 *matrix)
{
    const dvec3 a = dmat4_column(matrix, 0), b = dmat4_column(matrix, 1);
    const dvec3 c = dmat4_column(matrix, 2), d = dmat4_column(matrix, 3);
    const double x = matrix->m[0][3], y = matrix->m[1][3], z = matrix->m[2][3], w = matrix->m[3][3];
    const dvec3 s = dvec3_cross(a, b), t = dvec3_cross(c, d);
    const dvec3 u = dvec3_sub(dvec3_scale(a, y), dvec3_scale(b, x));
    const dvec3 v = dvec3_sub(dvec3_scale(c, w), dvec3_scale(d, z));
    const double determinant = dvec3_dot(s, v) + dvec3_dot(t, u);
    if (determinant == 0)
        return DMAT4_IDENTITY;

    const dvec3 rows[4] = { dvec3_add(dvec3_cross(b, v), dvec3_scale(t, y)),
                            dvec3_sub(dvec3_cross(v, a), dvec3_scale(t, x)),
                            dvec3_add(dvec3_cross(d, u), dvec3_scale(s, w)),
                            dvec3_sub(dvec3_cross(u, c), dvec3_scale(s, z)) };
    const double last[4] = { -dvec3_dot(b, t), dvec3_dot(a, t), -dvec3_dot(d, s), dvec3_dot(c, s) };
    dmat4 inverse;
    for (int row = 0; row < 4; row++) {
        inverse.m[0][row] = rows[row].x / determinant;
        inverse.m[1][row] = rows[row].y / determinant;
        inverse.m[2][row] = rows[row].z / determinant;
        inverse.m[3][row] = last[row] / determinant;
    }
    return inverse;
}

double dmat4_determinant(const dmat4 *matrix)
{
    return dvec3_dot(dmat4_column(matrix, 0),
                     dvec3_cross(dmat4_column(matrix, 1), dmat4_column(matrix, 2)));
}

dmat4 dmat4_for_normals(const dmat4 *matrix)
{
    const dvec3 x = dmat4_column(matrix, 0), y = dmat4_column(matrix, 1);
    const dvec3 z = dmat4_column(matrix, 2);
    const double determinant = dmat4_determinant(matrix);
    const double scale = determinant != 0 ? 1 / determinant : 1;
    return dmat4_from_axes(dvec3_scale(dvec3_cross(y, z), scale),
                           dvec3_scale(dvec3_cross(z, x), scale),
                           dvec3_scale(dvec3_cross(x, y), scale), (dvec3){ 0, 0, 0 });
}

double dmat4_largest_scale(const dmat4 *matrix)
{
    double largest = 0;
    for (int column = 0; column < 3; column++) {
        const dvec3 axis = dmat4_column(matrix, column);
        largest = dmax(dvec3_dot(axis, axis), largest);
    }
    return sqrt(largest);
}

dmat4 dmat4_look(dvec3 eye, dvec3 forward, dvec3 up)
{
    const dvec3 z = dvec3_unit(dvec3_scale(forward, -1));
    dvec3 x = dvec3_cross(up, z);
    if (dvec3_length(x) < 1e-9)
        x = dvec3_cross((dvec3){ z.z, z.x, -z.y }, z);
    x = dvec3_unit(x);
    const dvec3 y = dvec3_cross(z, x);
    return dmat4_from_axes((dvec3){ x.x, y.x, z.x }, (dvec3){ x.y, y.y, z.y },
                           (dvec3){ x.z, y.z, z.z },
                           (dvec3){ -dvec3_dot(x, eye), -dvec3_dot(y, eye), -dvec3_dot(z, eye) });
}

void dmat4_store(const dmat4 *matrix, float out[16])
{
    for (int i = 0; i < 16; i++)
        out[i] = (float)matrix->m[i / 4][i % 4];
}

dbox dbox_transformed(const dbox *box, const dmat4 *matrix)
{
    if (dbox_is_empty(box))
        return DBOX_EMPTY;
    const double(*m)[4] = matrix->m;
    const dvec3 centre = dmat4_point(matrix, dbox_centre(box)), h = dbox_half_size(box);
    const dvec3 reach = { fabs(m[0][0]) * h.x + fabs(m[1][0]) * h.y + fabs(m[2][0]) * h.z,
                          fabs(m[0][1]) * h.x + fabs(m[1][1]) * h.y + fabs(m[2][1]) * h.z,
                          fabs(m[0][2]) * h.x + fabs(m[1][2]) * h.y + fabs(m[2][2]) * h.z };
    return (dbox){ dvec3_sub(centre, reach), dvec3_add(centre, reach) };
}
