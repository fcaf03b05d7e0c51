/* Puts the passes of the scene's materials in order, and draws them. */
#include "pipeline/frame.h"

/* Fewer copies are not worth a second program. */
enum { FEWEST_INSTANCES = 8 };

material_use material_use_of(const draw_item *item)
{
    const appearance *change = item->appearance;
    return (material_use){ .from_camera = true,
                           .blended = change && change->blended,
                           .has_alpha_threshold = change && change->alpha_threshold > 0 };
}

static void note_reads(frame *now, scene_part part, const pass *drawn)
{
    buffer_requests *known = &now->scene_reads[part];
    ARRAY_EACH(unit, &drawn->units) {
        bool is_known = !unit->buffer;
        ARRAY_EACH(request, known)
            is_known |= request->slot == unit->buffer;
        if (is_known)
            continue;
        const src_loc at = { painter_keep_text(now->painter, unit->at.file), unit->at.line };
        ARRAY_PUSH(now->memory, known, (buffer_request){ unit->buffer, at, unit->is_optional });
        now->reads_revision++;
    }
}

static void push(frame *now, draw_queue *queue, queued_draw draw, double rank)
{
    ARRAY_PUSH(now->memory, &queue->order,
               (sort_key){ draw.pass->bin, (float)rank, (uint32_t)queue->draws.count });
    ARRAY_PUSH(now->memory, &queue->draws, draw);
}

/* Small things first: they hide the floors and walls behind them, which then cost less. Within a
 * size, copies of one mesh come together. */
static double opaque_rank(const draw_item *item)
{
    const double size = dmax(dvec3_length(dbox_half_size(&item->bounds)), 1e-9);
    return floor(log2(size)) +
           (double)(geometry_contents(item->geometry)->index_count % 1021) / 1024;
}

static void queue_pass(frame *now, scene_part part, queued_draw draw)
{
    draw_queue *queue = &now->queues[part];
    note_reads(now, part, draw.pass);
    if (part == PART_OPAQUE) {
        push(now, queue, draw, opaque_rank(draw.item));
    } else if (part == PART_VOLUMES || !draw.pass->is_sorted) {
        push(now, queue, draw, -INFINITY);
    } else {
        draw.range_count = 1;
        for (uint32_t i = 0; i < draw.item->range_count; i++, draw.first_range++) {
            const dvec3 centre = dbox_centre(&queue->list->range_bounds.items[draw.first_range]);
            push(now, queue, draw, dmat4_point(&now->view.to_eye, centre).z);
        }
    }
}

void frame_queue(frame *now, const draw_list *list, bool are_volumes)
{
    const int first = are_volumes ? PART_VOLUMES : PART_OPAQUE;
    const int last = are_volumes ? PART_VOLUMES : PART_LATE;
    for (int part = first; part <= last; part++) {
        now->queues[part].list = list;
        now->queues[part].draws.count = now->queues[part].order.count = 0;
    }
    ARRAY_EACH(item, &list->items) {
        const material_use use = material_use_of(item);
        const technique *chosen = material_prepare(item->material, now->painter, &use);
        for (uint32_t i = 0; chosen && i < chosen->passes.count; i++) {
            const pass *drawn = &chosen->passes.items[i];
            const bool is_late = drawn->is_sorted || pass_program(drawn)->color_outputs == 1;
            queue_pass(now, is_late ? last : first,
                       (queued_draw){ item, drawn, i, item->first_range, item->range_count });
        }
    }
    for (int part = first; part <= last; part++) {
        draw_queue *queue = &now->queues[part];
        ARRAY_RESERVE(now->memory, &now->sort_scratch, queue->order.count);
        sort_keys(queue->order.items, now->sort_scratch.items, queue->order.count);
    }
}

static const pass *pass_for(frame *now, const queued_draw *draw, const technique *context,
                            bool instanced)
{
    if (!context && !instanced && !now->layers)
        return draw->pass;
    material_use use = material_use_of(draw->item);
    use.context = context;
    use.instanced = instanced;
    use.layered = now->layers != 0;
    const technique *chosen = material_prepare(draw->item->material, now->painter, &use);
    return chosen && draw->pass_index < chosen->passes.count
               ? &chosen->passes.items[draw->pass_index]
               : NULL;
}

/* A bit for each layer that may show the item. */
static unsigned layers_of(const frame *now, const draw_item *item)
{
    unsigned found = 0;
    for (int i = 0; now->layers >> i; i++)
        if (now->layers & 1U << i && frustum_touches_box(&now->layer_volumes[i], &item->bounds))
            found |= 1U << i;
    return found;
}

