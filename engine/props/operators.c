#include "props/operators.h"

#include "base/dmath.h"
#include "base/text.h"

bool condition_holds(const expression *condition)
{
    if (!condition)
        return true;
    return condition->node ? prop_bool(condition->node) : expression_value(condition) != 0;
}

double expression_value(const expression *formula)
{
    return formula->op->evaluate(formula);
}

static double operand(const expression *self, size_t index)
{
    return expression_value(self->operands.items[index]);
}

static double constant(const expression *self)
{
    return self->op->constant;
}

static double leaf(const expression *self)
{
    return prop_is_flag(self->node) ? prop_bool(self->node) : prop_double(self->node);
}

/* Logic ------------------------------------------------------------------------------------- */

static double all_hold(const expression *self)
{
    ARRAY_EACH(part, &self->operands)
        if (!condition_holds(*part))
            return 0;
    return 1;
}

static double any_holds(const expression *self)
{
    ARRAY_EACH(part, &self->operands)
        if (condition_holds(*part))
            return 1;
    return 0;
}

static double negation(const expression *self)
{
    return !condition_holds(self->operands.items[0]);
}

/* Comparisons ------------------------------------------------------------------------------- */

enum { LESS = 1, EQUAL = 2, GREATER = 4, UNORDERED = 8 };

static bool reads_as_number(const expression *side)
{
    return !side->node || prop_is_number(side->node) || prop_is_flag(side->node) ||
           (side->missing_is_zero && !*prop_string(side->node));
}

/* A number on the left makes one of the right side, whatever that holds. */
static bool compares_as_text(const expression *left, const expression *right)
{
    const prop_type type = prop_type_of(left->node);
    const bool holds_text = type == PROP_NONE || type == PROP_UNTYPED || type == PROP_STRING;
    return left->node && holds_text && !(reads_as_number(left) && reads_as_number(right));
}

static const char *text_of_side(const expression *side, char text[NUMBER_TEXT_SIZE])
{
    return side->node ? prop_string(side->node)
                      : text_from_number(text, expression_value(side), 15);
}

static unsigned text_order(const expression *left, const expression *right, double length)
{
    char left_text[NUMBER_TEXT_SIZE], right_text[NUMBER_TEXT_SIZE];
    const int order = strncmp(text_of_side(left, left_text), text_of_side(right, right_text),
                              length >= 1 ? (size_t)dmin(length, INT32_MAX) : INT32_MAX);
    return order < 0 ? LESS : order > 0 ? GREATER : EQUAL;
}

static bool is_written_flag(const expression *side)
{
    return side->op->form == FORM_VALUE && prop_is_flag(side->node);
}

static unsigned number_order(const expression *left, const expression *right, double precision)
{
    const bool as_flags = is_written_flag(left) || is_written_flag(right);
    double a = as_flags ? condition_holds(left) : expression_value(left);
    double b = as_flags ? condition_holds(right) : expression_value(right);
    if (prop_type_of(left->node) == PROP_FLOAT || prop_type_of(right->node) == PROP_FLOAT) {
        a = (float)a; /* or a float property set to 0.1 would not equal 0.1 */
        b = (float)b;
    }
    if (a == b || fabs(a - b) <= fabs(precision) / 2)
        return EQUAL;
    return a < b ? LESS : a > b ? GREATER : UNORDERED;
}

static double comparison(const expression *self)
{
    const expression *left = self->operands.items[0], *right = self->operands.items[1];
    const double precision = self->operands.count > 2 ? operand(self, 2) : 0;
    const unsigned order = compares_as_text(left, right) ? text_order(left, right, precision)
                                                         : number_order(left, right, precision);
    return (order & self->op->orders) != 0;
}

/* Arithmetic -------------------------------------------------------------------------------- */

static double apply(const expression *self)
{
    return self->op->unary(operand(self, 0));
}

static double fold(const expression *self)
{
    double result = operand(self, 0);
    for (size_t i = 1; i < self->operands.count; i++)
        result = self->op->binary(result, operand(self, i));
    return result;
}

static double clip(const expression *self)
{
    return dclamp(operand(self, 0), operand(self, 1), operand(self, 2));
}

static double table(const expression *self)
{
    return interpolation_value(self->table, operand(self, 0));
}

static double add(double a, double b)
{
    return a + b;
}

static double subtract(double a, double b)
{
    return a - b;
}

static double multiply(double a, double b)
{
    return a * b;
}

static double divide(double a, double b)
{
    return a / b;
}

static double same(double x)
{
    return x;
}

static double square(double x)
{
    return x * x;
}

static double to_radians(double degrees)
{
    return degrees * RADIANS_PER_DEGREE;
}

static double to_degrees(double radians)
{
    return radians / RADIANS_PER_DEGREE;
}

static double clamped_acos(double x)
{
    return acos(dclamp(x, -1, 1));
}

