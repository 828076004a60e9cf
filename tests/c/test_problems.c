/* Max-Cut and quadratic assignment against recomputation, after every kind of move. */
#include "check.h"
#include "maxcut/api.h"
#include "qap/api.h"

enum { MAX_N = 20 };

typedef struct instance {
    int32_t n;
    double a[MAX_N * MAX_N], b[MAX_N * MAX_N];
} instance;

static double cut_value(const instance *x, const void *snapshot) {
    const uint8_t *sides = snapshot;
    double value = 0;
    for (int32_t u = 0; u < x->n; u++)
        for (int32_t v = 0; v < u; v++)
            value += sides[u] != sides[v] ? x->a[u * x->n + v] : 0;
    return value;
}

static double qap_cost(const instance *x, const void *snapshot) {
    const int32_t *p = snapshot;
    double cost = 0;
    for (int32_t i = 0; i < x->n; i++)
        for (int32_t j = 0; j < x->n; j++)
            cost += x->a[i * x->n + j] * x->b[p[i] * x->n + p[j]];
    return cost;
}

static void exercise(ils_run *run, ils_state *state, const instance *x,
                     double (*recompute)(const instance *, const void *)) {
    CHECK(ils_run_attach(run, state));
    int32_t now[MAX_N];
    state->save(state, run->current_snapshot);
    for (uint32_t round = 0; round < 60; round++) {
        state->move(state, (int32_t)(round % 3), 1 + round % 7, 0.8);
        if (round % 4 == 0)
            state->descend(state);
        if (round % 5 == 0)
            state->restore(state, run->current_snapshot);
        if (round % 11 == 0)
            state->save(state, run->current_snapshot);
        state->save(state, now);
        CHECK(state->objective(state) == recompute(x, now));
    }
    DESTROY(state);
    ils_run_free(run);
}

int main(void) {
    ils_rng rng = {1};
    for (int32_t round = 0; round < 100; round++) {
        instance x = {.n = 1 + round % MAX_N};
        int32_t n = x.n, neighbours[MAX_N * MAX_N];
        for (int32_t i = 0; i < n * n; i++) {
            x.a[i] = ils_random_below(&rng, 2) * (ils_random_below(&rng, 9) - 3.0);
            x.b[i] = ils_random_below(&rng, 9);
        }
        ils_run *run = ils_run_new(1, -1, 1);
        exercise(run, qap_new(&run->context, n, x.a, x.b), &x, qap_cost);

        int64_t offsets[MAX_N + 1] = {0}, at = 0;
        double weights[MAX_N * MAX_N];
        for (int32_t u = 0; u < n; offsets[++u] = at)
            for (int32_t v = 0; v < n; v++)
                if (u != v && (weights[at] = x.a[u > v ? u * n + v : v * n + u]) != 0)
                    neighbours[at++] = v;
        run = ils_run_new(1, 1, 1);
        exercise(run, maxcut_new(&run->context, n, offsets, neighbours, weights), &x, cut_value);
    }
    return 0;
}
