/* shape_smooth() of shape.h. The faces around a position fall into sets: two faces are in one set
 * if a chain of angles within the crease links them. A set's normal is weighted by area. */
#include "assets/shape.h"

#include <stdlib.h>

/* Where more faces than EXACT_LIMIT meet, those that face within a few degrees of each other count
 * as one, which keeps the time linear. */
enum { EXACT_LIMIT = 256, DIRECTION_STEPS = 12 };

typedef struct face_corner {
    uint32_t face, corner;
} face_corner;

/* A face at the position in hand. */
typedef struct neighbour {
    uint32_t group;
    uint32_t cell; /* neighbours of one group and cell form a bundle */
    face_corner of;
} neighbour;

typedef struct bundle {
    float3 area;
    float length;
    const neighbour *first, *stop;
} bundle;

typedef struct smoother {
    shape *source;
    const float3 *areas;
    arena *scratch;
    float crease_cosine;
    ARRAY(neighbour) neighbours;
    ARRAY(bundle) bundles;
} smoother;

static float dot(float3 a, float3 b)
{
    return a.v[0] * b.v[0] + a.v[1] * b.v[1] + a.v[2] * b.v[2];
}

static void give_normal(smoother *work, const bundle *first, const bundle *stop)
{
    shape *source = work->source;
    dvec3 sum = { 0 };
    for (const bundle *each = first; each < stop; each++)
        for (const neighbour *face = each->first; face < each->stop; face++) {
            sum = dvec3_add(sum, dvec3_from(work->areas[face->of.face].v));
            source->corners.items[face->of.corner].normal = (uint32_t)source->normals.count;
        }
    const bool cancelled = dvec3_dot(sum, sum) == 0;
    ARRAY_PUSH(source->scratch, &source->normals,
               float3_normal(cancelled ? dvec3_from(first->area.v) : sum));
}

/* Gathers each set at the front of the bundles that are left. A face with no area passes the test
 * with every other and so links them all, as it does in FlightGear. */
static void join_within_crease(smoother *work)
{
    bundle *const stop = work->bundles.items + work->bundles.count;
    for (bundle *set = work->bundles.items, *rest; set < stop; set = rest) {
        rest = set + 1;
        for (const bundle *member = set; member < rest; member++)
            for (bundle *other = rest; other < stop; other++)
                if (dot(member->area, other->area) >=
                    work->crease_cosine * (member->length * other->length)) {
                    const bundle joining = *other;
                    *other = *rest;
                    *rest++ = joining;
                }
        give_normal(work, set, rest);
    }
}

static uint32_t direction_cell(float3 area)
{
    if (dot(area, area) == 0)
        return 0;
    const float3 unit = float3_normal(dvec3_from(area.v));
    uint32_t cell = 1;
    for (int i = 0; i < 3; i++)
        cell = cell << 8 | (uint32_t)lroundf((unit.v[i] + 1) * DIRECTION_STEPS);
    return cell;
}

static int compare_neighbours(const void *left, const void *right)
{
    const neighbour *a = left, *b = right;
    if (a->group != b->group)
        return a->group < b->group ? -1 : 1;
    if (a->cell != b->cell)
        return a->cell < b->cell ? -1 : 1;
    return (a->of.corner > b->of.corner) - (a->of.corner < b->of.corner);
}

static void smooth_position(smoother *work, const face_corner *corners, uint32_t count)
{
    ARRAY_RESERVE(work->scratch, &work->neighbours, count);
    ARRAY_RESERVE(work->scratch, &work->bundles, count);
    neighbour *neighbours = work->neighbours.items;
    bool sorted = count <= EXACT_LIMIT;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t group = work->source->faces.items[corners[i].face].smoothing_group;
        neighbours[i] = (neighbour){ .group = group, .of = corners[i] };
        if (group == SMOOTH_WITHIN_CREASE)
            neighbours[i].cell =
                count <= EXACT_LIMIT ? i : direction_cell(work->areas[corners[i].face]);
        sorted &= group == neighbours[0].group;
    }
    if (!sorted)
        qsort(neighbours, count, sizeof *neighbours, compare_neighbours);

    work->bundles.count = 0;
    for (const neighbour *first = neighbours, *stop; first < neighbours + count; first = stop) {
        for (stop = first + 1;
             stop < neighbours + count && stop->group == first->group && stop->cell == first->cell;)
            stop++;
        const float3 area = work->areas[first->of.face];
        const bundle faces = { area, sqrtf(dot(area, area)), first, stop };
        if (first->group == SMOOTH_WITHIN_CREASE)
            work->bundles.items[work->bundles.count++] = faces;
        else
            give_normal(work, &faces, &faces + 1);
    }
    join_within_crease(work);
}

/* Counts in `ends` the corners at each position that need a normal. Given `sorted`, it also puts
 * them there, so that `ends` must start as each position's first place. */
static void tally_corners(const shape *source, uint32_t *ends, face_corner *sorted)
{
    for (uint32_t i = 0; i < source->faces.count; i++) {
        const shape_face *face = &source->faces.items[i];
        if (face->smoothing_group == SMOOTH_NEVER)
            continue;
        for (uint32_t k = face->first_corner; k < face->first_corner + face->corner_count; k++) {
            const shape_corner *corner = &source->corners.items[k];
            if (corner->normal != NO_INDEX)
                continue;
            const uint32_t place = ends[corner->position]++;
            if (sorted)
                sorted[place] = (face_corner){ i, k };
        }
    }
}

void shape_smooth(shape *source, const float3 *areas, arena *scratch)
{
    uint32_t *ends = ARENA_ARRAY(scratch, uint32_t, source->positions.count);
    tally_corners(source, ends, NULL);
    uint32_t total = 0;
    for (size_t i = 0; i < source->positions.count; i++) {
        total += ends[i];
        ends[i] = total - ends[i];
    }
    if (!total)
        return;
    face_corner *sorted = ARENA_ARRAY(scratch, face_corner, total);
    tally_corners(source, ends, sorted);

    const float crease = (float)(dclamp(source->crease_degrees, 0, 180) * RADIANS_PER_DEGREE);
    smoother work = {
        .source = source, .areas = areas, .scratch = scratch, .crease_cosine = cosf(crease)
    };
    for (uint32_t i = 0, start = 0; i < source->positions.count; start = ends[i++])
        if (ends[i] > start)
            smooth_position(&work, sorted + start, ends[i] - start);
}
