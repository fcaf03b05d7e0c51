#include "stages/lamp_tables.h"

#include "gpu/storage.h"

struct lamp_tables {
    lamp_bins bins;
    gpu_buffer cells, entries, data;
};

lamp_tables *lamp_tables_create(arena *memory)
{
    lamp_tables *tables = ARENA_NEW(memory, lamp_tables);
    tables->bins.memory = memory;
    arena_defer(memory, gpu_buffer_free, &tables->cells);
    arena_defer(memory, gpu_buffer_free, &tables->entries);
    arena_defer(memory, gpu_buffer_free, &tables->data);
    return tables;
}

void lamp_tables_send(lamp_tables *tables, frame *now)
{
    const lamp_bins *bins = &tables->bins;
    painter *brush = now->painter;
    lamp_bins_fill(&tables->bins, now->standard_lamps.items, now->standard_lamps.count, &now->view,
                   now->width, now->height);
    gpu_buffer_fill(&tables->cells, brush->device, bins->cells.items,
                    bins->cells.count * sizeof *bins->cells.items);
    gpu_buffer_fill(&tables->entries, brush->device, bins->entries.items,
                    bins->entries.count * sizeof *bins->entries.items);
    gpu_buffer_fill(&tables->data, brush->device, bins->data.items,
                    bins->data.count * sizeof *bins->data.items);
    brush->textures = (builtin_textures){ gpu_buffer_as_texture(&tables->cells, GL_R32UI),
                                          gpu_buffer_as_texture(&tables->entries, GL_R32UI),
                                          gpu_buffer_as_texture(&tables->data, GL_RGBA32F) };
    dvec3_store((dvec3){ bins->columns, bins->rows, bins->slices }, brush->values.lamp_grid);
    dvec3_store((dvec3){ bins->slice_scale, bins->slice_offset, bins->slice_shift },
                brush->values.lamp_slices);
}
