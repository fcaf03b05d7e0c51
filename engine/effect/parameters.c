/* Follows <use> from a pass to a parameter, and from there to a live property. */
#include "effect/painter.h"
#include "effect/reader.h"

#include "base/hint.h"
#include "base/text.h"

#include <stdlib.h>

static const char *const component_names[][4] = { { "x", "y", "z", "w" },
                                                  { "r", "g", "b", "a" },
                                                  { "red", "green", "blue", "alpha" } };

static bool is_under(const prop *node, const prop *ancestor)
{
    while (node && node != ancestor)
        node = node->parent;
    return node != NULL;
}

static bool is_parameter(const pass_reader *reader, const prop *node)
{
    for (int layer = 0; layer < LAYER_COUNT; layer++)
        if (is_under(node, reader->layers[layer]))
            return true;
    return false;
}

/* Effects name many parameters that only some children define, so only a near miss is told of. */
static void suggest_parameter(const pass_reader *reader, const prop *use)
{
    const prop *parameters = reader->layers[LAYER_EFFECT];
    name_hint hint = { .wanted = prop_string(use) };
    if (!reader->thorough || !parameters || strpbrk(hint.wanted, "/["))
        return;
    ARRAY_EACH(child, &parameters->children)
        hint_offer(&hint, (*child)->name);
    if (*hint_text(&hint))
        diag_warning(reader->diags, use->at, "there is no parameter '%s'%s", hint.wanted,
                     hint_text(&hint));
}

static const prop *find_parameter(pass_reader *reader, const prop *use)
{
    for (int layer = 0; layer < LAYER_COUNT; layer++) {
        const prop *found = prop_find(reader->layers[layer], prop_string(use));
        if (found)
            return found;
    }
    suggest_parameter(reader, use);
    return NULL;
}

static bool names_property(const pass_reader *reader, const prop *use)
{
    return *prop_string(use) == '/' || is_parameter(reader, use);
}

const prop *parameter_follow(pass_reader *reader, const prop *node)
{
    const prop *use = prop_child(node, "use", 0);
    if (!use || prop_child(node, "use", 1) || names_property(reader, use))
        return node;
    return find_parameter(reader, use);
}

static prop *bind_use(const pass_reader *reader, const prop *use)
{
    return prop_bind(reader->effect->properties, prop_string(use), use->at, reader->diags);
}

/* What a node that has been followed reads live, if anything. */
static live_component live_part(const pass_reader *reader, const prop *node, bool is_flag)
{
    const expression_scope scope = { reader->load->memory, reader->diags,
                                     reader->effect->properties, true };
    const prop *child = NULL;
    if ((child = prop_child(node, "use", 0)))
        return (live_component){ .property = bind_use(reader, child), .is_flag = is_flag };
    if ((child = prop_child(node, "condition", 0)))
        return (live_component){ .formula = condition_read(&scope, child), .is_flag = true };
    if ((child = prop_child(node, "expression", 0)))
        return (live_component){ .formula = expression_read(&scope, child) };
    return (live_component){ .property = is_under(node, reader->layers[LAYER_LIVE]) ? node : NULL,
                             .is_flag = is_flag };
}

const prop *parameter_value_of(pass_reader *reader, const prop *node)
{
    node = parameter_follow(reader, node);
    if (!node)
        return NULL;
    const live_component part = live_part(reader, node, false);
    if (!part.property && !part.formula)
        return node;

    /* A copy, so that a message about the value points at the effect. */
    prop *result = prop_tree_create(reader->scratch.memory);
    if (part.property &&
        prop_type_of(snapshot_property(reader->inputs, part.property)) == PROP_NONE)
        return part.property == node ? node : NULL;
    result = prop_append(result, node->name);
    result->at = node->at;
    if (part.property)
        prop_reset(result, prop_type_of(part.property), prop_string(part.property));
    else if (part.is_flag)
        prop_set_bool(result, snapshot_condition(reader->inputs, part.formula));
    else
        prop_set_double(result, snapshot_expression(reader->inputs, part.formula));
    return result;
}

const prop *parameter_value(pass_reader *reader, const prop *parent, const char *name)
{
    return parameter_value_of(reader, prop_child(parent, name, 0));
}

/* An empty element is how a child effect takes back what its parent said. */
static const prop *filled_value(pass_reader *reader, const prop *parent, const char *name)
{
    const prop *value = parameter_value(reader, parent, name);
    return *prop_string(value) ? value : NULL;
}

double parameter_number(pass_reader *reader, const prop *parent, const char *name, double fallback)
{
    return field_number(reader->diags, filled_value(reader, parent, name), fallback);
}

bool parameter_flag(pass_reader *reader, const prop *parent, const char *name, bool fallback)
{
    return field_flag(reader->diags, filled_value(reader, parent, name), fallback);
}

unsigned parameter_keyword(pass_reader *reader, const prop *parent, const char *name,
                           const keyword *table, unsigned fallback)
{
    return field_keyword(reader->diags, filled_value(reader, parent, name), table, fallback);
}

