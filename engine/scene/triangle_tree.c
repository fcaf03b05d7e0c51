/* A search waits for memory more than it computes, so a node holds the boxes of all its children,
 * axis by axis, and has no links: the children of node n are 8n to 8n + 7 of the level below. */
#include "scene/triangle_tree.h"

#include <stdint.h>

enum { BRANCHES = 8, LEAF_SIZE = 4, MOST_LEVELS = 12, CACHE_LINE = 64 };

typedef struct node {
    struct {
        float min[BRANCHES], max[BRANCHES];
    } axes[3];
} node;

struct triangle_tree {
    triangle *triangles;
    size_t count;
    node *levels[MOST_LEVELS]; /* the first bounds the leaves, and the last is one node */
    int level_count;
};

/* Building */

typedef struct centre {
    float at[3];
    uint32_t index;
} centre;

static int widest_axis(const centre *items, size_t count)
{
    /* A sample is enough, as a poor choice only slows the searches. */
    enum { SAMPLES = 32 };
    dbox bounds = DBOX_EMPTY;
    for (size_t i = 0; i < count; i += 1 + count / SAMPLES)
        dbox_add(&bounds, dvec3_from(items[i].at));
    const dvec3 size = dbox_half_size(&bounds);
    return size.z > size.x && size.z > size.y ? 2 : size.y > size.x;
}

/* Quickselect: afterwards no item before `rank` is greater than any from there on. */
static void divide(centre *items, size_t count, size_t rank, int axis)
{
    uint64_t random = count;
    for (ptrdiff_t low = 0, high = (ptrdiff_t)count - 1; low < high;) {
        random = random * 6364136223846793005U + 1442695040888963407U;
        const float pivot = items[low + (ptrdiff_t)(random >> 33) % (high - low + 1)].at[axis];
        ptrdiff_t left = low, right = high;
        while (left <= right) {
            while (items[left].at[axis] < pivot)
                left++;
            while (items[right].at[axis] > pivot)
                right--;
            if (left > right)
                break;
            const centre swapped = items[left];
            items[left++] = items[right];
            items[right--] = swapped;
        }
        low = right < (ptrdiff_t)rank ? left : low;
        high = (ptrdiff_t)rank < left ? right : high;
    }
}

/* Splits at powers of two, so that the triangles of every node lie together. */
static void sort_into_clusters(centre *items, size_t count)
{
    if (count <= LEAF_SIZE)
        return;
    size_t half = LEAF_SIZE;
    while (2 * half < count)
        half *= 2;
    divide(items, count, half, widest_axis(items, count));
    sort_into_clusters(items, half);
    sort_into_clusters(items + half, count - half);
}

static triangle *clustered_copy(arena *memory, const triangle *triangles, size_t count)
{
    arena *scratch = arena_create();
    centre *centres = ARENA_ARRAY(scratch, centre, count);
    for (size_t i = 0; i < count; i++) {
        centres[i].index = (uint32_t)i;
        for (int axis = 0; axis < 3; axis++)
            for (int corner = 0; corner < 3; corner++)
                centres[i].at[axis] += triangles[i].corners[corner][axis];
    }
    sort_into_clusters(centres, count);
    triangle *copy = ARENA_ARRAY(memory, triangle, count);
    for (size_t i = 0; i < count; i++)
        copy[i] = triangles[centres[i].index];
    arena_destroy(&scratch);
    return copy;
}

static node *empty_nodes(arena *memory, size_t count)
{
    char *bytes = arena_alloc(memory, 1, count * sizeof(node) + CACHE_LINE);
    node *nodes = (node *)(bytes + (CACHE_LINE - (uintptr_t)bytes % CACHE_LINE));
    for (size_t i = 0; i < count * BRANCHES; i++) {
        for (int axis = 0; axis < 3; axis++) {
            nodes[i / BRANCHES].axes[axis].min[i % BRANCHES] = INFINITY;
            nodes[i / BRANCHES].axes[axis].max[i % BRANCHES] = -INFINITY;
        }
    }
    return nodes;
}

static void widen(node *level, size_t child, int axis, float low, float high)
{
    float *min = &level[child / BRANCHES].axes[axis].min[child % BRANCHES];
    float *max = &level[child / BRANCHES].axes[axis].max[child % BRANCHES];
    *min = low < *min ? low : *min;
    *max = high > *max ? high : *max;
}

static size_t groups_of(size_t size, size_t count)
{
    return count ? (count + size - 1) / size : 1;
}

triangle_tree *triangle_tree_build(arena *memory, const triangle *triangles, size_t count)
{
    triangle_tree *tree = ARENA_NEW(memory, triangle_tree);
    tree->triangles = clustered_copy(memory, triangles, count);
    tree->count = count;

    size_t nodes = groups_of((size_t)BRANCHES * LEAF_SIZE, count);
    node *level = tree->levels[tree->level_count++] = empty_nodes(memory, nodes);
    for (size_t i = 0; i < 3 * count; i++) {
        const float *corner = tree->triangles[i / 3].corners[i % 3];
        for (int axis = 0; axis < 3; axis++)
            widen(level, i / 3 / LEAF_SIZE, axis, corner[axis], corner[axis]);
    }
    for (; nodes > 1; nodes = groups_of(BRANCHES, nodes)) {
        const node *below = level;
        level = tree->levels[tree->level_count++] = empty_nodes(memory, groups_of(BRANCHES, nodes));
        for (size_t i = 0; i < nodes * BRANCHES; i++)
            for (int axis = 0; axis < 3; axis++)
                widen(level, i / BRANCHES, axis, below[i / BRANCHES].axes[axis].min[i % BRANCHES],
                      below[i / BRANCHES].axes[axis].max[i % BRANCHES]);
    }
    return tree;
}

