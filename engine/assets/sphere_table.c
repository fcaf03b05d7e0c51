#include "assets/sphere_table.h"

#include "assets/csv.h"
#include "base/hint.h"

typedef enum column { X, Y, Z, RADIUS, RED, GREEN, BLUE, OPACITY, COLUMN_COUNT } column;

enum { NEEDED_COUNT = RADIUS + 1, ABSENT = CSV_CELL_LIMIT, BRIGHTEST_BYTE = 255 };

static const char *const column_names[COLUMN_COUNT][3] = {
    { "x" },        { "y" },          { "z" },         { "radius" },
    { "red", "r" }, { "green", "g" }, { "blue", "b" }, { "opacity", "alpha", "a" },
};

typedef struct table {
    scanner scan;
    arena *memory;
    src_loc at; /* of `row` */
    csv_row row;
    char separator; /* 0 until the titles are past */
    char decimal_mark;

    size_t header_width; /* 0 if there is no header */
    size_t places[COLUMN_COUNT];

    /* The first lines that show the scale of the colours, or 0. */
    int line_above_one, line_with_fraction;
} table;

/* The header */

/* Without a unit of metres at its end. */
static word bare_name(word name)
{
    static const char *const units[] = { "(m)", "[m]", "_m", "-m", " m" };
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        const size_t length = strlen(units[i]);
        if (name.length > length &&
            word_is_nocase((word){ name.text + name.length - length, length }, units[i]))
            name.length -= length;
    }
    while (name.length && text_is_blank(name.text[name.length - 1]))
        name.length--;
    return name;
}

static column column_named(word name)
{
    name = bare_name(name);
    for (column kind = X; kind < COLUMN_COUNT; kind++)
        for (size_t i = 0; i < COUNT_OF(*column_names) && column_names[kind][i]; i++)
            if (word_is_nocase(name, column_names[kind][i]))
                return kind;
    return COLUMN_COUNT;
}

static bool names_column(const csv_row *row, const char *name)
{
    for (size_t i = 0; i < row->count; i++)
        if (word_is_nocase(bare_name(row->cells[i]), name))
            return true;
    return false;
}

static void warn_of_column(const table *file, word name)
{
    name_hint hint = { .wanted = arena_substring(file->memory, name.text, name.length) };
    for (column kind = RADIUS; kind < COLUMN_COUNT; kind++)
        hint_offer(&hint, *column_names[kind]);
    diag_warning(file->scan.diags, file->at, "the column '%.*s' is ignored%s", WORD_SHOWN(name),
                 hint_text(&hint));
}

static bool read_header(table *file)
{
    const csv_row *row = &file->row;
    size_t *places = file->places;
    file->header_width = row->count;
    for (column kind = X; kind < COLUMN_COUNT; kind++)
        places[kind] = ABSENT;
    for (size_t i = 0; i < row->count; i++) {
        column kind = column_named(row->cells[i]);
        if (kind == RED && bare_name(row->cells[i]).length == 1 && places[RADIUS] == ABSENT &&
            !names_column(row, "radius"))
            kind = RADIUS;
        if (kind == COLUMN_COUNT) {
            if (row->cells[i].length)
                warn_of_column(file, row->cells[i]);
        } else if (places[kind] == ABSENT) {
            places[kind] = i;
        } else {
            diag_error(file->scan.diags, file->at, "the header names '%s' twice",
                       *column_names[kind]);
            return false;
        }
    }
    const bool has_color =
        places[RED] != ABSENT || places[GREEN] != ABSENT || places[BLUE] != ABSENT;
    for (column kind = X; kind <= (has_color ? BLUE : RADIUS); kind++) {
        if (places[kind] != ABSENT)
            continue;
        diag_error(file->scan.diags, file->at, "the header has no column '%s'",
                   *column_names[kind]);
        return false;
    }
    return true;
}

/* Finding where the table starts */

typedef struct row_census {
    size_t numbers, names, words;
} row_census;

