/* macro_condition() of macro.h. */
#include "gpu/glsl/macro.h"

#include <stdlib.h>

enum { DEEPEST_OPERAND = 200 };

typedef struct evaluation {
    token_span rest;
    int depth;
    const char *fault;
} evaluation;

/* From the loosest to the tightest. */
static const char *const operators[] = { "||",    "&&",        "|",     "^",   "&",
                                         "== !=", "< > <= >=", "<< >>", "+ -", "* / %" };

static int64_t read_binary(evaluation *self, size_t loosest, bool counts);

static int64_t fail(evaluation *self, const char *fault)
{
    self->fault = self->fault ? self->fault : fault;
    self->rest.begin = self->rest.end;
    return 0;
}

static bool take(evaluation *self, const char *text)
{
    const bool found = self->rest.begin < self->rest.end && token_is(self->rest.begin, text);
    if (found)
        self->rest.begin++;
    return found;
}

static int64_t read_atom(evaluation *self)
{
    if (self->rest.begin == self->rest.end)
        return fail(self, "a value is missing");
    const token *atom = self->rest.begin++;
    if (atom->kind == TOKEN_WORD)
        return token_is(atom, "true"); /* a name that is no macro is 0, as in C */
    char *end;
    const uint64_t value = strtoull(atom->text, &end, 0);
    if (atom->kind != TOKEN_NUMBER || (*end && !word_is_among(end, "u U")))
        return fail(self, "only whole numbers and macros can be compared");
    return (int64_t)value;
}

static int64_t read_operand(evaluation *self, bool counts)
{
    if (self->depth == DEEPEST_OPERAND)
        return fail(self, "it nests too deeply");
    self->depth++;
    int64_t value;
    if (take(self, "!")) {
        value = !read_operand(self, counts);
    } else if (take(self, "~")) {
        value = ~read_operand(self, counts);
    } else if (take(self, "-")) {
        value = (int64_t)(0 - (uint64_t)read_operand(self, counts));
    } else if (take(self, "+")) {
        value = read_operand(self, counts);
    } else if (take(self, "(")) {
        value = read_binary(self, 0, counts);
        if (!take(self, ")"))
            fail(self, "a ')' is missing");
    } else {
        value = read_atom(self);
    }
    self->depth--;
    return value;
}

/* Overflow wraps, and dividing by zero gives 0. */
static int64_t apply(const char *symbol, int64_t a, int64_t b)
{
    const bool doubled = symbol[1] == symbol[0], or_equal = symbol[1] == '=' && a == b;
    switch (symbol[0]) {
    case '|':
        return doubled ? a || b : a | b;
    case '&':
        return doubled ? a && b : a & b;
    case '^':
        return a ^ b;
    case '=':
        return a == b;
    case '!':
        return a != b;
    case '<':
        return doubled ? (int64_t)((uint64_t)a << (b & 63)) : a < b || or_equal;
    case '>':
        return doubled ? a >> (b & 63) : a > b || or_equal;
    case '+':
        return (int64_t)((uint64_t)a + (uint64_t)b);
    case '-':
        return (int64_t)((uint64_t)a - (uint64_t)b);
    case '*':
        return (int64_t)((uint64_t)a * (uint64_t)b);
    case '/':
        return b == 0 || b == -1 ? (int64_t)((uint64_t)a * (uint64_t)b) : a / b;
    default:
        return b == 0 || b == -1 ? 0 : a % b;
    }
}

/* `counts` is false on the side of && or || that does not decide. */
static int64_t read_binary(evaluation *self, size_t loosest, bool counts)
{
    int64_t left = read_operand(self, counts);
    while (self->rest.begin < self->rest.end) {
        const char *symbol = self->rest.begin->text;
        size_t level = loosest;
        while (level < COUNT_OF(operators) && !word_is_among(symbol, operators[level]))
            level++;
        if (level == COUNT_OF(operators))
            break;
        self->rest.begin++;
        const bool decided = text_equal(symbol, left ? "||" : "&&");
        const int64_t right = read_binary(self, level + 1, counts && !decided);
        if (counts && !right && word_is_among(symbol, "/ %"))
            fail(self, "it divides by zero");
        left = apply(symbol, left, right);
    }
    return left;
}

/* Replaces `defined NAME` and `defined(NAME)`, whose names must not be expanded. */
static token_list answer_defined(const macro_table *table, token_span line, evaluation *self)
{
    token_list answered = { 0 };
    for (token *at = line.begin; at < line.end; at++) {
        if (!token_is(at, "defined")) {
            ARRAY_PUSH(table->memory, &answered, *at);
            continue;
        }
        const bool bracketed = token_precedes(line, at, "(");
        token *name = at + 1 + bracketed;
        if (name >= line.end || name->kind != TOKEN_WORD ||
            (bracketed && !token_precedes(line, name, ")"))) {
            fail(self, "'defined' needs a macro's name");
            break;
        }
        tokens_add_text(table->memory, &answered, macro_is_defined(table, name->text) ? "1" : "0",
                        at);
        at = name + bracketed;
    }
    return answered;
}

bool macro_condition(macro_table *table, token_span line, src_loc at, bool *holds)
{
    evaluation self = { 0 };
    const token_list answered = answer_defined(table, line, &self);
    token_list expanded = { 0 };
    if (!macro_expand(table, tokens_all(&answered), &expanded))
        return false;
    self.rest = tokens_all(&expanded);
    *holds = read_binary(&self, 0, true) != 0;
    if (self.rest.begin != self.rest.end)
        fail(&self, "an operator is missing");
    if (self.fault)
        diag_error(table->diags, at, "cannot evaluate the condition: %s", self.fault);
    return !self.fault;
}