/* Searching */

/* The first member of a larger struct. Its box may shrink as it goes. */
typedef struct search {
    float min[3], max[3];
    int axis_count;
    void (*consider)(struct search *self, const triangle *candidate);
} search;

static void visit(const triangle_tree *tree, int level, size_t index, search *query)
{
    if (level < 0) {
        for (size_t i = index * LEAF_SIZE; i < (index + 1) * LEAF_SIZE && i < tree->count; i++)
            query->consider(query, &tree->triangles[i]);
        return;
    }
    const node *boxes = &tree->levels[level][index];
    int misses[BRANCHES] = { 0 };
    for (int axis = 0; axis < query->axis_count; axis++)
        for (int i = 0; i < BRANCHES; i++)
            misses[i] |= !(boxes->axes[axis].min[i] <= query->max[axis]) |
                         !(boxes->axes[axis].max[i] >= query->min[axis]);
    unsigned hits = 0;
    for (int i = 0; i < BRANCHES; i++)
        hits |= (unsigned)!misses[i] << i;
    for (; hits; hits &= hits - 1)
        visit(tree, level - 1, index * BRANCHES + (size_t)__builtin_ctz(hits), query);
}

typedef struct height_search {
    search base;
    double x, y, ceiling, highest;
} height_search;

static void consider_height(search *base, const triangle *candidate)
{
    height_search *query = (height_search *)base;
    const float(*corners)[3] = candidate->corners;
    const dvec3 xs = { corners[0][0] - query->x, corners[1][0] - query->x,
                       corners[2][0] - query->x };
    const dvec3 ys = { corners[0][1] - query->y, corners[1][1] - query->y,
                       corners[2][1] - query->y };
    /* Two triangles get the same weight for the edge that they share, so no point falls between. */
    const dvec3 weights = dvec3_cross(xs, ys);
    const double least = dmin(weights.x, dmin(weights.y, weights.z));
    const double most = dmax(weights.x, dmax(weights.y, weights.z));
    if (least * most < 0 || (least == 0 && most == 0))
        return;
    const double z = dvec3_dot(weights, (dvec3){ corners[0][2], corners[1][2], corners[2][2] }) /
                     (weights.x + weights.y + weights.z);
    if (z > query->highest && z <= query->ceiling)
        query->highest = z;
}

double triangle_tree_height(const triangle_tree *tree, double x, double y, double ceiling)
{
    if (!isfinite((float)x) || !isfinite((float)y))
        return -INFINITY;
    height_search query = { { { (float)x, (float)y }, { (float)x, (float)y }, 2, consider_height },
                            x,
                            y,
                            ceiling,
                            -INFINITY };
    visit(tree, tree->level_count - 1, 0, &query.base);
    return query.highest;
}

typedef struct nearest_search {
    search base;
    dvec3 point, nearest;
    double distance;
} nearest_search;

static void offer(nearest_search *query, dvec3 point)
{
    const double distance = dvec3_length(dvec3_sub(point, query->point));
    if (distance < query->distance) {
        query->distance = distance;
        query->nearest = point;
    }
}

/* The nearest point is on an edge, or else straight down the normal. */
static void consider_distance(search *base, const triangle *candidate)
{
    nearest_search *query = (nearest_search *)base;
    const dvec3 corners[3] = { dvec3_from(candidate->corners[0]), dvec3_from(candidate->corners[1]),
                               dvec3_from(candidate->corners[2]) };
    const dvec3 normal = dvec3_unit(
        dvec3_cross(dvec3_sub(corners[1], corners[0]), dvec3_sub(corners[2], corners[0])));
    bool is_over_face = true;
    for (int i = 0; i < 3; i++) {
        const dvec3 edge = dvec3_sub(corners[(i + 1) % 3], corners[i]);
        const dvec3 to_point = dvec3_sub(query->point, corners[i]);
        const double share = dclamp(dvec3_dot(to_point, edge) / dvec3_dot(edge, edge), 0, 1);
        offer(query, dvec3_add(corners[i], dvec3_scale(edge, share)));
        is_over_face &= dvec3_dot(dvec3_cross(edge, to_point), normal) > 0;
    }
    const double height = dvec3_dot(dvec3_sub(query->point, corners[0]), normal);
    if (is_over_face)
        offer(query, dvec3_sub(query->point, dvec3_scale(normal, height)));
}

bool triangle_tree_nearest(const triangle_tree *tree, dvec3 point, double radius, dvec3 *nearest)
{
    nearest_search query = { { .axis_count = 3, .consider = consider_distance },
                             .point = point,
                             .distance = radius };
    const dvec3 reach = { radius, radius, radius };
    if (!isfinite((float)(dvec3_length(point) + radius)))
        return false;
    dvec3_store(dvec3_sub(point, reach), query.base.min);
    dvec3_store(dvec3_add(point, reach), query.base.max);
    visit(tree, tree->level_count - 1, 0, &query.base);
    *nearest = query.nearest;
    return query.distance < radius;
}
