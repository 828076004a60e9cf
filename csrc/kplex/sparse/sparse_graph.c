#include "kplex/sparse/sparse_graph.h"

#include <string.h>

#include "common/matrix.h"

void sparse_free(sparse_graph *g) {
    if (!g)
        return;
    free(g->offsets);
    free(g->neighbours);
    free(g->later);
    free(g->original);
    free(g);
}

static sparse_graph *sparse_new(int32_t n, int64_t entries) {
    sparse_graph *g = calloc(1, sizeof *g);
    if (!g)
        return NULL;
    g->n = n;
    g->offsets = calloc((size_t)n + 1, sizeof *g->offsets);
    g->neighbours = malloc(((size_t)entries + 1) * sizeof *g->neighbours);
    g->later = malloc(((size_t)n + 1) * sizeof *g->later);
    g->original = malloc(((size_t)n + 1) * sizeof *g->original);
    if (g->offsets && g->neighbours && g->later && g->original)
        return g;
    sparse_free(g);
    return NULL;
}

/* Copies the edges between `kept` vertices that are not dead, by the numbers in `renamed`. Each
 * list of `part` grows at `later`. The edges come in ascending order, so the lists are sorted. */
static void copy_edges(const sparse_graph *g, const uint64_t *kept, const int32_t *renamed,
                       const uint8_t *dead, sparse_graph *part, watch *w) {
    for (int32_t v = 0; v < g->n; v++) {
        if (!(kept[v / 64] >> v % 64 & 1))
            continue;
        /* An edge is read once and written twice. */
        if (!watch_allows(w, 3 * (int64_t)degree_of(g, v)))
            break;
        for (int64_t at = find_neighbour(g, v, v); at < g->offsets[v + 1]; at++) {
            int32_t u = g->neighbours[at];
            if (kept[u / 64] >> u % 64 & 1 && !(dead && dead[at])) {
                part->neighbours[part->later[renamed[v]]++] = renamed[u];
                part->neighbours[part->later[renamed[u]]++] = renamed[v];
            }
        }
    }
}

/* Moves the lists together, each of which ends at `later`. */
static void close_gaps(sparse_graph *g) {
    int64_t end = 0;
    for (int32_t v = 0; v < g->n; v++) {
        int64_t length = g->later[v] - g->offsets[v];
        memmove(g->neighbours + end, g->neighbours + g->offsets[v],
                (size_t)length * sizeof *g->neighbours);
        g->offsets[v] = end;
        end += length;
    }
    g->offsets[g->n] = end;
}

/* The first half of sparse_core, in the old order and without `later`. */
static sparse_graph *filter(const sparse_graph *g, int32_t min_degree, const uint8_t *dead,
                            watch *w) {
    int32_t n = 0, *renamed = malloc(((size_t)g->n + 1) * sizeof *renamed);
    /* A bit for each kept vertex stays in the cache, where `renamed` would not. */
    uint64_t *kept = calloc((size_t)g->n / 64 + 1, sizeof *kept);
    int64_t room = 0;
    for (int32_t v = 0; renamed && kept && v < g->n; v++)
        if (degree_of(g, v) >= min_degree) {
            kept[v / 64] |= (uint64_t)1 << v % 64;
            renamed[v] = n++;
            room += degree_of(g, v);
        }
    sparse_graph *part = renamed && kept ? sparse_new(n, room) : NULL;
    if (part) {
        for (int32_t v = 0; v < g->n; v++)
            if (degree_of(g, v) >= min_degree) {
                int32_t at = renamed[v];
                part->original[at] = input_number(g, v);
                part->later[at] = part->offsets[at];
                part->offsets[at + 1] = part->offsets[at] + degree_of(g, v);
            }
        copy_edges(g, kept, renamed, dead, part, w);
        close_gaps(part);
    }
    free(renamed);
    free(kept);
    return part;
}

typedef struct peel_entry {
    int32_t degree, position;
} peel_entry;

/* Removes a vertex of least degree again and again (Matula and Beck, 1983). `order` stays sorted
 * by degree from i on, and start[d] is where degree d begins, unless that is before i. */
static void peel_order(const sparse_graph *g, peel_entry *entries, int32_t *order, int32_t *start,
                       watch *w) {
    for (int32_t v = 0; v < g->n; v++)
        start[entries[v].degree = degree_of(g, v)]++;
    for (int32_t d = 1; d < g->n; d++)
        start[d] += start[d - 1];
    for (int32_t v = g->n; v--;)
        order[entries[v].position = --start[entries[v].degree]] = v;
    for (int32_t i = 0; i < g->n && watch_allows(w, degree_of(g, order[i])); i++)
        for (int64_t at = g->offsets[order[i]]; at < g->offsets[order[i] + 1]; at++) {
            int32_t u = g->neighbours[at];
            peel_entry *entry = &entries[u];
            if (entry->position <= i)
                continue;
            int32_t front = start[entry->degree] > i ? start[entry->degree] : i + 1;
            order[entries[order[front]].position = entry->position] = order[front];
            order[entry->position = front] = u;
            start[entry->degree--] = front + 1;
        }
}