/* The language ------------------------------------------------------------------------------ */

static const operator_def operators[] = {
    { "value", FORM_VALUE, leaf, { 0 } },
    { "property", FORM_PROPERTY, leaf, { 0 } },
    { "float-property", FORM_PROPERTY, leaf, { 0 } },
    { "expression", FORM_UNARY, apply, { .unary = same } },
    { "true", FORM_CONSTANT, constant, { 1 } },
    { "false", FORM_CONSTANT, constant, { 0 } },
    { "glversion", FORM_CONSTANT, constant, { 4.5 } },
    { "shader-language", FORM_CONSTANT, constant, { 4.5 } },
    { "glsl-supported", FORM_CONSTANT, constant, { 1 } },
    { "extension-supported", FORM_EXTENSION, constant, { 0 } },

    { "and", FORM_LOGIC, all_hold, { 0 } },
    { "or", FORM_LOGIC, any_holds, { 0 } },
    { "not", FORM_NOT, negation, { 0 } },

    { "equals", FORM_COMPARISON, comparison, { .orders = EQUAL } },
    { "equal", FORM_COMPARISON, comparison, { .orders = EQUAL } },
    { "not-equals", FORM_COMPARISON, comparison, { .orders = LESS | GREATER | UNORDERED } },
    { "not-equal", FORM_COMPARISON, comparison, { .orders = LESS | GREATER | UNORDERED } },
    { "less-than", FORM_COMPARISON, comparison, { .orders = LESS } },
    { "less", FORM_COMPARISON, comparison, { .orders = LESS } },
    { "less-than-equals", FORM_COMPARISON, comparison, { .orders = LESS | EQUAL } },
    { "less-equal", FORM_COMPARISON, comparison, { .orders = LESS | EQUAL } },
    { "greater-than", FORM_COMPARISON, comparison, { .orders = GREATER } },
    { "greater", FORM_COMPARISON, comparison, { .orders = GREATER } },
    { "greater-than-equals", FORM_COMPARISON, comparison, { .orders = GREATER | EQUAL } },
    { "greater-equal", FORM_COMPARISON, comparison, { .orders = GREATER | EQUAL } },

    { "sum", FORM_LIST, fold, { .binary = add } },
    { "difference", FORM_LIST, fold, { .binary = subtract } },
    { "dif", FORM_LIST, fold, { .binary = subtract } },
    { "product", FORM_LIST, fold, { .binary = multiply } },
    { "prod", FORM_LIST, fold, { .binary = multiply } },
    { "min", FORM_LIST, fold, { .binary = fmin } },
    { "max", FORM_LIST, fold, { .binary = fmax } },
    { "div", FORM_BINARY, fold, { .binary = divide } },
    { "mod", FORM_BINARY, fold, { .binary = fmod } },
    { "pow", FORM_BINARY, fold, { .binary = pow } },
    { "atan2", FORM_BINARY, fold, { .binary = atan2 } },

    { "abs", FORM_UNARY, apply, { .unary = fabs } },
    { "fabs", FORM_UNARY, apply, { .unary = fabs } },
    { "sqr", FORM_UNARY, apply, { .unary = square } },
    { "sqrt", FORM_UNARY, apply, { .unary = sqrt } },
    { "ceil", FORM_UNARY, apply, { .unary = ceil } },
    { "floor", FORM_UNARY, apply, { .unary = floor } },
    { "exp", FORM_UNARY, apply, { .unary = exp } },
    { "log", FORM_UNARY, apply, { .unary = log } },
    { "log10", FORM_UNARY, apply, { .unary = log10 } },
    { "deg2rad", FORM_UNARY, apply, { .unary = to_radians } },
    { "rad2deg", FORM_UNARY, apply, { .unary = to_degrees } },
    { "sin", FORM_UNARY, apply, { .unary = sin } },
    { "cos", FORM_UNARY, apply, { .unary = cos } },
    { "tan", FORM_UNARY, apply, { .unary = tan } },
    { "asin", FORM_UNARY, apply, { .unary = asin } },
    { "acos", FORM_UNARY, apply, { .unary = clamped_acos } },
    { "atan", FORM_UNARY, apply, { .unary = atan } },
    { "sinh", FORM_UNARY, apply, { .unary = sinh } },
    { "cosh", FORM_UNARY, apply, { .unary = cosh } },
    { "tanh", FORM_UNARY, apply, { .unary = tanh } },

    { "clip", FORM_CLIP, clip, { 0 } },
    { "table", FORM_TABLE, table, { 0 } },
};

const operator_def *operator_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(operators); i++)
        if (text_equal(operators[i].name, name))
            return &operators[i];
    return NULL;
}

void operators_offer(name_hint *hint)
{
    for (size_t i = 0; i < COUNT_OF(operators); i++)
        hint_offer(hint, operators[i].name);
}
