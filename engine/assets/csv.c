#include "assets/csv.h"

#include <math.h>

enum { LONGEST_NUMBER = 63 };

#define NO_BREAK_SPACE "\xc2\xa0"
#define MINUS_SIGN "\xe2\x88\x92"

static bool starts_with(word text, const char *start)
{
    return text.length >= strlen(start) && memcmp(text.text, start, strlen(start)) == 0;
}

static word after(word text, size_t count)
{
    return (word){ text.text + count, text.length - count };
}

static word trimmed(word cell)
{
    while (cell.length && (text_is_blank(*cell.text) || starts_with(cell, NO_BREAK_SPACE)))
        cell = after(cell, text_is_blank(*cell.text) ? 1 : 2);
    while (cell.length) {
        if (text_is_blank(cell.text[cell.length - 1]))
            cell.length--;
        else if (cell.length > 1 && starts_with(after(cell, cell.length - 2), NO_BREAK_SPACE))
            cell.length -= 2;
        else
            break;
    }
    return cell;
}

static size_t cell_length(word rest, char separator)
{
    bool is_quoted = false;
    size_t length = 0;
    for (; length < rest.length; length++) {
        const char c = rest.text[length];
        is_quoted ^= c == '"';
        if (!is_quoted && (separator == ' ' ? text_is_blank(c) : c == separator))
            break;
    }
    return length;
}

void csv_split(word line, char separator, csv_row *row)
{
    row->count = 0;
    for (size_t i = 0; i < CSV_CELL_LIMIT && line.length; i++) {
        if (separator == ' ')
            line = trimmed(line);
        const size_t length = cell_length(line, separator);
        row->cells[i] = trimmed(word_unquoted(trimmed((word){ line.text, length })));
        if (row->cells[i].length)
            row->count = i + 1;
        line = after(line, length + (length < line.length));
    }
}

bool csv_number(word cell, double *value, char *mark)
{
    char text[LONGEST_NUMBER + 2];
    size_t length = 0;
    if (starts_with(cell, MINUS_SIGN)) {
        text[length++] = '-';
        cell = after(cell, strlen(MINUS_SIGN));
    }
    if (!cell.length || cell.length > LONGEST_NUMBER)
        return false;
    *mark = 0;
    for (size_t i = 0; i < cell.length; i++) {
        const bool is_mark = cell.text[i] == ',' || cell.text[i] == '.';
        if (is_mark)
            *mark = cell.text[i];
        text[length++] = (char)(is_mark ? '.' : cell.text[i]);
    }
    text[length] = '\0';
    return text_scan_number(text, value) == text + length && isfinite(*value);
}
