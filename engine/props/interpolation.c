/* The tables of expression.h. */
#include "props/expression.h"
#include "props/fields.h"

#include <stdlib.h>

typedef struct table_entry {
    double x, y;
    size_t order;
} table_entry;

struct interpolation {
    table_entry *entries; /* by rising x, each x once */
    size_t count;
};

static int by_x_then_order(const void *left, const void *right)
{
    const table_entry *a = left, *b = right;
    if (a->x != b->x)
        return a->x < b->x ? -1 : 1;
    return (a->order > b->order) - (a->order < b->order);
}

interpolation *interpolation_read(arena *memory, const prop *node, diag_sink *diags)
{
    const prop_list written = prop_children_named(memory, node, "entry");
    table_entry *entries = ARENA_ARRAY(memory, table_entry, written.count);
    for (size_t i = 0; i < written.count; i++) {
        const prop *entry = written.items[i];
        fields_check(diags, DIAG_WARNING, entry, "ind dep");
        entries[i].x = field_loose_number(diags, prop_child(entry, "ind", 0), 0);
        entries[i].y = field_loose_number(diags, prop_child(entry, "dep", 0), 0);
        entries[i].order = i;
    }
    qsort(entries, written.count, sizeof *entries, by_x_then_order);

    interpolation *table = ARENA_NEW(memory, interpolation);
    table->entries = entries;
    for (size_t i = 0; i < written.count; i++)
        if (i + 1 == written.count || entries[i + 1].x != entries[i].x)
            entries[table->count++] = entries[i];
    return table;
}

double interpolation_value(const interpolation *table, double x)
{
    if (!table->count)
        return 0;
    const table_entry *low = table->entries, *high = low + table->count - 1;
    if (!(x > low->x))
        return low->y;
    if (x >= high->x)
        return high->y;
    while (high - low > 1) {
        const table_entry *middle = low + (high - low) / 2;
        *(x < middle->x ? &high : &low) = middle;
    }
    return low->y + (high->y - low->y) * (x - low->x) / (high->x - low->x);
}
