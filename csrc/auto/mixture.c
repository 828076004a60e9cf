#include "auto/mixture.h"

#include <math.h>

/* What an action has had lately is remembered for so many walks. Its rate is remembered for as many
 * and this share of all so far. */
#define RECENT_WALKS 30.0
#define MEMORY 0.1
/* Against the action that has had the most, one with this share of the top rate is due as much. A
 * slower one is due less, in proportion, but at least enough to show a change. */
#define GOOD_RATE 0.6
#define LEAST_DUE 0.05
/* All scores sink by this share over the run. A greedy selector's old estimates then look hopeful,
 * so it keeps coming back to every action. Otherwise it would stay with one for hundreds of walks.
 */
#define SINKING 0.5

static double rate_of(const ingredient *one) {
    return one->headway > 0 ? one->headway / one->cost : 0;
}

double mixture_score(mixture *self, const ils_outcome *outcome, double cost) {
    self->cost += cost;
    double mean_cost = self->cost / ++self->walks;
    /* A walk that finds no move is not free, though a budget of moves says so. */
    cost = outcome->moves ? cost : fmax(cost, mean_cost);
    ingredient *own = &self->all[outcome->action];
    own->usual += (cost - own->usual) / fmin(++own->walks, RECENT_WALKS);
    /* A turn lasts as long as a walk of the dearest action, and must not wipe out the memory. */
    double span = RECENT_WALKS * mean_cost;
    for (const ingredient *one = self->all; one < self->all + self->context->actions; one++)
        span = fmax(span, RECENT_WALKS / 2 * one->usual);
    double kept = 1 / (1 + cost / (span + MEMORY * self->cost));
    double kept_recent = 1 / (1 + cost / span);
    double had = own->recent * kept_recent, top_rate = 0, most = 0;
    own->headway += outcome->headway;
    own->cost += cost;
    own->recent += cost;
    for (ingredient *one = self->all; one < self->all + self->context->actions; one++) {
        one->headway *= kept;
        one->cost *= kept;
        one->recent *= kept_recent;
        top_rate = fmax(top_rate, rate_of(one));
        most = fmax(most, one->recent);
    }
    double merit = top_rate > 0 ? rate_of(own) / top_rate / GOOD_RATE : 1;
    double due = (LEAST_DUE + merit) * most;
    return (had > due ? due / had : 1) * (1 - SINKING * self->context->spent);
}