static row_census census_of(const csv_row *row)
{
    row_census found = { 0 };
    for (size_t i = 0; i < row->count; i++) {
        double value = 0;
        char mark = 0;
        if (csv_number(row->cells[i], &value, &mark))
            found.numbers++;
        else if (column_named(row->cells[i]) != COLUMN_COUNT)
            found.names++;
        else
            found.words += row->cells[i].length > 0;
    }
    return found;
}

typedef enum line_kind { LINE_TITLE, LINE_HEADER, LINE_VALUES } line_kind;

/* A faulty first row must count as values, so that it is reported and not taken for a title. */
static line_kind classify(table *file, word line, bool is_comment)
{
    for (const char *separator = "\t;|, "; *separator; separator++) {
        csv_split(line, *separator, &file->row);
        const row_census found = census_of(&file->row);
        const size_t against = found.words + (*separator == ' '); /* any sentence has blanks */
        const bool is_header =
            is_comment ? found.names >= NEEDED_COUNT && !found.words
                       : found.names >= 3 && (*separator != ' ' || found.names >= against);
        if (is_header || (!is_comment && found.numbers >= 2 && found.numbers >= against)) {
            file->separator = *separator;
            return is_header ? LINE_HEADER : LINE_VALUES;
        }
    }
    return LINE_TITLE;
}

/* Values */

/* As in 1,234, whose comma may stand between thousands. */
static bool may_be_grouped(word cell)
{
    return cell.length > 4 && cell.text[cell.length - 4] == ',' &&
           !(cell.text[cell.length - 5] == '0' && cell.length <= 5U + (*cell.text == '-'));
}

static bool read_value(table *file, column kind, word cell, double *value)
{
    char mark = 0;
    const char *fault = NULL;
    if (!csv_number(cell, value, &mark))
        fault = "is not a number";
    else if (mark && file->decimal_mark && mark != file->decimal_mark)
        fault = "has another decimal mark than the numbers before it";
    else if (mark == ',' && file->separator == ',' && !file->decimal_mark && may_be_grouped(cell))
        fault = "can be read in two ways; write it with a decimal point or none";
    else if (kind >= RADIUS && *value < 0)
        fault = "must not be negative";
    else if (kind == OPACITY && *value > 1)
        fault = "must be from 0 to 1";
    else if (kind >= RED && *value > BRIGHTEST_BYTE)
        fault = "must be from 0 to 1, or a whole number up to 255";
    else if (fabs(*value) > SPHERE_FARTHEST)
        fault = "is too large";
    if (fault)
        diag_error(file->scan.diags, file->at, "%s is '%.*s', which %s", *column_names[kind],
                   WORD_SHOWN(cell), fault);
    if (mark)
        file->decimal_mark = mark;
    return !fault;
}

/* With no header, the number of cells says which they are. */
static bool find_places(table *file)
{
    const size_t count = file->row.count;
    if (file->header_width) {
        if (count > file->header_width)
            diag_error(file->scan.diags, file->at, "the row has %zu values, but the header has %zu",
                       count, file->header_width);
        return count <= file->header_width;
    }
    if (count < NEEDED_COUNT || count == GREEN + 1 || count > COLUMN_COUNT) {
        diag_error(file->scan.diags, file->at,
                   "the row has %zu value%s, but needs x, y, z and radius, then perhaps r, g and "
                   "b, then perhaps opacity",
                   count, count == 1 ? "" : "s");
        return false;
    }
    for (column kind = X; kind < COLUMN_COUNT; kind++)
        file->places[kind] = kind <= RADIUS || count > BLUE ? kind : ABSENT;
    if (count == NEEDED_COUNT + 1)
        file->places[OPACITY] = NEEDED_COUNT;
    return true;
}

static void note_color(table *file, double value)
{
    if (value > 1 && !file->line_above_one)
        file->line_above_one = file->at.line;
    if (value != floor(value) && !file->line_with_fraction)
        file->line_with_fraction = file->at.line;
}

