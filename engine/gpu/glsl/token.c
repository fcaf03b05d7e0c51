#include "gpu/glsl/token.h"

typedef struct scanner {
    const char *at;
    int line;
    ARRAY(const char *) joints; /* where a continuation was cut out */
    size_t joints_passed;
} scanner;

static bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

static void join_continued_lines(arena *memory, scanner *scan)
{
    if (!strchr(scan->at, '\\'))
        return;
    char *const joined = arena_alloc(memory, 1, strlen(scan->at) + 1);
    char *out = joined;
    for (const char *in = scan->at; *in;) {
        const size_t cut = text_starts_with(in, "\\\n")     ? 2
                           : text_starts_with(in, "\\\r\n") ? 3
                                                            : 0;
        if (cut)
            ARRAY_PUSH(memory, &scan->joints, out);
        else
            *out++ = *in++;
        in += cut;
    }
    scan->at = joined;
}

/* The length of the comment or blank at `at`, which ends no logical line; 0 if there is none. */
static size_t gap_length(const char *at)
{
    if (at[0] == '/' && at[1] == '/')
        return strcspn(at, "\n");
    if (at[0] == '/' && at[1] == '*') {
        const char *end = strstr(at + 2, "*/");
        return end ? (size_t)(end + 2 - at) : 0;
    }
    if (at[0] == '\\') { /* a continuation with blanks after it */
        const size_t length = 1 + strspn(at + 1, " \t\r");
        return at[length] == '\n' ? length + 1 : 0;
    }
    if (at[0] == '\xc2' && at[1] == '\xa0') /* the no-break space of code copied from a web page */
        return 2;
    const bool ends_dos_file = at[0] == '\x1a';
    return (text_is_blank(at[0]) && at[0] != '\n') || ends_dos_file;
}

static void skip_gaps(scanner *scan, token *next)
{
    for (size_t length; (length = *scan->at == '\n' ? 1 : gap_length(scan->at));) {
        next->first |= *scan->at == '\n';
        next->spaced = true;
        for (; length; length--)
            scan->line += *scan->at++ == '\n';
    }
    while (scan->joints_passed < scan->joints.count &&
           scan->joints.items[scan->joints_passed] <= scan->at) {
        scan->joints_passed++;
        scan->line++;
    }
}

static size_t number_length(const char *at)
{
    const bool hexadecimal = at[0] == '0' && (at[1] == 'x' || at[1] == 'X');
    size_t length = 1;
    for (;; length++) {
        const char c = at[length], previous = at[length - 1];
        const bool signs_exponent =
            (c == '+' || c == '-') && (previous == 'e' || previous == 'E') && !hexadecimal;
        if (!is_letter(c) && !text_is_digit(c) && c != '.' && !signs_exponent)
            return length;
    }
}

static size_t symbol_length(const char *at)
{
    if (at[1] == at[0] && strchr("+-<>&|^#", at[0]))
        return at[2] == '=' && strchr("<>", at[0]) ? 3 : 2;
    return at[1] == '=' && strchr("+-*/%<>=!&|^", at[0]) ? 2 : 1;
}

static size_t measure(const char *at, token_kind *kind)
{
    size_t length = 1;
    if (is_letter(*at)) {
        *kind = TOKEN_WORD;
        while (is_letter(at[length]) || text_is_digit(at[length]))
            length++;
    } else if (text_is_digit(*at) || (*at == '.' && text_is_digit(at[1]))) {
        *kind = TOKEN_NUMBER;
        length = number_length(at);
    } else if (*at == '"' && at[1 + strcspn(at + 1, "\"\n")] == '"') {
        *kind = TOKEN_STRING;
        length = 2 + strcspn(at + 1, "\"\n");
    } else if (text_starts_with(at, "/*")) {
        *kind = TOKEN_STRAY;
        length = strlen(at);
    } else if (strchr("+-*/%<>=!&|^~?:;,.()[]{}#", *at)) {
        *kind = TOKEN_SYMBOL;
        length = symbol_length(at);
    } else {
        *kind = TOKEN_STRAY;
        while ((at[length] & 0xc0) == 0x80)
            length++;
    }
    return length;
}

