#include "kplex/sparse/regions.h"

bool region_scratch_init(region_scratch *scratch, int32_t n) {
    *scratch = (region_scratch){.list = calloc((size_t)n + 1, sizeof *scratch->list),
                                .marks = calloc((size_t)n + 1, sizeof *scratch->marks)};
    return scratch->list && scratch->marks;
}

void region_scratch_free(region_scratch *scratch) {
    free(scratch->list);
    free(scratch->marks);
}

static void clear_marks(region_scratch *scratch, int32_t from, int32_t to) {
    for (int32_t i = from; i < to; i++)
        scratch->marks[scratch->list[i]] = 0;
}

/* Keeps the vertices of list[from..to) with `needed` neighbours among them, in their order. Returns
 * the new end. */
static int32_t keep_core(const sparse_graph *g, int32_t from, int32_t to, int32_t needed,
                         region_scratch *scratch) {
    int32_t *list = scratch->list, *marks = scratch->marks;
    for (int32_t before = -1; needed > 0 && before != to;) {
        before = to;
        for (int32_t i = from; i < to; i++)
            marks[list[i]] = 1;
        for (int32_t i = from; i < to; i++) {
            for (int64_t at = g->later[list[i]]; at < g->offsets[list[i] + 1]; at++)
                if (marks[g->neighbours[at]]) {
                    marks[g->neighbours[at]]++;
                    marks[list[i]]++;
                }
            scratch->work += 8 + 2 * (uint64_t)later_degree(g, list[i]);
        }
        to = from;
        for (int32_t i = from; i < before; i++) {
            int32_t v = list[i];
            if (marks[v] > needed)
                list[to++] = v;
            marks[v] = 0;
        }
    }
    return to;
}

/* Appends the later non-neighbours of the seed that have `needed` neighbours in list[1..near).
 * One of those is not among the last needed - 1, which are the hubs, so their lists are only
 * searched and never read through. */
static int32_t add_second_hop(const sparse_graph *g, int32_t near, int32_t needed,
                              region_scratch *scratch) {
    int32_t *list = scratch->list, *marks = scratch->marks;
    int32_t seed = list[0], hubs = near - (needed - 1), end = near, kept = near;
    for (int64_t at = g->later[seed]; at < g->offsets[seed + 1]; at++)
        marks[g->neighbours[at]] = -1;
    for (int32_t i = 1; i < hubs; i++) {
        int64_t from = find_neighbour(g, list[i], seed + 1), to = g->offsets[list[i] + 1];
        for (int64_t at = from; at < to; at++)
            if (marks[g->neighbours[at]] >= 0 && marks[g->neighbours[at]]++ == 0)
                list[end++] = g->neighbours[at];
        scratch->work += 16 + 2 * (uint64_t)(to - from);
    }
    for (int32_t i = near; i < end; i++) {
        int32_t v = list[i], shared = marks[v];
        for (int32_t j = hubs; shared < needed && shared + near - j >= needed; j++) {
            shared += has_edge(g, v, list[j]);
            scratch->work += 16;
        }
        marks[v] = 0;
        if (shared >= needed)
            list[kept++] = v;
    }
    for (int64_t at = g->later[seed]; at < g->offsets[seed + 1]; at++)
        marks[g->neighbours[at]] = 0;
    return kept;
}

/* Two members share size - 2k neighbours in the k-plex if adjacent, and two more if not. */
int32_t region_two_hops(const sparse_graph *g, int32_t seed, int32_t k, int32_t size,
                        region_scratch *scratch) {
    scratch->work += 4;
    if (later_degree(g, seed) < size - k)
        return 0;
    int32_t count = 0, shared = size - k - k;
    scratch->list[count++] = seed;
    for (int64_t at = g->later[seed]; at < g->offsets[seed + 1]; at++)
        scratch->list[count++] = g->neighbours[at];
    count = keep_core(g, 1, count, shared, scratch);
    if (count - 1 < size - k)
        return 0;
    if (k > 1)
        count = add_second_hop(g, count, shared + 2, scratch);
    return count >= size ? count : 0;
}

/* Every member has size - k neighbours, so a shortest path in a component has at most k edges. */
int32_t region_ball(const sparse_graph *g, int32_t seed, int32_t k, int32_t size, int32_t limit,
                    region_scratch *scratch) {
    scratch->work += 4;
    if (later_degree(g, seed) < size - k)
        return 0;
    int32_t *list = scratch->list, count = 1, next = 0;
    scratch->marks[list[0] = seed] = 1;
    for (int32_t hops = 0; hops < k && next < count && count < limit; hops++)
        for (int32_t level_end = count; next < level_end; next++) {
            int64_t at = find_neighbour(g, list[next], seed), end = g->offsets[list[next] + 1];
            for (; at < end && count < limit; at++, scratch->work += 4)
                if (!scratch->marks[g->neighbours[at]])
                    scratch->marks[list[count++] = g->neighbours[at]] = 1;
        }
    clear_marks(scratch, 0, count);
    if (count == limit)
        return count;
    count = keep_core(g, 0, count, size - k, scratch);
    return count && list[0] == seed ? count : 0;
}
