/* Turns: an arm that the selector has chosen goes on until it has used a small amount of cost, the
 * same for every arm. So the selector shares out the budget, and need not know what arms cost. */
#ifndef ILS_TURNS_H
#define ILS_TURNS_H

#include "engine/run.h"

typedef struct ils_turns {
    ils_selector table; /* stands in for `selector` in the C loop */
    ils_selector *selector;
    const ils_run *run;
    bool keeps_last; /* a turn's reward is its last, and not the mean */
    double total_cost;

    /* Of the turn that is under way, if it has any iterations. */
    int32_t arm;
    uint64_t iterations;
    double cost, reward;
} ils_turns;

/* `selector` is NULL if Python calls it. */
void ils_turns_init(ils_turns *turns, const ils_run *run, ils_selector *selector, bool keeps_last);
/* Adds the run's latest iteration to the turn, and returns whether the turn is used up. */
bool ils_turns_add(ils_turns *turns, double reward);
/* Ends the turn, and returns its reward. */
double ils_turns_end(ils_turns *turns);

#endif
