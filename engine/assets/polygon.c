/* Ear clipping. Only a corner that does not turn left can lie inside an ear, so those corners are
 * kept in a tree of boxes, and a large polygon costs about n log n. */
#include "assets/polygon.h"

/* Tree nodes that may be visited per corner. It bounds the time spent on a tangled outline. */
enum { SEARCH_BUDGET = 1024 };

typedef struct point {
    double x, y;
} point;

typedef struct rectangle {
    point min, max;
} rectangle;

typedef struct ring_corner {
    point at;
    uint32_t previous, next;
    size_t turn; /* its latest place in the queue */
    bool clipped;
} ring_corner;

struct polygon_cutter {
    arena *memory;
    ARRAY(ring_corner) ring;
    ARRAY(uint32_t) queue; /* corners that may be ears */
    ARRAY(rectangle) tree; /* node n holds 2n and 2n + 1; corner i is node first_leaf + i */
    size_t first_leaf, budget;
};

static const rectangle no_rectangle = { { INFINITY, INFINITY }, { -INFINITY, -INFINITY } };

polygon_cutter *polygon_cutter_create(arena *memory)
{
    polygon_cutter *cutter = ARENA_NEW(memory, polygon_cutter);
    cutter->memory = memory;
    return cutter;
}

/* Positive when `c` is left of the line from `a` to `b`. */
static double side(point a, point b, point c)
{
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

static bool same_point(point a, point b)
{
    return a.x == b.x && a.y == b.y;
}

static rectangle merged(rectangle a, rectangle b)
{
    return (rectangle){ { dmin(a.min.x, b.min.x), dmin(a.min.y, b.min.y) },
                        { dmax(a.max.x, b.max.x), dmax(a.max.y, b.max.y) } };
}

static bool may_touch(const point triangle[3], rectangle box)
{
    rectangle bounds = no_rectangle;
    for (int i = 0; i < 3; i++)
        bounds = merged(bounds, (rectangle){ triangle[i], triangle[i] });
    if (box.min.x > bounds.max.x || box.max.x < bounds.min.x || box.min.y > bounds.max.y ||
        box.max.y < bounds.min.y)
        return false;
    for (int i = 0; i < 3; i++) {
        const point from = triangle[i], to = triangle[(i + 1) % 3];
        const point innermost = { to.y > from.y ? box.min.x : box.max.x,
                                  to.x > from.x ? box.max.y : box.min.y };
        if (side(from, to, innermost) < 0)
            return false;
    }
    return true;
}

static bool holds_a_corner(polygon_cutter *cutter, const point triangle[3], size_t node)
{
    if (!cutter->budget)
        return false;
    cutter->budget--;
    const rectangle box = cutter->tree.items[node];
    if (!may_touch(triangle, box))
        return false;
    if (node < cutter->first_leaf)
        return holds_a_corner(cutter, triangle, 2 * node) ||
               holds_a_corner(cutter, triangle, 2 * node + 1);
    /* An outline that is bridged to a hole passes some points twice. */
    return !same_point(box.min, triangle[0]) && !same_point(box.min, triangle[1]) &&
           !same_point(box.min, triangle[2]);
}

static double turning(const polygon_cutter *cutter, uint32_t index)
{
    const ring_corner *ring = cutter->ring.items, *tip = &ring[index];
    return side(ring[tip->previous].at, tip->at, ring[tip->next].at);
}

static bool is_ear(polygon_cutter *cutter, uint32_t index)
{
    const ring_corner *ring = cutter->ring.items, *tip = &ring[index];
    const point a = ring[tip->previous].at, b = tip->at, c = ring[tip->next].at;
    const double area = side(a, b, c);
    if (area == 0) /* a repeated point or a spike can go, but not a point along an edge */
        return (a.x - b.x) * (c.x - b.x) + (a.y - b.y) * (c.y - b.y) >= 0;
    return area > 0 && !holds_a_corner(cutter, (point[]){ a, b, c }, 1);
}

static void update_tree(polygon_cutter *cutter, uint32_t index)
{
    const ring_corner *changed = &cutter->ring.items[index];
    rectangle *tree = cutter->tree.items;
    size_t node = cutter->first_leaf + index;
    const bool blocks = !changed->clipped && turning(cutter, index) <= 0;
    if (blocks == (tree[node].min.x <= tree[node].max.x))
        return;
    tree[node] = blocks ? (rectangle){ changed->at, changed->at } : no_rectangle;
    while (node /= 2)
        tree[node] = merged(tree[2 * node], tree[2 * node + 1]);
}

static void enqueue(polygon_cutter *cutter, uint32_t index)
{
    update_tree(cutter, index);
    cutter->ring.items[index].turn = cutter->queue.count;
    ARRAY_PUSH(cutter->memory, &cutter->queue, index);
}

/* Drops the coordinate along which the polygon faces, so that it runs counter-clockwise. */
static point flattened(dvec3 corner, dvec3 normal)
{
    const double x = fabs(normal.x), y = fabs(normal.y), z = fabs(normal.z);
    if (z >= x && z >= y)
        return (point){ corner.x, normal.z < 0 ? -corner.y : corner.y };
    if (y >= x)
        return (point){ corner.z, normal.y < 0 ? -corner.x : corner.x };
    return (point){ corner.y, normal.x < 0 ? -corner.z : corner.z };
}

static void start_ring(polygon_cutter *cutter, const dvec3 *corners, uint32_t count, dvec3 normal)
{
    ARRAY_RESERVE(cutter->memory, &cutter->ring, count);
    for (uint32_t i = 0; i < count; i++)
        cutter->ring.items[i] = (ring_corner){ .at = flattened(corners[i], normal),
                                               .previous = (i + count - 1) % count,
                                               .next = (i + 1) % count };
    for (cutter->first_leaf = 1; cutter->first_leaf < count;)
        cutter->first_leaf *= 2;
    ARRAY_RESERVE(cutter->memory, &cutter->tree, 2 * cutter->first_leaf);
    for (size_t node = 0; node < 2 * cutter->first_leaf; node++)
        cutter->tree.items[node] = no_rectangle;
    cutter->budget = (size_t)SEARCH_BUDGET * count;
    cutter->queue.count = 0;
    for (uint32_t i = 0; i < count; i++)
        enqueue(cutter, i);
}

/* An outline that crosses itself can run out of ears. Then a corner near `start` has to go. */
static uint32_t least_harmful_corner(const polygon_cutter *cutter, uint32_t start)
{
    enum { CANDIDATES = 32 };
    uint32_t best = start, index = start;
    for (int i = 0; i < CANDIDATES; i++) {
        index = cutter->ring.items[index].next;
        if (fabs(turning(cutter, index)) < fabs(turning(cutter, best)))
            best = index;
    }
    return best;
}

static void clip_ears(polygon_cutter *cutter, uint32_t count, uint32_t *triangles)
{
    ring_corner *ring = cutter->ring.items;
    size_t turn = 0;
    for (uint32_t index = 0; count > 2; count--) {
        bool found = count == 3;
        for (; !found && turn < cutter->queue.count; turn++) {
            const uint32_t candidate = cutter->queue.items[turn];
            found = ring[candidate].turn == turn && is_ear(cutter, candidate);
            index = found ? candidate : index;
        }
        ring_corner *tip = &ring[index = found ? index : least_harmful_corner(cutter, index)];
        *triangles++ = tip->previous;
        *triangles++ = index;
        *triangles++ = tip->next;
        tip->clipped = true;
        ring[tip->previous].next = tip->next;
        ring[tip->next].previous = tip->previous;
        update_tree(cutter, index);
        enqueue(cutter, tip->previous);
        enqueue(cutter, tip->next);
        index = tip->next;
    }
}

static bool fan_covers(const dvec3 *corners, uint32_t count, dvec3 normal)
{
    for (uint32_t i = 2; i < count; i++) {
        const dvec3 facing =
            dvec3_cross(dvec3_sub(corners[i - 1], corners[0]), dvec3_sub(corners[i], corners[0]));
        if (dvec3_dot(facing, normal) < 0)
            return false;
    }
    return true;
}

bool polygon_cut(polygon_cutter *cutter, const dvec3 *corners, uint32_t count, dvec3 normal,
                 uint32_t *triangles)
{
    if (!fan_covers(corners, count, normal)) {
        start_ring(cutter, corners, count, normal);
        clip_ears(cutter, count, triangles);
        return cutter->budget > 0;
    }
    for (uint32_t i = 2; i < count; i++) {
        *triangles++ = 0;
        *triangles++ = i - 1;
        *triangles++ = i;
    }
    return true;
}
