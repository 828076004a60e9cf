#include "engine/turns.h"

#include <math.h>

/* A turn takes this share of the cost so far. */
#define SHARE 0.001
/* One of walks takes up to this share. */
#define WALKS_SHARE 0.03

/* The mean cost of the dearest action. */
static double dearest_cost(const ils_run *run) {
    double dearest = 0;
    for (const ils_tally *t = run->tallies; t < run->tallies + run->context.actions; t++)
        if (t->cost > dearest * (double)t->chosen)
            dearest = t->cost / (double)t->chosen;
    return dearest;
}

bool ils_turns_add(ils_turns *turns, double reward) {
    const ils_run *run = turns->run;
    double cost = run->outcome.cost;
    turns->total_cost += cost;
    turns->cost += cost;
    turns->iterations++;
    if (turns->keeps_last || turns->iterations == 1)
        turns->reward = reward;
    else
        turns->reward += (reward - turns->reward) / (double)turns->iterations;

    /* An arm that cannot move would never use up its turn. */
    if (!run->outcome.moves)
        return true;
    /* The walks of an annealing open up moves for each other, so they must alternate quickly. Their
     * turns are only as long as it takes to be even, to the nearest walk. */
    bool is_walk = !isnan(run->outcome.headway);
    if (is_walk && turns->cost + cost / 2 >= dearest_cost(run))
        return true;
    if (turns->cost >= (is_walk ? WALKS_SHARE : SHARE) * turns->total_cost)
        return true;
    /* A cheap arm must not use up a limit on the iterations. */
    bool counted = run->iteration_limit != UINT64_MAX || run->stagnation_limit != UINT64_MAX;
    return counted && (double)turns->iterations >= SHARE * (double)run->outcome.iteration;
}

double ils_turns_end(ils_turns *turns) {
    turns->iterations = 0;
    turns->cost = 0;
    return turns->reward;
}

/* The three methods below are those of `Turns` in turns.py. */

static void end_turn(ils_turns *turns) {
    if (turns->iterations)
        turns->selector->update(turns->selector, turns->arm, ils_turns_end(turns));
}

static void reset(ils_selector *table, int32_t arms) {
    ils_turns *turns = (ils_turns *)table;
    end_turn(turns);
    turns->selector->reset(turns->selector, arms);
}

static int32_t choose(ils_selector *table) {
    ils_turns *turns = (ils_turns *)table;
    if (!turns->iterations)
        turns->arm = turns->selector->select(turns->selector);
    return turns->arm;
}

static void update(ils_selector *table, int32_t arm, double reward) {
    ils_turns *turns = (ils_turns *)table;
    (void)arm;
    if (ils_turns_add(turns, reward))
        end_turn(turns);
}

void ils_turns_init(ils_turns *turns, const ils_run *run, ils_selector *selector, bool keeps_last) {
    *turns = (ils_turns){.table = {.reset = reset, .select = choose, .update = update},
                         .selector = selector,
                         .run = run,
                         .keeps_last = keeps_last};
}
