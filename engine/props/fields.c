#include "props/fields.h"

#include "base/hint.h"
#include "base/text.h"

#include <math.h>

bool fields_include(const char *list, const char *name)
{
    const size_t length = strlen(name);
    for (const char *at = list; length && (at = strstr(at, name)); at += length)
        if ((at == list || at[-1] == ' ') && (!at[length] || at[length] == ' '))
            return true;
    return false;
}

static void report_unknown(diag_sink *diags, diag_severity severity, const prop *child,
                           const char *known)
{
    arena *scratch = arena_create();
    name_hint hint = { .wanted = child->name };
    char *rest = NULL;
    for (const char *name = strtok_r(arena_string(scratch, known), " ", &rest); name;
         name = strtok_r(NULL, " ", &rest))
        hint_offer(&hint, name);
    const char *parent = child->parent->parent ? child->parent->name : "PropertyList";
    diag_report(diags, severity, child->at, "unknown element <%s> in <%s>%s", child->name, parent,
                hint_text(&hint));
    arena_destroy(&scratch);
}

void fields_check(diag_sink *diags, diag_severity severity, const prop *node, const char *known)
{
    if (!node)
        return;
    ARRAY_EACH(child, &node->children)
        if (!fields_include(known, (*child)->name))
            report_unknown(diags, severity, *child, known);
}

unsigned field_keyword(diag_sink *diags, const prop *node, const keyword *table, unsigned fallback)
{
    if (!node)
        return fallback;
    name_hint hint = { .wanted = prop_string(node) };
    for (const keyword *entry = table; entry->word; entry++)
        if (text_equal(entry->word, hint.wanted))
            return entry->value;

    arena *scratch = arena_create();
    text_builder choices = { .memory = scratch };
    for (const keyword *entry = table; entry->word; entry++) {
        hint_offer(&hint, entry->word);
        text_appendf(&choices, "%s%s", entry == table ? "; it takes " : ", ", entry->word);
    }
    diag_error(diags, node->at, "unknown value '%s' for <%s>%s", hint.wanted, node->name,
               hint.nearest ? hint_text(&hint) : text_of(&choices));
    arena_destroy(&scratch);
    return fallback;
}

const char *keyword_word(const keyword *table, unsigned value)
{
    while (table->word && table->value != value)
        table++;
    return table->word;
}

/* False for an absent node too. */
static bool check_value(diag_sink *diags, const prop *node, bool is_valid, const char *need)
{
    if (node && !is_valid)
        diag_error(diags, node->at, "<%s> must be %s, not '%s'", node->name, need,
                   prop_string(node));
    return is_valid;
}

double field_number(diag_sink *diags, const prop *node, double fallback)
{
    const bool is_valid = prop_is_number(node) && isfinite(prop_double(node));
    return check_value(diags, node, is_valid, "a number") ? prop_double(node) : fallback;
}

bool field_flag(diag_sink *diags, const prop *node, bool fallback)
{
    const bool is_valid = prop_is_flag(node) || prop_is_number(node);
    return check_value(diags, node, is_valid, "true or false") ? prop_bool(node) : fallback;
}

double field_loose_number(diag_sink *diags, const prop *node, double fallback)
{
    if (!node)
        return fallback;
    const bool is_finite = isfinite(prop_double(node));
    const double number = is_finite ? prop_double(node) : 0;
    const bool is_clean = prop_is_number(node) || prop_type_of(node) == PROP_BOOL;
    if (!(is_finite && is_clean) && *prop_string(node))
        diag_warning(diags, node->at, "<%s> is '%s', which is not a number; reading it as %g",
                     node->name, prop_string(node), number);
    return number;
}

const char *field_required(diag_sink *diags, const prop *parent, const char *name)
{
    const prop *child = prop_child(parent, name, 0);
    if (*prop_string(child))
        return prop_string(child);
    if (child)
        diag_error(diags, child->at, "<%s> is empty", name);
    else if (parent)
        diag_error(diags, parent->at, "<%s> needs a <%s>",
                   parent->parent ? parent->name : "PropertyList", name);
    return NULL;
}
