/* The live values that something was built from. It asks whether results have changed, not inputs,
 * so a condition on a property that moves in every frame costs no rebuild until it flips. */
#pragma once

#include "props/expression.h"

/* Set `memory`; the rest starts as zero. */
typedef struct snapshot {
    arena *memory;
    ARRAY(struct snapshot_entry {
        const prop *property;
        const expression *formula;
        bool is_condition;
        bool counts_children;
        double seen;
    })
    entries;
} snapshot;

/* Each of these notes a value and returns it. */
const prop *snapshot_property(snapshot *taken, const prop *property);
bool snapshot_condition(snapshot *taken, const expression *condition);
double snapshot_expression(snapshot *taken, const expression *formula);

/* Notes how many children a node has. */
void snapshot_children(snapshot *taken, const prop *parent);

bool snapshot_is_outdated(const snapshot *taken);
