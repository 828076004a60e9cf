/* The reductions, the bound and the proof against brute force, and whole sparse searches. */
#include "check.h"
#include "graphs/api.h"
#include "kplex/exact/prover.h"
#include "kplex/sparse/prepared.h"

static sparse_graph random_graph(int32_t n, int64_t m, ils_rng *rng) {
    int32_t *pairs = malloc((size_t)m * 2 * sizeof *pairs + 1);
    for (int64_t i = 0; i < 2 * m; i++)
        pairs[i] = (int32_t)ils_random_below(rng, (uint32_t)n);
    sparse_graph g = {
        .n = n, .offsets = calloc((size_t)n + 1, 8), .neighbours = malloc((size_t)m * 8 + 1)};
    CHECK(graph_build(n, pairs, m, NULL, g.offsets, g.neighbours));
    free(pairs);
    return g;
}

static bool is_plex(const sparse_graph *g, const int32_t *list, int32_t size, int32_t k) {
    for (int32_t i = 0; i < size; i++) {
        int32_t misses = 0;
        for (int32_t j = 0; j < size; j++)
            misses += !has_edge(g, list[i], list[j]);
        if (misses > k)
            return false;
    }
    return true;
}

static int32_t brute_force(const sparse_graph *g, int32_t k, int32_t *list, int32_t size) {
    int32_t best = size;
    for (list[size] = size ? list[size - 1] + 1 : 0; list[size] < g->n; list[size]++)
        if (is_plex(g, list, size + 1, k)) {
            int32_t found = brute_force(g, k, list, size + 1);
            best = found > best ? found : best;
        }
    return best;
}

static void test_small(ils_rng *rng, ils_context *context) {
    int32_t n = 1 + (int32_t)ils_random_below(rng, 14), list[16], marks[16] = {0};
    int32_t k = 1 + (int32_t)ils_random_below(rng, n < 5 ? (uint32_t)n : 5);
    sparse_graph g = random_graph(n, ils_random_below(rng, (uint32_t)(n * n)), rng);
    int32_t optimum = brute_force(&g, k, list, 0);
    for (int32_t best = optimum > k ? optimum - 1 : k; best <= optimum; best++) {
        region_scratch scratch = {list, marks, 0};
        sparse_graph *reduced = sparse_reduce(&g, k, best, context, &scratch.work);
        CHECK(best == optimum || brute_force(reduced, k, list, 0) == optimum);
        CHECK(best == optimum || sparse_bound(reduced, k) >= optimum);
        prover search = {0};
        int32_t found = 0;
        CHECK(prover_ask(&search, (question){reduced, k, best + 1, 0}, false, context, NULL));
        while (!found && !prover_refuted(&search))
            found = prover_advance(&search, supported_kernel(0), &scratch, scratch.work + 1);
        CHECK(found == (best < optimum ? optimum : 0) && is_plex(&g, list, found, k));
        prover_free(&search);
        sparse_free(reduced);
    }
    free(g.offsets);
    free(g.neighbours);
}

/* The graph is too large to search whole, so the window moves, and restoring must follow it. */
static void test_windows(ils_rng *rng, int32_t k) {
    sparse_graph g = random_graph(9000, 45000, rng);
    ils_run *run = ils_run_new(1, 1, 1);
    kplex_input input = {.n = g.n, .k = k, .offsets = g.offsets, .neighbours = g.neighbours};
    kplex_prepared *prepared = kplex_prepare(&run->context, &input);
    ils_state *state = kplex_new(&run->context, 0, prepared);
    CHECK(ils_run_attach(run, state));
    int32_t *saved = run->current_snapshot;
    for (int32_t round = 0; round < 100; round++) {
        uint64_t before = state->fingerprint(state);
        state->save(state, saved);
        CHECK(is_plex(&g, saved + 1, saved[0], k) && saved[0] <= run->context.bound);
        state->move(state, round % MOVES, 2000, 0.5);
        state->descend(state);
        if (round % 3 == 0) {
            state->restore(state, saved);
            CHECK(state->fingerprint(state) == before && state->objective(state) == saved[0]);
        }
    }
    DESTROY(state);
    kplex_prepared_free(prepared);
    ils_run_free(run);
    free(g.offsets);
    free(g.neighbours);
}

static int polls_left;

static bool stops_soon(ils_context *context) {
    (void)context;
    return --polls_left < 0;
}

/* The run may end in any pass of the reductions, and must still have a k-plex and a true bound. */
static void test_interruption(ils_rng *rng) {
    sparse_graph g = random_graph(150000, 900000, rng);
    kplex_input input = {.n = g.n, .k = 2, .offsets = g.offsets, .neighbours = g.neighbours};
    int cut_short = 0;
    for (int polls = 0; polls < 80; polls += 13) {
        ils_run *run = ils_run_new(1, 1, 1);
        run->context.stopped = stops_soon;
        polls_left = polls;
        kplex_prepared *prepared = kplex_prepare(&run->context, &input);
        cut_short += !prepared->reduced;
        ils_state *state = kplex_new(&run->context, 0, prepared);
        CHECK(ils_run_attach(run, state));
        state->descend(state);
        const int32_t *best = run->best_snapshot;
        CHECK(best[0] >= 2 && is_plex(&g, best + 1, best[0], 2) && run->context.bound >= 4);
        DESTROY(state);
        kplex_prepared_free(prepared);
        ils_run_free(run);
    }
    CHECK(cut_short > 3);
    free(g.offsets);
    free(g.neighbours);
}

int main(void) {
    ils_rng rng = {1};
    ils_run *run = ils_run_new(1, 1, 1);
    for (int round = 0; round < 3000; round++)
        test_small(&rng, &run->context);
    ils_run_free(run);
    for (int32_t k = 1; k <= 7; k++)
        test_windows(&rng, k);
    test_windows(&rng, 200);
    test_interruption(&rng);
    return 0;
}
