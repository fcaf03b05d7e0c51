/* Guesses which verb or option a misspelt word stands for. */
#pragma once

typedef struct spelling {
    const char *typed;
    const char *guess; /* NULL until a word comes close */
    double likeness;
} spelling;

void spelling_consider(spelling *self, const char *known);
