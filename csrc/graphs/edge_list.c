/* The scanner for edge lists. Python works out the dialect. */
#include "graphs/api.h"
#include "graphs/names.h"

/* Names wait in a batch while their hash slots are fetched from memory. */
enum { BATCH = 64 };

typedef struct reader {
    const char *at, *end;
    const list_dialect *dialect;
    list_scan *scan;
    name_table names;
    name batch[BATCH];
    int32_t *destinations[BATCH];
    int waiting;
} reader;

static inline bool is_padding(const reader *r, char c) {
    return is_blank(c) && c != r->dialect->delimiter;
}

static inline bool ends_field(const reader *r, const char *at) {
    char delimiter = r->dialect->delimiter;
    return at == r->end || *at == '\n' || (delimiter ? *at == delimiter : is_blank(*at));
}

static inline void skip_padding(reader *r) {
    while (r->at < r->end && is_padding(r, *r->at))
        r->at++;
}

static bool is_no_break_space(const char *at) {
    return at[0] == '\xc2' && at[1] == '\xa0';
}

static inline name trim(name field) {
    while (field.length && is_blank(field.text[field.length - 1]))
        field.length--;
    if (field.length >= 2 && is_no_break_space(field.text + field.length - 2))
        field.length -= 2;
    if (field.length >= 2 && is_no_break_space(field.text)) {
        field.text += 2;
        field.length -= 2;
    }
    return field;
}

/* Leaves r->at on what ends the field. A field in quotes may hold anything. */
static inline name read_field(reader *r) {
    const char *start = r->at;
    if (start == r->end || *start != '"') {
        while (!ends_field(r, r->at))
            r->at++;
        return trim((name){start, r->at - start, 0, false});
    }
    for (r->at++; r->at < r->end; r->at++)
        if (*r->at == '"' && (++r->at == r->end || *r->at != '"')) {
            name field = {start + 1, r->at - start - 2, 0, true};
            if (r->dialect->delimiter)
                skip_padding(r);
            if (!ends_field(r, r->at))
                r->scan->fault = LIST_OPEN_QUOTE;
            return field;
        }
    r->scan->fault = LIST_OPEN_QUOTE;
    return (name){start, 0, 0, false};
}

static inline bool at_comment(const reader *r, int32_t column) {
    char mark = *r->at;
    if ((mark != '#' && mark != '%') || (column && (r->dialect->delimiter || column < 2)))
        return false;
    bool alone = r->at + 1 == r->end || is_blank(r->at[1]) || r->at[1] == '\n' || r->at[1] == mark;
    return alone || !r->dialect->marked_names;
}

static void flush(reader *r) {
    for (int i = 0; i < r->waiting && !r->scan->fault; i++)
        if ((*r->destinations[i] = names_intern(&r->names, r->batch[i])) < 0)
            r->scan->fault = LIST_NO_MEMORY;
        else if (r->names.count > r->dialect->max_vertices)
            r->scan->fault = LIST_TOO_MANY_VERTICES;
    r->waiting = 0;
}

static inline void enqueue(reader *r, name n, int32_t *destination) {
    n.key = n.key ? n.key : name_key(n, r->names.seed);
    names_prefetch(&r->names, n.key);
    r->batch[r->waiting] = n;
    r->destinations[r->waiting] = destination;
    if (++r->waiting == BATCH)
        flush(r);
}

static double value_of(const reader *r, name field) {
    return parse_number(field.text, field.text + field.length, ',', r->dialect->thousands);
}

/* Most cells beyond the second are plain digits, which need no parsing to tell. */
static inline bool is_word(const reader *r, name field) {
    int64_t at = 0;
    while (at < field.length && is_digit(field.text[at]))
        at++;
    return at < field.length && isnan(value_of(r, field));
}

static inline bool is_zero(name field) {
    int64_t at = field.length && field.text[0] == '-';
    bool zero = at < field.length && field.text[at] == '0';
    while (at < field.length &&
           (field.text[at] == '0' || field.text[at] == '.' || field.text[at] == ','))
        at++;
    return zero && (at == field.length || lower_case(field.text[at]) == 'e');
}

typedef struct row {
    name source, target, weight;
    int32_t columns, filled; /* all of them, and up to the last that is not empty */
    bool wordy;
} row;

