/* Whole runs in the C loop, for the sanitizers to watch. */
#include "acceptance/api.h"
#include "bls_rle/api.h"
#include "check.h"
#include "kplex/api.h"
#include "selection/api.h"
#include "styles/api.h"

enum { ACTIONS = 40, N = 90, SELECTORS = 6 };

static ils_selector *selector_new(ils_context *context, int which) {
    switch (which) {
    case 0:
        return softmax_new(context, 3, 1e-9, true, false);
    case 1:
        return ucb_new(context, 0, 1);
    case 2:
        return epsilon_greedy_new(context, 100, 0.1);
    case 3:
        return thompson_new(context, 0, 0.5);
    case 4:
        return discounted_ucb_new(context, 1, 0.01);
    default:
        return uniform_new(context);
    }
}

static void search(const uint64_t *rows, int which, int32_t size, int32_t keep) {
    bls_triple triples[ACTIONS];
    style_step steps[ACTIONS];
    int32_t starts[ACTIONS + 1] = {0};
    for (int32_t i = 0; i < ACTIONS; i++) {
        triples[i] = (bls_triple){(uint32_t)i + 1, 0.7, 0.5};
        steps[i] = (style_step){i % 7, (uint32_t)i + 1, i % 2};
        starts[i + 1] = i + 1;
    }
    ils_run *run = ils_run_new(1, 1, ACTIONS);
    ils_context *context = &run->context;
    ils_state *state = kplex_dense_new(context, 0, rows, N, 0, 3);
    ils_perturbation *perturbation =
        which % 2 ? bls_new(context, triples, 0, 1) : styles_new(context, steps, starts);
    ils_selector *selector = selector_new(context, which);
    ils_reward *reward = which % 3 == 0   ? distance_quality_new(context, 2, 1, false)
                         : which % 3 == 1 ? peak_reward_new(context, 1)
                                          : improvement_new(context, 3, 2, 1);
    ils_acceptance *acceptance = size == 0   ? better_new(context, true)
                                 : size == 1 ? late_new(context, 3)
                                             : annealing_new(context, 1, 0.1, 9);
    ils_pool *pool =
        size ? learning_list_new(context, size, keep, 2, 7, 5, 1e-9) : all_actions_new(context);
    CHECK(ils_run_attach(run, state));
    run->iteration_limit = 1500;
    selector->reset(selector, pool->size);
    state->descend(state);
    ils_run_begin(run, state->objective(state), state->fingerprint(state));
    while (!run->stop) {
        run->improved = false;
        ils_run_slice(run, perturbation, selector, reward, pool, keep == 30 ? NULL : acceptance);
    }
    CHECK(run->stop == ILS_STOP_ITERATIONS && *(int32_t *)run->best_snapshot == context->best);
    DESTROY(state);
    DESTROY(perturbation);
    DESTROY(selector);
    DESTROY(reward);
    DESTROY(pool);
    DESTROY(acceptance);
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
