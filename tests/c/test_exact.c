/* The exact search and the falling bounds against a plain enumeration that shares no code with
 * them. An argument multiplies the number of graphs. */
#include "check.h"
#include "graphs/api.h"
#include "kplex/exact/colouring.h"
#include "kplex/exact/exact.h"

enum { MAX_N = 400 };
static bool edge[MAX_N][MAX_N];

/* Uniform, with hubs, or with communities. Returns the graph as lists too. */
static sparse_graph random_graph(int32_t n, double density, ils_rng *rng) {
    static int32_t pairs[MAX_N * MAX_N];
    double weight[MAX_N];
    uint32_t kind = ils_random_below(rng, 3);
    int64_t m = 0;
    for (int32_t u = 0; u < n; u++) {
        weight[u] = ils_random_unit(rng);
        edge[u][u] = false;
        for (int32_t v = 0; v < u; v++) {
            double apart = weight[u] > weight[v] ? weight[u] - weight[v] : weight[v] - weight[u];
            double factor = kind == 0 ? 1 : kind == 1 ? weight[u] + weight[v] : 1.3 - apart;
            if ((edge[u][v] = edge[v][u] = ils_random_unit(rng) < density * factor)) {
                pairs[2 * m] = u;
                pairs[2 * m++ + 1] = v;
            }
        }
    }
    sparse_graph g = {
        .n = n, .offsets = calloc((size_t)n + 1, 8), .neighbours = malloc((size_t)m * 8 + 1)};
    CHECK(graph_build(n, pairs, m, NULL, g.offsets, g.neighbours));
    return g;
}

static int32_t degree_in(int32_t v, const int32_t *list, int32_t count) {
    int32_t degree = 0;
    for (int32_t i = 0; i < count; i++)
        degree += edge[v][list[i]];
    return degree;
}

static bool is_plex(const int32_t *list, int32_t size, int32_t k) {
    for (int32_t i = 0; i < size; i++)
        if (degree_in(list[i], list, size) < size - k)
            return false;
    return true;
}

/* The first `in` of the list are members. Returns the largest k-plex around them, or `best`. */
static int32_t enumerate(const int32_t *given, int32_t in, int32_t count, int32_t k, int32_t best) {
    int32_t list[MAX_N], trial[MAX_N], kept = in;
    memcpy(list, given, (size_t)in * sizeof *list);
    memcpy(trial, given, (size_t)in * sizeof *list);
    for (int32_t i = in; i < count; i++) {
        trial[in] = given[i];
        if (is_plex(trial, in + 1, k) && degree_in(given[i], given, count) + k > best)
            list[kept++] = given[i];
    }
    for (best = in > best ? in : best; kept > best; list[in] = list[--kept]) {
        for (int32_t i = 0; i < in; i++)
            if (degree_in(list[i], list, kept) + k <= best)
                return best;
        best = enumerate(list, in + 1, kept, k, best);
    }
    return best;
}

/* Returns the size found, or 0. Three provers divide the seeds, and pause after every `stride` of
 * work to tell one another which are settled. */
static int32_t ask(const plex_kernel *kernel, const sparse_graph *g, int32_t k, int32_t size,
                   uint64_t stride, ils_context *context) {
    int32_t list[MAX_N], marks[MAX_N + 1] = {0}, found = 0, jobs = stride % 3 == 1 ? 3 : 1;
    region_scratch scratch = {list, marks, 0};
    prover team[3] = {{.jobs = jobs}, {.job = 1, .jobs = jobs}, {.job = 2, .jobs = jobs}};
    for (int32_t job = 0; job < jobs; job++)
        CHECK(prover_ask(&team[job], (question){g, k, size, 0}, true, context, &scratch.work));
    for (int32_t job = 0; !found && !prover_refuted(&team[job]); job = (job + 1) % jobs) {
        found = prover_advance(&team[job], kernel, &scratch, scratch.work + stride);
        prover_merge(&team[(job + 1) % jobs], team[job].settled);
    }
    for (int32_t i = 0; i < found; i++)
        CHECK(!marks[list[i]]++);
    CHECK(is_plex(list, found, k));
    for (int32_t job = 0; job < jobs; job++)
        prover_free(&team[job]);
    return found;
}

