/* Reads expressions. What each element computes is in operators.c. */
#include "base/text.h"
#include "props/fields.h"
#include "props/operators.h"

#include <math.h>

static expression *read_element(const expression_scope *scope, const prop *node, const char *name);

static expression *create(const expression_scope *scope, const char *name)
{
    expression *made = ARENA_NEW(scope->memory, expression);
    made->op = operator_named(name);
    return made;
}

/* The severity of a slip that FlightGear overlooks in a model. */
static diag_severity slip(const expression_scope *scope)
{
    return scope->is_predicate ? DIAG_ERROR : DIAG_WARNING;
}

static void report_unknown(const expression_scope *scope, const prop *node, diag_severity severity)
{
    name_hint hint = { .wanted = node->name };
    operators_offer(&hint);
    diag_report(scope->diags, severity, node->at, "unknown element <%s> in <%s>%s", node->name,
                node->parent->name, hint_text(&hint));
}

static void read_property(const expression_scope *scope, const prop *node, expression *made)
{
    const char *path = prop_string(node);
    if (*path) {
        made->node = prop_bind(scope->base, path, node->at, scope->diags);
    } else {
        diag_report(scope->diags, slip(scope), node->at, "<%s> names no property", node->name);
        made->node = prop_tree_create(scope->memory);
    }
    made->missing_is_zero = scope->is_predicate || text_equal(made->op->name, "float-property");
}

static void read_value(const expression_scope *scope, const prop *node, expression *made)
{
    made->node = prop_tree_create(scope->memory);
    prop_assign(made->node, node);
}

/* Text may be compared, but not computed with. */
static void require_number(const expression_scope *scope, const prop *node)
{
    if (prop_is_flag(node) || prop_is_number(node))
        return;
    const char *text = prop_string(node);
    double start;
    if (!scope->is_predicate && text_scan_number(text, &start) != text && isfinite(start))
        field_loose_number(scope->diags, node, 0);
    else
        field_number(scope->diags, node, 0);
}

static void add_operand(const expression_scope *scope, const prop *node, const char *name,
                        expression *to)
{
    expression *operand = read_element(scope, node, name);
    if (operand && operand->op->form == FORM_VALUE && to->op->form != FORM_COMPARISON)
        require_number(scope, node);
    ARRAY_PUSH(scope->memory, &to->operands, operand);
}

static void require_operands(const expression_scope *scope, const prop *node, size_t count,
                             size_t wanted)
{
    if (count != wanted)
        diag_error(scope->diags, node->at, "<%s> takes %s, not %zu", node->name,
                   wanted == 1 ? "one operand" : "two operands", count);
}

static void read_conditions(const expression_scope *scope, const prop *node, expression *made)
{
    ARRAY_EACH(entry, &node->children) {
        const prop *child = *entry;
        const operator_def *op = operator_named(child->name);
        if (!op)
            report_unknown(scope, child, slip(scope));
        else if (op->form == FORM_VALUE && !scope->is_predicate)
            diag_warning(scope->diags, child->at, "a <value> outside a comparison is ignored");
        else if (op->form == FORM_NOT && !child->children.count)
            diag_report(scope->diags, slip(scope), child->at, "<not> holds no condition");
        else if (made->op->form == FORM_NOT && made->operands.count)
            diag_report(scope->diags, slip(scope), child->at,
                        "<not> takes one condition; join several with <and> or <or>");
        else
            add_operand(scope, child, child->name, made);
    }
    /* A <not> of nothing known is skipped, so it must not sway what holds it. */
    if (made->op->form == FORM_NOT && !made->operands.count)
        made->op = operator_named(text_equal(node->parent->name, "or") ? "false" : "true");
}

static void read_comparison(const expression_scope *scope, const prop *node, expression *made)
{
    static const char prefix[] = "precision-";
    const prop *precision = NULL;
    ARRAY_EACH(child, &node->children) {
        if (!precision && text_starts_with((*child)->name, prefix))
            precision = *child;
        else
            add_operand(scope, *child, (*child)->name, made);
    }
    require_operands(scope, node, made->operands.count, 2);
    if (precision)
        add_operand(scope, precision, precision->name + strlen(prefix), made);
}

