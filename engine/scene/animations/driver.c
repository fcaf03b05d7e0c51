#include "scene/animations/driver.h"

#include <stdio.h>

typedef struct field_name {
    char text[32];
} field_name;

static field_name with_unit(const char *stem, const char *unit)
{
    field_name name;
    snprintf(name.text, sizeof name.text, "%s%s", stem, unit);
    return name;
}

const interpolation *read_table(const model_reader *reader, const prop *block)
{
    const prop *table = prop_child(block, "interpolation", 0);
    return table ? interpolation_read(reader->load.memory, table, reader->lint) : NULL;
}

driver driver_read(const model_reader *reader, const prop *block, const char *unit, span limits)
{
    const prop *formula = prop_child(block, "expression", 0);
    const expression_scope scope = reader_scope(reader);
    return (driver){
        .formula = formula ? expression_read(&scope, formula) : NULL,
        .input = read_property(reader, block, "property", NULL),
        .fixed_input = read_number(reader, block, with_unit("starting-position", unit).text, 0),
        .table = read_table(reader, block),
        .factor = read_span(reader, block, "factor", 1),
        .offset = read_span(reader, block, with_unit("offset", unit).text, 0),
        .limits = { read_number(reader, block, with_unit("min", unit).text, limits.low),
                    read_number(reader, block, with_unit("max", unit).text, limits.high) },
    };
}

static double raw_value(const driver *self, uint64_t seed)
{
    if (self->formula)
        return expression_value(self->formula);
    const double input = self->input ? prop_double(self->input) : self->fixed_input;
    if (self->table)
        return interpolation_value(self->table, input);
    const double scaled =
        input * chance_within(self->factor, seed, 0) + chance_within(self->offset, seed, 1);
    return dclamp(scaled, self->limits.low, self->limits.high);
}

double driver_value(const driver *self, uint64_t seed)
{
    const double value = raw_value(self, seed);
    return isfinite(value) ? value : 0;
}

bool driver_is_fixed(const driver *self)
{
    return !self->formula && !self->input && self->factor.low == self->factor.high &&
           self->offset.low == self->offset.high;
}

static pivot pivot_between(dvec3 from, dvec3 to)
{
    return (pivot){ dvec3_scale(dvec3_add(from, to), 0.5), dvec3_unit(dvec3_sub(to, from)) };
}

/* The first line among the nodes gives the axis, and is no longer drawn. */
static bool pivot_from_line(const node_list *nodes, pivot *out)
{
    for (size_t i = 0; nodes && i < nodes->count; i++) {
        model_node *node = nodes->items[i];
        for (size_t k = 0; node->object && k < node->object->meshes.count; k++) {
            const mesh *line = &node->object->meshes.items[k];
            if (!line->is_lines || line->index_count < 2)
                continue;
            const dvec3 a = dvec3_from(line->vertices[line->indices[0]].position);
            const dvec3 b = dvec3_from(line->vertices[line->indices[1]].position);
            *out = a.x > b.x ? pivot_between(a, b) : pivot_between(b, a);
            node->removed = true;
            return true;
        }
    }
    return false;
}

pivot pivot_read(const animation_source *source)
{
    const model_reader *reader = source->reader;
    const prop *axis = prop_child(source->block, "axis", 0);
    const prop *line = prop_child(axis, "object-name", 0);
    pivot found = { .axis = dvec3_unit(read_vector(reader, axis, ".", "")) };
    reader_check(reader, axis, "x y z x1-m y1-m z1-m x2-m y2-m z2-m object-name");
    if (line) {
        const node_list *nodes = find_named_objects(source, line);
        if (nodes && !pivot_from_line(nodes, &found))
            diag_warning(reader->lint, line->at, "the axis '%s' is not a line", prop_string(line));
    } else if (!axis) {
        const char *name = arena_printf(reader->scratch.memory, "%s-axis",
                                        prop_get_string(source->block, "object-name", ""));
        pivot_from_line(node_index_find(source->names, name), &found);
    } else if (dvec3_length(found.axis) == 0) {
        found = pivot_between(read_vector(reader, axis, ".", "1-m"),
                              read_vector(reader, axis, ".", "2-m"));
    }

    const prop *centre = prop_child(source->block, "center", 0);
    reader_check(reader, centre, "x-m y-m z-m");
    found.centre = (dvec3){ read_number(reader, centre, "x-m", found.centre.x),
                            read_number(reader, centre, "y-m", found.centre.y),
                            read_number(reader, centre, "z-m", found.centre.z) };
    return found;
}

dmat4 about_centre(dmat4 transform, dvec3 centre)
{
    const dvec3 shift = dvec3_sub(centre, dmat4_direction(&transform, centre));
    transform.m[3][0] += shift.x;
    transform.m[3][1] += shift.y;
    transform.m[3][2] += shift.z;
    return transform;
}
