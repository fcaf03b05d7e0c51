/* Times the ground's hierarchy on hills of a million triangles, in processor time. The queries jump
 * about, so that few find their nodes in a cache. */
#include "scene/chance.h"
#include "scene/triangle_tree.h"

#include <stdio.h>
#include <time.h>

enum { SIDE = 708, QUERIES = 1000000 };

static double processor_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static void set_corner(float corner[3], int column, int row)
{
    const uint64_t seed = (uint64_t)row * (SIDE + 1) + (uint64_t)column;
    const span jitter = { -0.2, 0.2 };
    const double x = column + chance_within(jitter, seed, 0),
                 y = row + chance_within(jitter, seed, 1);
    /* Turned, so that no box fits its triangles well. */
    dvec3_store((dvec3){ 0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y, 30 * sin(x / 40) * cos(y / 55) },
                corner);
}

int main(void)
{
    static const int corners[6][2] = { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 0 }, { 1, 1 }, { 0, 1 } };
    const size_t count = (size_t)2 * SIDE * SIDE;
    arena *memory = arena_create();
    triangle *hills = ARENA_ARRAY(memory, triangle, count);
    for (int i = 0; i < 6 * SIDE * SIDE; i++)
        set_corner(hills[i / 3].corners[i % 3], i / 6 % SIDE + corners[i % 6][0],
                   i / 6 / SIDE + corners[i % 6][1]);

    const double start = processor_seconds();
    const triangle_tree *tree = triangle_tree_build(memory, hills, count);
    const double built = processor_seconds();
    int misses = 0;
    for (uint64_t i = 0; i < QUERIES; i++) {
        const span inside = { 1, SIDE - 1 };
        const double x = chance_within(inside, 1, 2 * i), y = chance_within(inside, 1, 2 * i + 1);
        misses +=
            !isfinite(triangle_tree_height(tree, 0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y, INFINITY));
    }
    printf("ground of %zu triangles: built in %.0f ms, %.2f microseconds a query, %d missed\n",
           count, 1e3 * (built - start), 1e6 * (processor_seconds() - built) / QUERIES, misses);
    arena_destroy(&memory);
    return misses != 0;
}