/* The names that `node` has for its components. Those with a value come before those that have
 * only been asked for. */
static const char *const *component_family(const prop *node)
{
    const char *const *found = NULL;
    for (size_t family = 0; family < COUNT_OF(component_names); family++) {
        for (int i = 0; i < 4; i++) {
            const prop *child = prop_child(node, component_names[family][i], 0);
            if (prop_type_of(child) != PROP_NONE)
                return component_names[family];
            if (child && !found)
                found = component_names[family];
        }
    }
    return found;
}

static void read_constants(const pass_reader *reader, const prop *node, float *out, int room)
{
    const char *text = prop_string(node);
    if (text_equal_nocase(text, "true") || text_equal_nocase(text, "false")) {
        *out = (float)text_equal_nocase(text, "true");
        return;
    }
    int count = 0;
    for (double number = 0; count < room; out[count++] = (float)number) {
        text += strspn(text, " \t\r\n,");
        const char *end = text_scan_number(text, &number);
        if (end == text)
            break;
        text = end;
    }
    if (*text && !count)
        diag_warning(reader->diags, node->at, "'%s' is not a number, and counts as 0", text);
}

static void read_component(pass_reader *reader, const prop *node, bool is_flag, live_value *value,
                           int i)
{
    if (!node)
        return;
    value->components[i] = live_part(reader, node, is_flag);
    if (!value->components[i].property && !value->components[i].formula)
        read_constants(reader, node, &value->constant[i], 1);
}

static void read_uses(pass_reader *reader, const prop *node, live_value *value)
{
    for (int i = 0; i < 4; i++) {
        const prop *use = prop_child(node, "use", i);
        if (use && names_property(reader, use))
            value->components[i].property = bind_use(reader, use);
        else if (use)
            read_component(reader, find_parameter(reader, use), false, value, i);
    }
}

static void bind_vector(const pass_reader *reader, const prop *use, int components,
                        live_value *value)
{
    prop *whole = bind_use(reader, use);
    value->vector = whole;
    if (!whole || prop_type_of(whole) != PROP_NONE)
        return;
    const char *const *names = component_family(whole);
    for (int i = 0; i < components && i < 4; i++)
        value->components[i].property =
            prop_bind(whole, (names ? names : component_names[0])[i], use->at, reader->diags);
    /* It may yet be given components under other names. */
    snapshot_children(reader->inputs, whole);
}

static void read_value(pass_reader *reader, const prop *node, int components, bool is_flag,
                       live_value *value)
{
    const char *const *names = component_family(node);
    if (prop_child(node, "use", 1)) {
        read_uses(reader, node, value);
    } else if (names) {
        for (int i = 0; i < 4; i++)
            read_component(reader, parameter_follow(reader, prop_child(node, names[i], 0)), false,
                           value, i);
    } else if (components > 1 && prop_child(node, "use", 0)) {
        bind_vector(reader, prop_child(node, "use", 0), components, value);
    } else if (components > 1 && is_under(node, reader->layers[LAYER_LIVE])) {
        value->vector = node;
    } else if (node->children.count || is_under(node, reader->layers[LAYER_LIVE])) {
        read_component(reader, node, is_flag, value, 0);
    } else {
        read_constants(reader, node, value->constant, UNIFORM_COMPONENT_LIMIT);
    }
    value->is_live = value->vector != NULL;
    for (int i = 0; i < 4; i++)
        value->is_live |= value->components[i].property || value->components[i].formula;
}

live_value parameter_live_value(pass_reader *reader, const prop *node, int components, bool is_flag)
{
    live_value value = { 0 };
    node = parameter_follow(reader, node);
    if (node)
        read_value(reader, node, components, is_flag, &value);
    return value;
}

void parameter_color(pass_reader *reader, const prop *parent, const char *name, float color[4])
{
    const prop *node = parameter_follow(reader, prop_child(parent, name, 0));
    if (!node)
        return;
    live_value value = { .constant[3] = 1 };
    read_value(reader, node, 4, false, &value);
    snapshot_property(reader->inputs, value.vector);
    for (int i = 0; i < 4; i++) {
        snapshot_property(reader->inputs, value.components[i].property);
        if (value.components[i].formula)
            snapshot_expression(reader->inputs, value.components[i].formula);
    }
    float room[UNIFORM_COMPONENT_LIMIT];
    memcpy(color, live_value_now(&value, room), 4 * sizeof *color);
}

void check_elements(const pass_reader *reader, const prop *node, const char *known)
{
    diag_list *found = diag_list_create(reader->scratch.memory);
    fields_check(&found->sink, DIAG_WARNING, node, known);
    ARRAY_EACH(message, &found->messages) {
        if (reader->thorough && strstr(message->text, "did you mean"))
            message->severity = DIAG_ERROR;
        diag_send(reader->diags, message);
    }
}

src_loc keep_place(const pass_reader *reader, const prop *node)
{
    return (src_loc){ painter_keep_text(reader->painter, node->at.file), node->at.line };
}