token_list tokens_scan(arena *memory, const char *text, src_loc start)
{
    scanner scan = { .at = text, .line = start.line };
    join_continued_lines(memory, &scan);
    token_list list = { 0 };
    for (;;) {
        token next = { .first = !list.count };
        skip_gaps(&scan, &next);
        if (!*scan.at)
            return list;
        const size_t length = measure(scan.at, &next.kind);
        next.text = arena_substring(memory, scan.at, length);
        next.at = (src_loc){ start.file, scan.line };
        ARRAY_PUSH(memory, &list, next);
        scan.at += length;
    }
}

void tokens_add_text(arena *memory, token_list *list, const char *text, const token *like)
{
    const token_list scanned = tokens_scan(memory, text, like->at);
    token added = *like;
    ARRAY_EACH(each, &scanned) {
        added.text = each->text;
        added.kind = each->kind;
        ARRAY_PUSH(memory, list, added);
    }
}

void tokens_add(arena *memory, token_list *list, token_span added)
{
    for (const token *at = added.begin; at < added.end; at++)
        ARRAY_PUSH(memory, list, *at);
}

void token_edit(token *edited, const char *text)
{
    edited->text = text;
    edited->kind = TOKEN_EDITED;
}

void tokens_erase(token_span span)
{
    for (token *at = span.begin; at < span.end; at++)
        token_edit(at, "");
}

void tokens_settle(arena *memory, token_list *list)
{
    size_t first_edit = 0;
    while (first_edit < list->count && list->items[first_edit].kind != TOKEN_EDITED)
        first_edit++;
    if (first_edit == list->count)
        return;
    token_list settled = { 0 };
    ARRAY_RESERVE(memory, &settled, list->count);
    ARRAY_EACH(each, list) {
        if (each->kind == TOKEN_EDITED)
            tokens_add_text(memory, &settled, each->text, each);
        else
            ARRAY_PUSH(memory, &settled, *each);
    }
    *list = settled;
}

token_span tokens_all(const token_list *list)
{
    return (token_span){ list->items, list->items ? list->items + list->count : NULL };
}

const char *tokens_text(arena *memory, token_span span)
{
    text_builder text = { .memory = memory };
    for (const token *at = span.begin; at < span.end; at++) {
        text_append(&text, at > span.begin ? " " : "");
        text_append(&text, at->text);
    }
    return text_of(&text);
}

bool tokens_equal(token_span a, token_span b)
{
    for (; a.begin < a.end && b.begin < b.end; a.begin++, b.begin++)
        if (!token_is(a.begin, b.begin->text))
            return false;
    return a.begin == a.end && b.begin == b.end;
}

token *tokens_find(token_span span, const char *text)
{
    for (token *at = span.begin; at < span.end; at++)
        if (token_is(at, text))
            return at;
    return NULL;
}

static int depth_change(const token *at)
{
    if (at->kind != TOKEN_SYMBOL)
        return 0;
    const char c = at->text[0];
    return (c == '(' || c == '[' || c == '{') - (c == ')' || c == ']' || c == '}');
}

token *token_closer(token *open, const token *end)
{
    int depth = 0;
    for (token *at = open; at < end; at++) {
        depth += depth_change(at);
        if (depth <= 0)
            return at;
    }
    return NULL;
}

token *tokens_find_outside(token_span span, const char *text)
{
    int depth = 0;
    for (token *at = span.begin; at < span.end; at++) {
        if (depth <= 0 && token_is(at, text))
            return at;
        depth += depth_change(at);
    }
    return span.end;
}

bool word_is_among(const char *word, const char *words)
{
    const size_t length = strlen(word);
    for (const char *at = words; length && (at = strstr(at, word)); at += length)
        if ((at == words || at[-1] == ' ') && (at[length] == ' ' || !at[length]))
            return true;
    return false;
}
