#include "script/pattern_cost.h"

#include <ctype.h>
#include <string.h>

/* Lua raises an error at 32 captures and at a depth of 200. */
enum { CAPTURE_LIMIT = 32, DEPTH_LIMIT = 250, STILL_OPEN = -1, POSITION_ONLY = -2 };

typedef struct capture {
    const char *start;
    ptrdiff_t length;
} capture;

typedef struct rehearsal {
    const char *subject, *subject_end, *pattern_end;
    capture captures[CAPTURE_LIMIT];
    int capture_count, depth;
    size_t steps, step_limit;
    bool is_malformed;
} rehearsal;

static bool is_over(const rehearsal *run)
{
    return run->is_malformed || run->steps > run->step_limit;
}

static const char *malformed(rehearsal *run)
{
    run->is_malformed = true;
    return NULL;
}

/* Single characters ------------------------------------------------------------------------- */

static int is_zero(int c)
{
    return c == 0;
}

/* `letter` is what follows a '%'. */
static bool in_class(unsigned char c, unsigned char letter)
{
    static const char letters[] = "acdglpsuwxz";
    static int (*const tests[])(int) = { isalpha, iscntrl, isdigit, isgraph,  islower, ispunct,
                                         isspace, isupper, isalnum, isxdigit, is_zero };
    const char *known = letter ? strchr(letters, tolower(letter)) : NULL;
    if (!known)
        return c == letter;
    return (tests[known - letters](c) != 0) == (islower(letter) != 0);
}

/* From just after '[' up to the closing ']'. */
static bool in_set(unsigned char c, const char *first, const char *closing)
{
    const bool is_complement = *first == '^';
    const unsigned char *at = (const unsigned char *)first + is_complement;
    const unsigned char *end = (const unsigned char *)closing;
    bool found = false;
    while (at < end && !found) {
        const bool is_class = *at == '%', is_range = !is_class && at[1] == '-' && at + 2 < end;
        found = is_class ? in_class(c, at[1]) : c >= at[0] && c <= at[is_range ? 2 : 0];
        at += is_class ? 2 : is_range ? 3 : 1;
    }
    return found != is_complement;
}

/* The end of the literal, class or set at `item`. */
static const char *item_end(rehearsal *run, const char *item)
{
    const char *at = item + 1;
    if (*item == '%') {
        at++;
    } else if (*item == '[') {
        at += *at == '^';
        do /* the first member may be ']' */
            at += at < run->pattern_end && *at == '%' ? 2 : 1;
        while (at < run->pattern_end && *at != ']');
        at++;
    }
    run->steps += (size_t)(at - item);
    return at <= run->pattern_end ? at : malformed(run);
}

static bool accepts(rehearsal *run, const char *at, const char *item, const char *end)
{
    run->steps += (size_t)(end - item);
    if (at == run->subject_end || is_over(run))
        return false;
    const unsigned char c = (unsigned char)*at;
    if (*item == '[')
        return in_set(c, item + 1, end - 1);
    return *item == '%' ? in_class(c, (unsigned char)item[1]) : *item == '.' || *item == *at;
}

/* Items that never backtrack. Each returns where the subject goes on, or NULL. ---------------- */

static const char *skip_balanced(rehearsal *run, const char *at, const char *pair)
{
    if (pair + 2 > run->pattern_end)
        return malformed(run);
    if (*at != pair[0] || at == run->subject_end)
        return NULL;
    for (size_t open = 1; ++at < run->subject_end; run->steps++) {
        if (*at == pair[1] && --open == 0)
            return at + 1;
        open += *at != pair[1] && *at == pair[0];
    }
    return NULL;
}

static const char *check_frontier(const rehearsal *run, const char *at, const char *set,
                                  const char *end)
{
    const unsigned char before = at == run->subject ? 0 : (unsigned char)at[-1];
    return !in_set(before, set + 1, end - 1) && in_set((unsigned char)*at, set + 1, end - 1) ? at
                                                                                             : NULL;
}

static const char *skip_copy(rehearsal *run, const char *at, int number)
{
    if (number < 1 || number > run->capture_count || run->captures[number - 1].length == STILL_OPEN)
        return malformed(run);
    const capture *copied = &run->captures[number - 1];
    if (copied->length < 0 || copied->length > run->subject_end - at)
        return NULL;
    run->steps += (size_t)copied->length / 16;
    return memcmp(at, copied->start, (size_t)copied->length) == 0 ? at + copied->length : NULL;
}

