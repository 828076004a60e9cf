#include "graphs/api.h"
#include "graphs/text.h"

static dimacs_fault read_vertex(const char **cursor, const char *end, int32_t n, int32_t *vertex) {
    const char *start = skip_blanks(*cursor, end), *at = start;
    int64_t number = 0;
    for (; at < end && *at >= '0' && *at <= '9'; at++)
        number = number > n ? number : 10 * number + (*at - '0');
    if (at == start || (at < end && !is_blank(*at)))
        return DIMACS_MALFORMED;
    if (number < 1 || number > n)
        return DIMACS_RANGE;
    *vertex = (int32_t)(number - 1);
    *cursor = at;
    return DIMACS_OK;
}

/* Whatever follows an edge must be a comment or a single weight. */
static dimacs_fault read_edge(const char *at, const char *end, int32_t n, int32_t *pair,
                              double *weight, dimacs_scan *scan) {
    dimacs_fault fault = read_vertex(&at, end, n, &pair[0]);
    fault = fault ? fault : read_vertex(&at, end, n, &pair[1]);
    at = skip_blanks(at, end);
    *weight = 1;
    if (fault || at == end || *at == 'c' || *at == '#' || *at == '%')
        return fault;
    while (is_blank(end[-1]))
        end--;
    scan->weighted = true;
    *weight = parse_number(at, end, '.', 0);
    return isfinite(*weight) ? DIMACS_OK : DIMACS_MALFORMED;
}

void dimacs_read(const char *text, int64_t size, int64_t header_end, int32_t n, int32_t *pairs,
                 double *weights, int64_t capacity, dimacs_scan *scan) {
    *scan = (dimacs_scan){0};
    double unwanted;
    for (int64_t start = 0; start < size && !scan->fault;) {
        const char *end = line_end(text + start, text + size), *at = skip_blanks(text + start, end);
        int kind = at < end ? lower_case(*at) : 'c';
        scan->line_start = start;
        bool tagged = (kind == 'e' || kind == 'a') && at + 1 < end && is_blank(at[1]);
        if (tagged || (at < end && is_digit(*at))) { /* PACE writes no tag before an edge. */
            int64_t edge = scan->edges++;
            if (start < header_end || edge == capacity)
                scan->fault = start < header_end ? DIMACS_EARLY : DIMACS_FULL;
            else
                scan->fault = read_edge(at + tagged, end, n, pairs + 2 * edge,
                                        weights ? weights + edge : &unwanted, scan);
        } else if ((kind == 'n' || kind == 'v') && at + 1 < end && is_blank(at[1])) {
            scan->vertex_data = true;
        } else if (kind != 'c' && kind != '#' && kind != '%' && end != text + header_end) {
            scan->fault = DIMACS_MALFORMED;
        }
        start = end - text + 1;
    }
}