static inline row read_row(reader *r) {
    const list_dialect *dialect = r->dialect;
    name none = {r->at, 0, 0, false};
    row found = {none, none, none, 0, 0, false};
    for (bool due = false; !r->scan->fault && found.columns < INT32_MAX; r->at += due) {
        skip_padding(r);
        bool over = r->at == r->end || *r->at == '\n';
        if (over ? !due : at_comment(r, found.columns))
            break;
        name field = read_field(r);
        int32_t column = found.columns++;
        found.filled = field.length ? found.columns : found.filled;
        if (column == dialect->source)
            found.source = field;
        else if (column == dialect->target)
            found.target = field;
        else if (column == dialect->weight)
            found.weight = field;
        if (column >= 2 && field.length && r->scan->wordy_row < 0)
            found.wordy |= is_word(r, field);
        due = dialect->delimiter && r->at < r->end && *r->at == dialect->delimiter;
    }
    r->at = r->at < r->end && *r->at == '\n' ? r->at : line_end(r->at, r->end);
    r->at += r->at < r->end;
    return found;
}

/* A name that is an integer, with its key. The key is 0 if something else starts here. */
static inline name read_integer(const char *start, const char *end) {
    const char *at = start;
    uint64_t value = 0;
    for (; at < end && is_digit(*at); at++)
        value = 10 * value + (uint64_t)(*at - '0');
    int64_t length = at - start;
    bool plain = at < end && length && length <= MOST_DIGITS && (*start != '0' || length == 1);
    return (name){start, length, plain ? value | KEY_INTEGER : 0, false};
}

/* A short cut for the rows of most large files: two integers, and one separator between them. */
static inline bool read_two_integers(reader *r, row *found) {
    char delimiter = r->dialect->delimiter;
    name source = read_integer(r->at, r->end);
    const char *gap = r->at + source.length;
    if (!source.key || (delimiter ? *gap != delimiter : !is_blank(*gap)))
        return false;
    name target = read_integer(gap + 1, r->end);
    if (!target.key || target.text[target.length] != '\n')
        return false;
    *found = (row){source, target, {gap, 0, 0, false}, 2, 2, false};
    r->at = target.text + target.length + 1;
    return true;
}

static void note_width(list_scan *scan, row found) {
    if (found.wordy)
        scan->wordy_row = scan->row;
    if (found.filled > scan->max_columns) {
        scan->max_columns = found.filled;
        scan->widest_row = scan->row;
    }
    scan->min_columns = found.filled < scan->min_columns ? found.filled : scan->min_columns;
}

void edge_list_read(const char *text, int64_t start, int64_t size, const list_dialect *dialect,
                    int32_t *pairs, double *weights, int64_t capacity, list_scan *scan) {
    *scan = (list_scan){.min_columns = INT32_MAX, .widest_row = -1, .wordy_row = -1};
    reader r = {.at = text + start, .end = text + size, .dialect = dialect, .scan = scan};
    r.names = (name_table){.seed = dialect->hash_seed, .integers = true};
    r.names.small = (uint64_t)capacity + 1;
    r.names.by_number = calloc(r.names.small, sizeof *r.names.by_number);
    scan->fault = r.names.by_number && names_grow(&r.names) ? LIST_OK : LIST_NO_MEMORY;
    int32_t unused;
    name above = {text, 0, 0, false};
    bool only_pairs = dialect->source == 0 && dialect->target == 1 && dialect->weight < 0 &&
                      !is_digit(dialect->delimiter);
    while (r.at < r.end && !scan->fault) {
        scan->row = r.at - text;
        row found;
        if (!only_pairs || !read_two_integers(&r, &found))
            found = read_row(&r);
        if (!found.filled || scan->fault)
            continue;
        if (dialect->fill_down)
            found.source = above = found.source.length ? found.source : above;
        if (!found.source.length || !found.target.length) {
            bool whole = found.columns > dialect->source && found.columns > dialect->target;
            name lone = found.source.length ? found.source : found.target;
            /* Without a line end, the row may be where the file was cut. */
            if (!whole || !lone.length || r.at[-1] != '\n')
                scan->fault = LIST_SHORT_ROW;
            else
                enqueue(&r, lone, &unused);
            scan->lone_rows++;
        } else if (scan->edges == capacity) {
            scan->fault = LIST_TOO_MANY_EDGES;
        } else {
            note_width(scan, found);
            if (weights && !isfinite(weights[scan->edges] = value_of(&r, found.weight)))
                scan->fault = LIST_BAD_WEIGHT;
            scan->zero_weights += is_zero(found.weight);
            enqueue(&r, found.source, &pairs[2 * scan->edges]);
            enqueue(&r, found.target, &pairs[2 * scan->edges++ + 1]);
        }
    }
    flush(&r);
    free(r.names.slots);
    free(r.names.by_number);
    scan->vertices = r.names.count;
    scan->integers = r.names.integers;
    scan->names = r.names.text;
    scan->names_size = r.names.size;
}

void edge_list_free(list_scan *scan) {
    free(scan->names);
    scan->names = NULL;
}
