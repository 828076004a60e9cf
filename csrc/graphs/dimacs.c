#include <string.h>

#include "graphs/api.h"

static bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

static const char *skip_blanks(const char *at, const char *end) {
    while (at < end && is_blank(*at))
        at++;
    return at;
}

static dimacs_fault read_vertex(const char **cursor, const char *end, int32_t n, int32_t *vertex) {
    const char *start = skip_blanks(*cursor, end), *at = start;
    int64_t number = 0;
    for (; at < end && *at >= '0' && *at <= '9'; at++)
        number = number > n ? number : 10 * number + (*at - '0');
    if (start == *cursor || at == start || (at < end && !is_blank(*at)))
        return DIMACS_MALFORMED;
    if (number < 1 || number > n)
        return DIMACS_RANGE;
    *vertex = (int32_t)(number - 1);
    *cursor = at;
    return DIMACS_OK;
}

/* Whatever follows an edge must be a comment or a single weight. */
static dimacs_fault read_rest(const char *at, const char *end, dimacs_scan *scan) {
    at = skip_blanks(at, end);
    if (at == end || *at == 'c' || *at == '#' || *at == '%')
        return DIMACS_OK;
    scan->weighted = true;
    while (at < end && *at && strchr("0123456789+-.eE", *at))
        at++;
    return skip_blanks(at, end) == end ? DIMACS_OK : DIMACS_MALFORMED;
}

static dimacs_fault read_edge(const char *at, const char *end, int32_t n, int32_t *pair,
                              dimacs_scan *scan) {
    dimacs_fault fault = read_vertex(&at, end, n, &pair[0]);
    fault = fault ? fault : read_vertex(&at, end, n, &pair[1]);
    return fault ? fault : read_rest(at, end, scan);
}

void dimacs_read(const char *text, int64_t size, int64_t header_end, int32_t n, int32_t *pairs,
                 int64_t capacity, dimacs_scan *scan) {
    *scan = (dimacs_scan){0};
    for (int64_t start = 0; start < size && !scan->fault;) {
        const char *end = memchr(text + start, '\n', (size_t)(size - start));
        end = end ? end : text + size;
        const char *at = skip_blanks(text + start, end);
        char kind = at < end ? (char)(*at | 32) : 'c';
        scan->line++;
        scan->line_start = start;
        if (kind == 'e' || kind == 'a') {
            scan->fault = start < header_end ? DIMACS_EARLY
                          : scan->edges == capacity
                              ? DIMACS_FULL
                              : read_edge(at + 1, end, n, pairs + 2 * scan->edges++, scan);
        } else if ((kind == 'n' || kind == 'v') && at + 1 < end && is_blank(at[1])) {
            scan->weighted = true;
        } else if (kind != 'c' && kind != '#' && kind != '%' && end != text + header_end) {
            scan->fault = DIMACS_MALFORMED;
        }
        start = end - text + 1;
    }
}