/* What the row does not give is left negative. */
static bool read_row(table *file, sphere *out)
{
    if (!find_places(file))
        return false;
    word cells[COLUMN_COUNT] = { 0 };
    for (column kind = X; kind < COLUMN_COUNT; kind++)
        if (file->places[kind] < file->row.count)
            cells[kind] = file->row.cells[file->places[kind]];
    const bool has_color = cells[RED].length || cells[GREEN].length || cells[BLUE].length;

    double values[COLUMN_COUNT];
    for (column kind = X; kind < COLUMN_COUNT; kind++) {
        values[kind] = -1;
        if (!cells[kind].length && kind <= (has_color ? BLUE : RADIUS)) {
            diag_error(file->scan.diags, file->at, "the row has no %s", *column_names[kind]);
            return false;
        }
        if (cells[kind].length && !read_value(file, kind, cells[kind], &values[kind]))
            return false;
        if (kind >= RED && kind <= BLUE)
            note_color(file, values[kind]);
    }
    *out = (sphere){ { values[X], values[Y], values[Z] }, (float)values[RADIUS], { 0 } };
    for (int i = 0; i < 4; i++)
        out->color[i] = (float)values[RED + i];
    return true;
}

static bool finish_colors(const table *file, sphere *first, size_t count, const float fallback[4])
{
    if (file->line_above_one && file->line_with_fraction) {
        diag_error(file->scan.diags, ((src_loc){ file->at.file, file->line_above_one }),
                   "a colour is above 1, but line %d has a fraction: give them all from 0 to 1, or "
                   "all as whole numbers up to 255",
                   file->line_with_fraction);
        return false;
    }
    const float white = file->line_above_one ? BRIGHTEST_BYTE : 1;
    for (sphere *each = first; each < first + count; each++)
        for (int i = 0; i < 4; i++)
            each->color[i] =
                each->color[i] < 0 ? fallback[i] : each->color[i] / (i < 3 ? white : 1);
    return true;
}

/* Keeps blanks at its start, since a tab there ends an empty cell. */
static word next_line(table *file)
{
    scanner *scan = &file->scan;
    const char *end = memchr(scan->next, '\n', (size_t)(scan->end - scan->next));
    const word line = { scan->next, (size_t)((end ? end : scan->end) - scan->next) };
    file->at = scan->at;
    scan->next = end ? end + 1 : scan->end;
    scan->at.line++;
    return line;
}

/* A spreadsheet's error, such as #REF! or #N/A, is a faulty value and no comment. */
static bool starts_comment(const char *text)
{
    if (*text != '#')
        return false;
    const char *end = text + 1 + strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0#");
    const bool is_error =
        *end == '!' || *end == '?' || (end > text + 1 && *end && strchr(",;", *end));
    return !is_error && !text_starts_with(text, "#N/A");
}

static bool read_line(table *file, sphere_list *spheres)
{
    word line = next_line(file);
    const size_t indent = strspn(line.text, " \t");
    const bool is_comment = starts_comment(line.text + indent);
    if (is_comment && file->separator)
        return true;
    if (is_comment) /* NumPy writes its header as one */
        line = (word){ line.text + indent + 1, line.length - indent - 1 };
    if (!file->separator) {
        const line_kind kind = classify(file, line, is_comment);
        if (kind != LINE_VALUES)
            return kind == LINE_TITLE || read_header(file);
    }
    csv_split(line, file->separator, &file->row);
    if (!file->row.count)
        return true;
    if (spheres->count == SPHERE_LIMIT) {
        diag_error(file->scan.diags, file->at, "there are more than %d particles", SPHERE_LIMIT);
        return false;
    }
    ARRAY_PUSH(file->memory, spheres, (sphere){ 0 });
    return read_row(file, ARRAY_LAST(spheres));
}

bool sphere_table_read(const loader *load, const char *path, src_loc named_at, const float color[4],
                       sphere_list *spheres)
{
    arena *scratch = arena_create();
    table *file = ARENA_NEW(scratch, table);
    file->memory = load->memory;
    const size_t first = spheres->count;
    bool good = scan_open(&file->scan, load, scratch, path, named_at);
    while (good && file->scan.next < file->scan.end)
        good = read_line(file, spheres);
    if (good && spheres->count == first) {
        diag_error(load->diags, ((src_loc){ path, 1 }), "there is no row of x, y, z and radius");
        good = false;
    }
    good = good && finish_colors(file, spheres->items + first, spheres->count - first, color);
    arena_destroy(&scratch);
    return good;
}