/* `others` lists the children that are not operands. */
static void read_operands(const expression_scope *scope, const prop *node, const char *others,
                          expression *made)
{
    ARRAY_EACH(child, &node->children)
        if (!fields_include(others, (*child)->name))
            add_operand(scope, *child, (*child)->name, made);
    const size_t count = made->operands.count;
    if (made->op->form != FORM_LIST)
        require_operands(scope, node, count, made->op->form == FORM_BINARY ? 2 : 1);
    else if (!count)
        diag_error(scope->diags, node->at, "<%s> takes at least one operand", node->name);
}

static void read_limit(const expression_scope *scope, const prop *clip, const char *name,
                       expression *made)
{
    if (field_required(scope->diags, clip, name))
        add_operand(scope, prop_child(clip, name, 0), "value", made);
}

/* After an error the result is incomplete, or NULL, and the caller drops the whole tree. */
static expression *read_element(const expression_scope *scope, const prop *node, const char *name)
{
    expression *made = create(scope, name);
    if (!made->op) {
        report_unknown(scope, node, DIAG_ERROR);
        return NULL;
    }
    switch (made->op->form) {
    case FORM_CONSTANT:
        break;
    case FORM_VALUE:
        read_value(scope, node, made);
        break;
    case FORM_PROPERTY:
        read_property(scope, node, made);
        break;
    case FORM_EXTENSION:
        made->op = operator_named(extension_is_supported(prop_string(node)) ? "true" : "false");
        break;
    case FORM_LOGIC:
    case FORM_NOT:
        read_conditions(scope, node, made);
        break;
    case FORM_COMPARISON:
        read_comparison(scope, node, made);
        break;
    case FORM_UNARY:
    case FORM_BINARY:
    case FORM_LIST:
        read_operands(scope, node, "", made);
        break;
    case FORM_CLIP:
        read_operands(scope, node, "clipMin clipMax", made);
        read_limit(scope, node, "clipMin", made);
        read_limit(scope, node, "clipMax", made);
        break;
    case FORM_TABLE:
        read_operands(scope, node, "entry", made);
        made->table = interpolation_read(scope->memory, node, scope->diags);
        break;
    }
    return made;
}

expression *condition_read(const expression_scope *scope, const prop *node)
{
    if (!node)
        return NULL;
    const size_t errors = scope->diags->error_count;
    if (!node->children.count && *prop_string(node))
        diag_report(scope->diags, slip(scope), node->at,
                    "<%s> holds the text '%s'; it takes elements, such as <property>", node->name,
                    prop_string(node));
    expression *all = read_element(scope, node, "and");
    if (scope->diags->error_count != errors)
        return NULL;
    return all->operands.count == 1 ? all->operands.items[0] : all;
}

expression *expression_read(const expression_scope *scope, const prop *node)
{
    if (!node)
        return NULL;
    if (!node->children.count) {
        require_operands(scope, node, 0, 1);
        return NULL;
    }
    const size_t errors = scope->diags->error_count;
    if (node->children.count > 1)
        diag_report(scope->diags, slip(scope), node->children.items[1]->at,
                    "only the first element in <%s> counts", node->name);
    expression *holder = create(scope, "expression");
    add_operand(scope, node->children.items[0], node->children.items[0]->name, holder);
    return scope->diags->error_count == errors ? holder->operands.items[0] : NULL;
}

void expression_listen(arena *owner, const expression *formula, prop_listener *listener, void *user)
{
    if (!formula)
        return;
    if (formula->op->form == FORM_PROPERTY && formula->node->parent)
        prop_listen(owner, formula->node, listener, user);
    ARRAY_EACH(operand, &formula->operands)
        expression_listen(owner, *operand, listener, user);
}
