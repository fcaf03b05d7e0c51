/* GLSL as tokens that know where their author wrote them. */
#pragma once

#include "base/diag.h"
#include "base/text.h"

typedef enum token_kind {
    TOKEN_WORD,
    TOKEN_NUMBER,
    TOKEN_SYMBOL,
    TOKEN_STRING, /* with its quotes */
    TOKEN_STRAY,  /* a character that GLSL lacks, or a comment with no end */
    TOKEN_EDITED, /* any text, until tokens_settle() */
} token_kind;

typedef struct token {
    const char *text;
    src_loc at;
    token_kind kind;
    short version;    /* of the file that holds it */
    bool legacy : 1;  /* that file may use what the core profile removed */
    bool first : 1;   /* on its line */
    bool spaced : 1;  /* a blank or a comment precedes it */
    bool painted : 1; /* names a macro inside its own expansion, so it stays */
} token;

typedef ARRAY(token) token_list;

/* Tokens from `begin` up to, but without, `end`. */
typedef struct token_span {
    token *begin, *end;
} token_span;

/* Lines count from `start`. Comments and line continuations are dropped. */
token_list tokens_scan(arena *memory, const char *text, src_loc start);

/* Appends the tokens of `text`, all with the place and dialect of `like`. */
void tokens_add_text(arena *memory, token_list *list, const char *text, const token *like);
void tokens_add(arena *memory, token_list *list, token_span added);

/* Edits leave every token where it is, so spans stay valid until tokens_settle() scans the new
 * text. */
void token_edit(token *edited, const char *text);
void tokens_erase(token_span span);
void tokens_settle(arena *memory, token_list *list);

token_span tokens_all(const token_list *list);
const char *tokens_text(arena *memory, token_span span);
bool tokens_equal(token_span a, token_span b);

/* NULL if the span has no such token. */
token *tokens_find(token_span span, const char *text);

/* The bracket that closes the one at `open`, or NULL if none does before `end`. */
token *token_closer(token *open, const token *end);

/* The first `text` outside all brackets, or the end of the span. */
token *tokens_find_outside(token_span span, const char *text);

/* Whether `word` is one of `words`, which single blanks separate. */
bool word_is_among(const char *word, const char *words);

static inline bool token_is(const token *candidate, const char *text)
{
    return candidate->text[0] == text[0] && text_equal(candidate->text, text);
}

/* Whether the span has a token after `at`, with that text. */
static inline bool token_precedes(token_span span, const token *at, const char *text)
{
    return at + 1 < span.end && token_is(at + 1, text);
}

static inline bool token_follows(token_span span, const token *at, const char *text)
{
    return at > span.begin && token_is(at - 1, text);
}
