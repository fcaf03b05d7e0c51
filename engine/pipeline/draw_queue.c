/* Puts the passes of the scene's materials in order, and draws them. */
#include "pipeline/frame.h"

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
        now->has_new_reads = true;
    }
}

static void push(frame *now, draw_queue *queue, queued_draw draw, double rank)
{
    ARRAY_PUSH(now->memory, &queue->order,
               (sort_key){ draw.pass->bin, (float)rank, (uint32_t)queue->draws.count });
    ARRAY_PUSH(now->memory, &queue->draws, draw);
}

static void queue_pass(frame *now, scene_part part, queued_draw draw)
{
    draw_queue *queue = &now->queues[part];
    note_reads(now, part, draw.pass);
    if (part == PART_OPAQUE) {
        /* Small things first: they hide the floors and walls behind them, which then cost less. */
        push(now, queue, draw, dvec3_length(dbox_half_size(&draw.item->bounds)));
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

static const pass *pass_in_context(frame *now, const queued_draw *draw, const technique *context)
{
    if (!context)
        return draw->pass;
    material_use use = material_use_of(draw->item);
    use.context = context;
    const technique *chosen = material_prepare(draw->item->material, now->painter, &use);
    return chosen && draw->pass_index < chosen->passes.count
               ? &chosen->passes.items[draw->pass_index]
               : NULL;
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

void frame_draw_queue(frame *now, scene_part part, queue_filter filter, const technique *context)
{
    const draw_queue *queue = &now->queues[part];
    painter_set_view(now->painter, &now->view.to_eye, &now->view.projection);
    for (size_t next = 0; next < queue->order.count;) {
        const queued_draw *draw = &queue->draws.items[queue->order.items[next].index];
        next = join_ranges(now, queue, next);
        if (filter != DRAW_ALL && draw->pass->is_sorted != (filter == DRAW_SORTED))
            continue;
        const paint_job work = { .pass = pass_in_context(now, draw, context),
                                 .geometry = draw->item->geometry,
                                 .ranges = now->range_scratch.items,
                                 .range_count = now->range_scratch.count,
                                 .world = draw->item->world,
                                 .appearance = draw->item->appearance };
        if (work.pass && work.range_count)
            painter_draw(now->painter, &work);
    }
}
