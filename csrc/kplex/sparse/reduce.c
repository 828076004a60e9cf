/* In a k-plex of more than `best` vertices, every vertex has more than best - k neighbours, and the
 * ends of every edge share more than best - 2k. What falls short is deleted, round after round. */
#include "kplex/sparse/sparse_graph.h"

/* Beyond this much work, a round must delete one edge in MIN_YIELD to earn another. A lattice loses
 * only its rim in each round, and would take thousands. */
enum { FREE_WORK = 20000000, MIN_YIELD = 20 };
/* Counting triangles is skipped where it costs more than these two together: such a graph is too
 * dense to lose any. */
enum { MAX_WORK = 100000000, MAX_WORK_PER_EDGE = 400 };

static uint64_t triangle_work(const sparse_graph *g) {
    uint64_t work = 0;
    for (int32_t v = 0; v < g->n; v++)
        work += (uint64_t)later_degree(g, v) * (uint64_t)(degree_of(g, v) - later_degree(g, v));
    return work;
}

/* Marks the edges that lie in fewer than `needed` triangles, and returns their number. Each
 * triangle is found once, from its first vertex v. The lowest bit of a tally says that its vertex
 * is a neighbour of v, and the rest counts the paths from v to it. In a dense core a path closes as
 * often as not, so a branch on that would be mispredicted. */
static int64_t mark_weak_edges(const sparse_graph *g, int32_t needed, uint8_t *dead, watch *w) {
    uint32_t *support = calloc((size_t)g->offsets[g->n] + 1, sizeof *support);
    uint32_t *tallies = calloc((size_t)g->n + 1, sizeof *tallies);
    const int32_t *neighbours = g->neighbours;
    int64_t weak = 0;
    for (int32_t v = 0; support && tallies && v < g->n; v++) {
        int64_t first = g->later[v], end = g->offsets[v + 1];
        if (!watch_allows(w, (end - first) * (end - first + 4)))
            break;
        for (int64_t at = first; at < end; at++)
            tallies[neighbours[at]] = 1;
        for (int64_t at = first; at < end; at++) {
            int32_t u = neighbours[at];
            uint32_t closed = 0;
            for (int64_t far = g->later[u], last = g->offsets[u + 1]; far < last; far++) {
                uint32_t closes = (tallies[neighbours[far]] += 2) & 1;
                support[far] += closes;
                closed += closes;
            }
            support[at] += closed;
        }
        for (int64_t at = first; at < end; at++) {
            weak += dead[at] = support[at] + tallies[neighbours[at]] / 2 < (uint32_t)needed;
            tallies[neighbours[at]] = 0;
        }
    }
    free(support);
    free(tallies);
    return weak;
}

sparse_graph *sparse_reduce(const sparse_graph *g, int32_t k, int32_t best, ils_context *context,
                            uint64_t *work) {
    int32_t degree = best + 1 - k, shared = degree - k;
    watch w = watch_start(context);
    sparse_graph *core = sparse_core(g, degree, degree, NULL, &w);
    uint64_t spent = 0;
    while (core) {
        uint64_t edges = (uint64_t)core->offsets[core->n] / 2, triangles = triangle_work(core);
        spent += CORE_WORK_PER_EDGE * edges;
        if (shared <= 0 || triangles > MAX_WORK + MAX_WORK_PER_EDGE * edges)
            break;
        spent += triangles;
        uint8_t *dead = calloc(2 * edges + 1, 1);
        uint64_t weak = dead ? (uint64_t)mark_weak_edges(core, shared, dead, &w) : 0;
        sparse_graph *smaller =
            weak && !w.over ? sparse_core(core, degree, degree, dead, &w) : NULL;
        free(dead);
        if (!smaller)
            break;
        sparse_free(core);
        core = smaller;
        if (spent > FREE_WORK && (weak * MIN_YIELD < edges || context->stopped(context)))
            break;
    }
    *work += spent;
    return core;
}
