#include "command/spelling.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_WORD = 32 };

/* The share of both words' letters that they have in common, in order: 0 to 1. */
static double likeness(const char *typed, const char *known)
{
    const size_t length = strnlen(known, LONGEST_WORD);
    int shared[LONGEST_WORD + 1] = { 0 };
    for (const char *letter = typed; *letter; letter++) {
        int diagonal = 0;
        for (size_t i = 1; i <= length; i++) {
            const int before = shared[i];
            if (tolower((unsigned char)*letter) == known[i - 1])
                shared[i] = diagonal + 1;
            else if (shared[i - 1] > shared[i])
                shared[i] = shared[i - 1];
            diagonal = before;
        }
    }
    return 2.0 * shared[length] / (double)(strlen(typed) + length);
}

static const char *without_dashes(const char *word)
{
    return word + strspn(word, "-");
}

void spelling_consider(spelling *self, const char *known)
{
    const double score = likeness(without_dashes(self->typed), without_dashes(known));
    if (score >= 0.6 && score > self->likeness) {
        self->guess = known;
        self->likeness = score;
    }
}