/* Gathers the ranges of the draws from `next` on that can be one call, and returns the one after.
 */
static size_t join_ranges(frame *now, const draw_queue *queue, size_t next)
{
    const queued_draw *first = &queue->draws.items[queue->order.items[next].index];
    now->range_scratch.count = 0;
    for (; next < queue->order.count; next++) {
        const queued_draw *draw = &queue->draws.items[queue->order.items[next].index];
        if (draw->item != first->item || draw->pass != first->pass)
            break;
        for (uint32_t i = 0; i < draw->range_count; i++)
            ARRAY_PUSH(now->memory, &now->range_scratch,
                       queue->list->ranges.items[draw->first_range + i]);
    }
    return next;
}

/* An instance's normals go through its transform, so that must keep angles, and sides. */
static bool keeps_shape(const dmat4 *world)
{
    const double scale = dmat4_largest_scale(world);
    return dmat4_determinant(world) > 0.9999 * scale * scale * scale;
}

static bool is_copy(const draw_queue *queue, const queued_draw *first, const queued_draw *draw)
{
    const index_range *ranges = queue->list->ranges.items;
    return draw->pass == first->pass && draw->item->geometry == first->item->geometry &&
           draw->item->appearance == first->item->appearance && draw->range_count == 1 &&
           ranges[draw->first_range].first == ranges[first->first_range].first &&
           ranges[draw->first_range].count == ranges[first->first_range].count &&
           draw->item->world && keeps_shape(draw->item->world);
}

/* Draws the copies of one mesh from `next` on in one call, if there are enough; returns how many.
 */
static size_t draw_copies(frame *now, const draw_queue *queue, size_t next,
                          const technique *context, const dmat4 *at_eye)
{
    const sort_key *order = queue->order.items + next;
    const queued_draw *first = &queue->draws.items[order->index];
    size_t count = 0;
    while (first->pass->can_instance && next + count < queue->order.count &&
           is_copy(queue, first, &queue->draws.items[order[count].index]))
        count++;
    const pass *drawn = count >= FEWEST_INSTANCES ? pass_for(now, first, context, true) : NULL;
    if (!drawn || (now->layers && !drawn->is_layered))
        return 0;
    unsigned layers = 0;
    for (size_t i = 0; layers != now->layers && i < count; i++)
        layers |= layers_of(now, queue->draws.items[order[i].index].item);
    if (now->layers && !layers)
        return count;
    now->painter->drawn_layers = layers;

    ARRAY_RESERVE(now->memory, &now->instance_scratch, count);
    instance *copies = now->instance_scratch.items;
    for (size_t i = 0; i < count; i++) {
        const dmat4 *world = queue->draws.items[order[i].index].item->world;
        for (int row = 0; row < 3; row++)
            for (int column = 0; column < 4; column++)
                copies[i].rows[row][column] =
                    (float)(world->m[column][row] - (column == 3 ? at_eye->m[3][row] : 0));
    }
    painter_draw_instances(now->painter,
                           &(paint_job){ .pass = drawn,
                                         .geometry = first->item->geometry,
                                         .ranges = &queue->list->ranges.items[first->first_range],
                                         .world = at_eye,
                                         .appearance = first->item->appearance },
                           copies, count);
    return count;
}

void frame_draw_queue(frame *now, scene_part part, queue_filter filter, const technique *context)
{
    const draw_queue *queue = &now->queues[part];
    painter_set_view(now->painter, &now->view.to_eye, &now->view.projection);
    const dmat4 at_eye = dmat4_translation(now->view.eye);
    const bool instances = part == PART_OPAQUE && prop_bool(now->facts.optimize);
    for (size_t next = 0; next < queue->order.count;) {
        const size_t copies = instances ? draw_copies(now, queue, next, context, &at_eye) : 0;
        next += copies;
        if (copies)
            continue;
        const queued_draw *draw = &queue->draws.items[queue->order.items[next].index];
        next = join_ranges(now, queue, next);
        if (filter != DRAW_ALL && draw->pass->is_sorted != (filter == DRAW_SORTED))
            continue;
        const paint_job work = { .pass = pass_for(now, draw, context, false),
                                 .geometry = draw->item->geometry,
                                 .ranges = now->range_scratch.items,
                                 .range_count = now->range_scratch.count,
                                 .world = draw->item->world,
                                 .appearance = draw->item->appearance };
        now->painter->drawn_layers = layers_of(now, draw->item);
        if (work.pass && work.range_count && (now->painter->drawn_layers || !now->layers))
            painter_draw(now->painter, &work);
    }
}