/* %b, %f or %1. Moves `item` on. */
static const char *skip_special(rehearsal *run, const char *at, const char **item)
{
    const char kind = (*item)[1];
    const char *rest = *item + 2;
    if (kind == 'b') {
        at = skip_balanced(run, at, rest);
        *item = at ? rest + 2 : NULL;
        return at;
    }
    if (kind == 'f') {
        *item = *rest == '[' ? item_end(run, rest) : malformed(run);
        return *item ? check_frontier(run, at, rest, *item) : NULL;
    }
    *item = rest;
    return skip_copy(run, at, kind - '0');
}

/* Backtracking. Each returns the end of a match of all the rest of the pattern, or NULL. ------ */

static const char *match_items(rehearsal *run, const char *at, const char *item);

static const char *attempt(rehearsal *run, const char *at, const char *item)
{
    run->steps++;
    const char *end = ++run->depth > DEPTH_LIMIT ? malformed(run) : match_items(run, at, item);
    run->depth--;
    return end;
}

static const char *open_capture(rehearsal *run, const char *at, const char *inside)
{
    if (run->capture_count == CAPTURE_LIMIT)
        return malformed(run);
    const bool is_position = *inside == ')';
    run->captures[run->capture_count++] = (capture){ at, is_position ? POSITION_ONLY : STILL_OPEN };
    const char *end = attempt(run, at, inside + is_position);
    run->capture_count--;
    return end;
}

static const char *close_capture(rehearsal *run, const char *at, const char *rest)
{
    for (int i = run->capture_count - 1; i >= 0; i--) {
        capture *open = &run->captures[i];
        if (open->length == STILL_OPEN) {
            open->length = at - open->start;
            const char *end = attempt(run, at, rest);
            open->length = STILL_OPEN;
            return end;
        }
    }
    return malformed(run);
}

/* Tries the counts of an item that fits at `at`, in Lua's order. A count of none is left to the
 * caller, unless it comes first. */
static const char *repeat(rehearsal *run, const char *at, const char *item, const char *suffix)
{
    const char *end = NULL;
    if (*suffix == '-') {
        while (!(end = attempt(run, at, suffix + 1)) && accepts(run, at, item, suffix))
            at++;
        return end;
    }
    const char *longest = at + 1;
    while (*suffix != '?' && accepts(run, longest, item, suffix))
        longest++;
    for (; !end && longest > at && !is_over(run); longest--)
        end = attempt(run, longest, suffix + 1);
    return end;
}

static const char *match_items(rehearsal *run, const char *at, const char *item)
{
    while (at && !is_over(run)) {
        run->steps++;
        if (item == run->pattern_end)
            return at;
        if (*item == '(')
            return open_capture(run, at, item + 1);
        if (*item == ')')
            return close_capture(run, at, item + 1);
        if (*item == '$' && item + 1 == run->pattern_end)
            return at == run->subject_end ? at : NULL;
        if (*item == '%' && item[1] && strchr("bf0123456789", item[1])) {
            at = skip_special(run, at, &item);
            continue;
        }

        const char *suffix = item_end(run, item);
        if (!suffix)
            return NULL;
        const bool fits = accepts(run, at, item, suffix);
        if (!*suffix || !strchr("?*+-", *suffix)) {
            at = fits ? at + 1 : NULL;
            item = suffix;
            continue;
        }
        const char *end = fits ? repeat(run, at, item, suffix) : NULL;
        if (end || *suffix == '+' || (fits && *suffix == '-'))
            return end;
        item = suffix + 1; /* none of it */
    }
    return NULL;
}

pattern_cost pattern_rehearse(const pattern_search *search, size_t step_limit)
{
    rehearsal run = { .subject = search->subject,
                      .subject_end = search->subject + search->subject_size,
                      .pattern_end = search->pattern + search->pattern_size,
                      .step_limit = step_limit };
    const bool is_anchored = search->caret_anchors && *search->pattern == '^';
    const char *previous_end = NULL;
    size_t matches = 0;
    for (size_t offset = search->start;
         offset <= search->subject_size && matches < search->most_matches && !is_over(&run);) {
        const char *end = attempt(&run, run.subject + offset, search->pattern + is_anchored);
        if (end && end != previous_end) {
            matches++;
            previous_end = end;
            offset = (size_t)(end - run.subject);
        } else {
            offset++;
        }
        if (is_anchored)
            break;
    }
    return (pattern_cost){ run.steps, matches };
}