/* With no reduction first, so that the search starts wide and passes through the frames. */
static void test_around_a_vertex(const plex_kernel *kernel, const sparse_graph *g, int32_t k) {
    int32_t list[MAX_N], slots[MAX_N] = {0};
    uint64_t work = 0;
    for (int32_t v = 0; v < g->n; v++)
        list[v] = v;
    int32_t optimum = enumerate(list, 1, g->n, k, 0);
    bit_matrix matrix = sparse_matrix(g, list, g->n, slots, &work);
    matrix.pins = 1;
    for (int32_t size = optimum; size <= optimum + 1; size++) {
        proof *t = kernel->proof_create(matrix, k, size);
        int32_t found = kernel->proof_advance(t, &work, UINT64_MAX, list);
        CHECK(found == (size == optimum ? optimum : 0) && is_plex(list, found, k));
        CHECK(!found || list[0] == 0);
        free(t);
    }
    free((void *)matrix.rows);
}

/* With no local search at all, the turns alone must come to the optimum, and the bound must never
 * pass it. The moves are imagined, so that the ceiling gets its share. */
static void test_turns(const sparse_graph *g, int32_t k, int32_t optimum, kplex_effort effort) {
    ils_run *run = ils_run_new(1, 1, 1);
    ils_context *context = &run->context;
    kplex_prepared prepared = {.input = *g, .effort = effort, .k = k};
    exact turns = {0};
    CHECK(exact_init(&turns, supported_kernel(0), context, &prepared));
    context->best = k;
    context->bound = g->n;
    while (context->best < context->bound) {
        context->moves += 1000;
        int32_t found = exact_turn(&turns, false);
        CHECK(context->bound >= optimum && is_plex(turns.scratch.list, found, k));
        CHECK(!found || found > context->best);
        context->best = found ? found : context->best;
    }
    CHECK(context->best == optimum);
    exact_free(&turns);
    ils_run_free(run);
}

static void test_colouring(const sparse_graph *g, int32_t k, int32_t optimum) {
    int32_t list[MAX_N], slots[MAX_N] = {0};
    uint64_t work = 0;
    for (int32_t v = 0; v < g->n; v++)
        list[v] = v;
    bit_matrix matrix = sparse_matrix(g, list, g->n, slots, &work);
    colouring *colours = colouring_create(matrix, k);
    for (int pass = 0; pass < 10; pass++) {
        int32_t bound = colouring_pass(colours, &work);
        CHECK(optimum <= bound && bound <= g->n);
    }
    free(colours);
    free((void *)matrix.rows);
}

static void test_graph(int32_t n, double density, int32_t k, ils_rng *rng, ils_context *context) {
    sparse_graph g = random_graph(n, density, rng);
    int32_t list[MAX_N], kernels = 0;
    for (int32_t v = 0; v < n; v++)
        list[v] = v;
    while (supported_kernel(kernels))
        kernels++;
    const plex_kernel *kernel = supported_kernel((int32_t)ils_random_below(rng, (uint32_t)kernels));
    int32_t optimum = enumerate(list, 0, n, k, 0);
    uint64_t stride = (uint64_t)1 << ils_random_below(rng, 20);
    CHECK(optimum == k || ask(kernel, &g, k, optimum, stride, context) == optimum);
    CHECK(!ask(kernel, &g, k, optimum + 1, stride, context));
    test_around_a_vertex(kernel, &g, k);
    test_turns(&g, k, optimum, n % 2 ? KPLEX_AUTO : KPLEX_ALWAYS);
    test_colouring(&g, k, optimum);
    free(g.offsets);
    free(g.neighbours);
}

int main(int count, char **arguments) {
    int rounds = count > 1 ? atoi(arguments[1]) : 1;
    ils_rng rng = {(uint64_t)rounds};
    ils_run *run = ils_run_new(1, 1, 1);
    for (int i = 0; i < 600 * rounds; i++) {
        int32_t k = 1 + i % 20, n = k + 1 + (int32_t)ils_random_below(&rng, k < 5 ? 32 : 20);
        test_graph(n, ils_random_unit(&rng), k, &rng, &run->context);
    }
    for (int i = 0; i < 12 * rounds; i++) {
        int32_t k = 1 + i % 2, n = 60 + (int32_t)ils_random_below(&rng, k == 1 ? 340 : 100);
        test_graph(n, 0.1 + 0.2 * ils_random_unit(&rng), k, &rng, &run->context);
    }
    /* Dense ones for the colouring at the nodes. */
    for (int i = 0; i < 60 * rounds; i++)
        test_graph(25 + i % 20, 0.4 + 0.35 * ils_random_unit(&rng), 1 + i % 2, &rng, &run->context);
    ils_run_free(run);
    return 0;
}
