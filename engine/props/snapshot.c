#include "props/snapshot.h"

#include <math.h>

typedef struct snapshot_entry entry;

static double current(const entry *item)
{
    if (item->counts_children)
        return (double)item->property->children.count;
    if (item->property)
        return prop_revision(item->property);
    return item->is_condition ? condition_holds(item->formula) : expression_value(item->formula);
}

static double note(snapshot *taken, entry item)
{
    item.seen = current(&item);
    ARRAY_PUSH(taken->memory, &taken->entries, item);
    return item.seen;
}

const prop *snapshot_property(snapshot *taken, const prop *property)
{
    if (property)
        note(taken, (entry){ .property = property });
    return property;
}

bool snapshot_condition(snapshot *taken, const expression *condition)
{
    return !condition || note(taken, (entry){ .formula = condition, .is_condition = true }) != 0;
}

double snapshot_expression(snapshot *taken, const expression *formula)
{
    return note(taken, (entry){ .formula = formula });
}

void snapshot_children(snapshot *taken, const prop *parent)
{
    note(taken, (entry){ .property = parent, .counts_children = true });
}

bool snapshot_is_outdated(const snapshot *taken)
{
    ARRAY_EACH(item, &taken->entries) {
        const double now = current(item);
        if (now != item->seen && !(isnan(now) && isnan(item->seen)))
            return true;
    }
    return false;
}
