/* Whole runs in the C loop, for the sanitizers to watch. */
#include "bls_rle/api.h"
#include "check.h"
#include "kplex/api.h"
#include "selection/api.h"

enum { ACTIONS = 40, N = 90, SELECTORS = 4 };

static ils_selector *selector_new(ils_context *context, int which) {
    switch (which) {
    case 0:
        return softmax_new(context, 3, 1e-9, true, false);
    case 1:
        return ucb_new(context, 0, 1);
    case 2:
        return epsilon_greedy_new(context, 100, 0.1);
    default:
        return uniform_new(context);
    }
}

static void search(const uint64_t *rows, int which, int32_t size, int32_t keep) {
    bls_triple triples[ACTIONS];
    for (uint32_t i = 0; i < ACTIONS; i++)
        triples[i] = (bls_triple){i + 1, 0.7, 0.5};
    ils_run *run = ils_run_new(1, 1, ACTIONS);
    ils_context *context = &run->context;
    ils_state *state = kplex_dense_new(context, 0, rows, N, 0, 3);
    ils_perturbation *perturbation = bls_new(context, triples, 0, 1);
    ils_selector *selector = selector_new(context, which);
    ils_reward *reward = distance_quality_new(context, 2, 1, false);
    ils_pool *pool =
        size ? learning_list_new(context, size, keep, 2, 7, 5, 1e-9) : all_actions_new(context);
    CHECK(ils_run_attach(run, state));
    run->iteration_limit = 1500;
    selector->reset(selector, pool->size);
    state->descend(state);
    ils_run_begin(run, state->objective(state), state->fingerprint(state));
    while (!run->stop) {
        run->improved = false;
        ils_run_slice(run, perturbation, selector, reward, pool, NULL);
    }
    CHECK(run->stop == ILS_STOP_ITERATIONS && *(int32_t *)run->best_snapshot == context->best);
    DESTROY(state);
    DESTROY(perturbation);
    DESTROY(selector);
    DESTROY(reward);
    DESTROY(pool);
    ils_run_free(run);
}

int main(void) {
    ils_rng rng = {1};
    uint64_t *rows = random_rows(N, 0.6, &rng);
    const int32_t pools[][2] = {{0, 0}, {1, 1}, {1, 2}, {6, 7}, {6, 30}, {99, 99}};
    for (int which = 0; which < SELECTORS; which++)
        for (size_t i = 0; i < sizeof pools / sizeof *pools; i++)
            search(rows, which, pools[i][0], pools[i][1]);
    free(rows);
    return 0;
}
