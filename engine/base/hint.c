#include "base/hint.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_NAME = 127 };

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Insertions, deletions, replacements and swaps of neighbours; letter case is free. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t rows[3][LONGEST_NAME + 1] = { { 0 } };
    for (size_t j = 0; j <= b_length; j++)
        rows[0][j] = j;
    for (size_t i = 1; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
        row[0] = i;
        for (size_t j = 1; j <= b_length; j++) {
            const size_t replace = above[j - 1] + ((a[i - 1] | ' ') != (b[j - 1] | ' '));
            row[j] = smaller(replace, smaller(above[j], row[j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = smaller(row[j], two_above[j - 2] + 1);
        }
    }
    return rows[a_length % 3][b_length];
}

void hint_offer(name_hint *hint, const char *known)
{
    const size_t wanted_length = strlen(hint->wanted), known_length = strlen(known);
    if (wanted_length > LONGEST_NAME || known_length > LONGEST_NAME ||
        strcmp(known, hint->wanted) == 0)
        return;
    const size_t distance = edit_distance(hint->wanted, wanted_length, known, known_length);
    const size_t longer = wanted_length > known_length ? wanted_length : known_length;
    if (2 * distance <= longer && (!hint->nearest || distance < hint->distance)) {
        hint->nearest = known;
        hint->distance = distance;
    }
}

const char *hint_text(name_hint *hint)
{
    if (!hint->nearest)
        return "";
    snprintf(hint->text, sizeof hint->text, "; did you mean '%s'?", hint->nearest);
    return hint->text;
}