/* The vertices from order[first] on, numbered in that order. Visiting them in order and appending
 * each to its neighbours' lists leaves the lists sorted. */
static sparse_graph *renumber(const sparse_graph *g, const peel_entry *entries,
                              const int32_t *order, int32_t first, watch *w) {
    int64_t edges = 0;
    for (int32_t i = first; i < g->n; i++)
        edges += entries[order[i]].degree;
    sparse_graph *core = sparse_new(g->n - first, 2 * edges);
    if (!core)
        return NULL;
    for (int32_t v = 0; v < core->n && watch_allows(w, degree_of(g, order[first + v])); v++) {
        int32_t old = order[first + v], degree = 0;
        for (int64_t at = g->offsets[old]; at < g->offsets[old + 1]; at++)
            degree += entries[g->neighbours[at]].position >= first;
        core->original[v] = g->original[old];
        core->later[v] = core->offsets[v];
        core->offsets[v + 1] = core->offsets[v] + degree;
    }
    for (int32_t v = 0; v < core->n && watch_allows(w, degree_of(g, order[first + v])); v++)
        for (int64_t at = g->offsets[order[first + v]]; at < g->offsets[order[first + v] + 1];
             at++) {
            int32_t u = entries[g->neighbours[at]].position - first;
            if (u >= 0)
                core->neighbours[core->later[u]++] = v;
        }
    if (w->over) {
        sparse_free(core);
        return NULL;
    }
    for (int32_t v = 0; v < core->n; v++)
        core->later[v] -= entries[order[first + v]].degree;
    return core;
}

sparse_graph *sparse_core(const sparse_graph *g, int32_t min_degree, int32_t core,
                          const uint8_t *dead, watch *w) {
    sparse_graph *part = filter(g, min_degree, dead, w), *result = NULL;
    if (!part)
        return NULL;
    size_t n = (size_t)part->n + 1;
    peel_entry *entries = calloc(n, sizeof *entries);
    int32_t *order = calloc(2 * n, sizeof *order);
    if (entries && order && !w->over) {
        peel_order(part, entries, order, order + n, w);
        int32_t first = 0;
        while (first < part->n && entries[order[first]].degree < core)
            first++;
        result = w->over ? NULL : renumber(part, entries, order, first, w);
    }
    free(entries);
    free(order);
    sparse_free(part);
    return result;
}

int32_t sparse_greedy(const sparse_graph *g, int32_t k) {
    int32_t v = 0;
    while (v < g->n && later_degree(g, v) < g->n - v - k)
        v++;
    return g->n - v;
}

/* The first vertex of a k-plex has all of it among the later ones. */
int32_t sparse_bound(const sparse_graph *g, int32_t k) {
    int64_t bound = 0;
    for (int32_t v = 0; v < g->n; v++) {
        int64_t reach = (int64_t)later_degree(g, v) + k;
        reach = reach < g->n - v ? reach : g->n - v;
        bound = reach > bound ? reach : bound;
    }
    return (int32_t)bound;
}

bit_matrix sparse_matrix(const sparse_graph *g, const int32_t *list, int32_t size, int32_t *slots,
                         uint64_t *work) {
    enum { SEARCH_WORK = 16 }; /* what looking up one edge costs, in entries read */
    size_t words = matrix_row_words((size_t)size);
    uint64_t *rows = aligned_alloc(64, (size_t)size * words * sizeof *rows);
    if (!rows)
        return (bit_matrix){0};
    memset(rows, 0, (size_t)size * words * sizeof *rows);
    for (int32_t i = 0; i < size; i++)
        slots[list[i]] = i + 1;
    for (size_t i = 0; i < (size_t)size; i++) {
        int32_t v = list[i];
        int64_t from = find_neighbour(g, v, v), length = g->offsets[v + 1] - from;
        /* A hub's list is searched, and any other is read through. */
        bool hub = length > SEARCH_WORK * (int64_t)size;
        for (int64_t step = 0; step < (hub ? size : length); step++) {
            int32_t u = hub ? list[step] : g->neighbours[from + step];
            if (slots[u] && (!hub || has_edge(g, v, u))) {
                size_t j = (size_t)slots[u] - 1;
                rows[i * words + j / 64] |= (uint64_t)1 << j % 64;
                rows[j * words + i / 64] |= (uint64_t)1 << i % 64;
            }
        }
        *work += words + 2 * (uint64_t)(hub ? SEARCH_WORK * (int64_t)size : length);
    }
    for (int32_t i = 0; i < size; i++)
        slots[list[i]] = 0;
    return (bit_matrix){rows, size, 0};
}
