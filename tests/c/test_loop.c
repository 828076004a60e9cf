/* Whole runs in the C loop, for the sanitizers to watch. */
#include "acceptance/api.h"
#include "auto/api.h"
#include "bls_rle/api.h"
#include "check.h"
#include "engine/turns.h"
#include "kplex/api.h"
#include "selection/api.h"
#include "styles/api.h"

enum { ACTIONS = 40, N = 90, SELECTORS = 11 };

static const bool walks[ACTIONS] = {false, true, false, true};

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
    case 5:
        return alns_roulette_new(context, 1, 1);
    case 6:
        return adaptive_pursuit_new(context, 1, 1, 0);
    case 7:
        return linucb_new(context, 1e12);
    case 8:
        return q_learning_new(context, 1, 0.999, 0);
    case 9:
        return fair_share_new(context, walks, 0.1, 100, 8, 0.1, 1);
    default:
        return uniform_new(context);
    }
}

static ils_reward *reward_new(ils_context *context, int which) {
    switch (which % 5) {
    case 0:
        return distance_quality_new(context, 2, 1, false);
    case 1:
        return rate_new(context, walks, 1, 8, 0.1);
    case 2:
        return peak_reward_new(context, 1);
    case 3:
        return credit_new(context, walks, 1, 8, 0.1);
    default:
        return improvement_new(context, 3, 2, 1);
    }
}

static ils_acceptance *acceptance_new(ils_context *context, int which) {
    switch (which % 6) {
    case 0:
        return better_new(context, true);
    case 1:
        return late_new(context, 3);
    case 2:
        return threshold_new(context, 1, 0, which % 4 == 0);
    case 3:
        return thermostat_new(context, walks, 1e9, 1, 1, 0.01);
    default:
        return annealing_new(context, 1, 0.1, which % 2 ? 9 : 0);
    }
}

/* A `size` of 0 stands for the pool of all actions, and -1 for the ladder. */
static void search(const uint64_t *rows, int which, int32_t size, int32_t keep) {
    bls_triple triples[ACTIONS];
    style_step steps[ACTIONS];
    int32_t starts[ACTIONS + 1] = {0}, below[ACTIONS];
    for (int32_t i = 0; i < ACTIONS; i++) {
        triples[i] = (bls_triple){(uint32_t)i + 1, 0.7, 0.5};
        steps[i] = (style_step){i % 7, (uint32_t)i + 1, i % 2};
        starts[i + 1] = i + 1;
        below[i] = i < 7 ? -1 : i - 7;
    }
    ils_run *run = ils_run_new(1, 1, ACTIONS);
    ils_context *context = &run->context;
    int64_t no_lists[N + 1] = {0};
    kplex_input input = {.n = N, .k = 3, .offsets = no_lists, .rows = rows, .effort = KPLEX_NEVER};
    kplex_prepared *prepared = kplex_prepare(context, &input);
    ils_state *state = kplex_new(context, 0, prepared);
    ils_perturbation *perturbation =
        which % 2 ? bls_new(context, triples, 0, 1) : styles_new(context, steps, starts);
    ils_selector *selector = selector_new(context, which);
    ils_reward *reward = reward_new(context, which + keep);
    ils_acceptance *acceptance = acceptance_new(context, which + keep);
    ils_pool *pool = size > 0 ? learning_list_new(context, size, keep, 2, 7, 5, 1e-9)
                     : size   ? ladder_new(context, 1, below, 1, which % 2)
                              : all_actions_new(context);
    CHECK(ils_run_attach(run, state));
    run->iteration_limit = 1500;
    run->log = calloc(ILS_LOG_SIZE, sizeof *run->log);
    ils_turns turns;
    ils_turns_init(&turns, run, selector, which % 2);
    ils_selector *looped = (which + size) % 3 ? &turns.table : selector;
    looped->reset(looped, pool->size);
    state->descend(state);
    ils_run_begin(run, state->objective(state), state->fingerprint(state));
    while (!run->stop) {
        run->improved = false;
        run->logged = 0;
        ils_run_resume(run, 1e9);
        ils_run_slice(run, perturbation, looped, reward, pool, keep == 30 ? NULL : acceptance);
    }
    CHECK(run->stop == ILS_STOP_ITERATIONS && *(int32_t *)run->best_snapshot == context->best);
    DESTROY(state);
    kplex_prepared_free(prepared);
    DESTROY(perturbation);
    DESTROY(selector);
    DESTROY(reward);
    DESTROY(pool);
    DESTROY(acceptance);
    free(run->log);
    ils_run_free(run);
}

int main(void) {
    ils_rng rng = {1};
    uint64_t *rows = random_rows(N, 0.6, &rng);
    const int32_t pools[][2] = {{-1, 0}, {0, 0}, {1, 1}, {1, 2}, {6, 7}, {6, 30}, {99, 99}};
    for (int which = 0; which < SELECTORS; which++)
        for (size_t i = 0; i < sizeof pools / sizeof *pools; i++)
            search(rows, which, pools[i][0], pools[i][1]);
    free(rows);
    return 0;
}
