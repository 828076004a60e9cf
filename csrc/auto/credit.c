/* Every sum gives later iterations more weight, which is how earlier ones are forgotten. */
#include <string.h>

#include "auto/api.h"
#include "auto/cost.h"
#include "auto/mixture.h"
#include "auto/worth.h"

/* Each action is credited with some worth in advance, so that none is given up for bad luck: this
 * share of one typical success, or that share of the mean action's total if it is more. */
#define HOPE_OF_SUCCESS 0.15
#define HOPE_OF_TOTAL 0.05
/* This many tries without a new best make an action count as four times dearer. */
#define PATIENCE 150.0
/* A walk's worth says only roughly how well it mixes, so this share of the top rate is as good. */
#define GOOD_WALK 0.7
/* An action that has had this share of the cost has half the claim of one that has had none. */
#define CROWDED 0.25

typedef struct account {
    double tries, cost, worth;
    double dry; /* tries since the last new best */
    double rate;
} account;

typedef struct credit {
    ils_reward table;
    const ils_context *context;
    appraiser appraiser;
    bool only_walks;
    mixture mixture;
    double power;
    double first_cost, unweighted_cost;
    double weight;                 /* of the latest iteration */
    double worth, successes, cost; /* of all actions */
    int32_t tried;                 /* actions, whose numbers are in `order` */
    int32_t *order;
    account accounts[];
} credit;

static void book(credit *self, const ils_outcome *outcome) {
    account *a = &self->accounts[outcome->action];
    double cost = cost_of(outcome, self->power), worth = worth_of(&self->appraiser, outcome);
    if (self->unweighted_cost == 0)
        self->first_cost = cost;
    self->unweighted_cost += cost;
    double weight = self->weight = self->unweighted_cost / self->first_cost;
    if (a->tries == 0)
        self->order[self->tried++] = outcome->action;
    a->tries += weight;
    a->cost += weight * cost;
    a->worth += weight * worth;
    a->dry += !self->appraiser.walks[outcome->action];
    self->cost += weight * cost;
    self->worth += weight * worth;
    self->successes += weight * (worth > 0);
    if (outcome->best != self->context->best)
        for (int32_t at = 0; at < self->tried; at++)
            self->accounts[self->order[at]].dry = 0;
}

/* Sets each action's worth per cost, and returns the highest. An action that is tried again and
 * again without a new best loses the advantage of being cheaper than the dearest, or drifting on a
 * plateau would starve everything else. */
static double set_rates(credit *self) {
    double dearest = 0, top = 0;
    for (int32_t at = 0; at < self->tried; at++) {
        const account *a = &self->accounts[self->order[at]];
        dearest = fmax(dearest, a->cost / a->tries);
    }
    double success = self->successes > 0 ? self->worth / self->successes : 1;
    double hope =
        fmax(HOPE_OF_SUCCESS * self->weight * success, HOPE_OF_TOTAL * self->worth / self->tried);
    /* The hope costs what worth has cost on average, so an unknown action counts as average. */
    double cost_of_hope = hope * self->cost / (self->worth > 0 ? self->worth : self->weight);
    for (int32_t at = 0; at < self->tried; at++) {
        account *a = &self->accounts[self->order[at]];
        double doubt = 1 + a->dry / PATIENCE;
        double cost = fmin(a->cost * doubt * doubt, a->tries * dearest);
        a->rate = (a->worth + hope) / (cost + cost_of_hope);
        top = fmax(top, a->rate);
    }
    return top;
}

/* Actions work best in company. Dividing by the share of the cost that an action has had makes even
 * a greedy selector mix the good ones. */
static double claim_of(const credit *self, int32_t action, double top_rate) {
    const account *a = &self->accounts[action];
    double good_rate = self->appraiser.walks[action] ? GOOD_WALK * top_rate : top_rate;
    double merit = fmin(a->rate / good_rate, 1);
    return merit * merit / (a->cost / self->cost + CROWDED);
}

static double score(ils_reward *table, const ils_outcome *outcome) {
    credit *self = (credit *)table;
    if (self->only_walks && !isnan(outcome->headway))
        return mixture_score(&self->mixture, outcome, cost_of(outcome, self->power));
    book(self, outcome);
    double top_rate = set_rates(self), top_claim = 0;
    for (int32_t at = 0; at < self->tried; at++)
        top_claim = fmax(top_claim, claim_of(self, self->order[at], top_rate));
    return claim_of(self, outcome->action, top_rate) / top_claim;
}

ils_reward *credit_new(ils_context *context, const bool *walks, double power, double new_best,
                       double sideways) {
    size_t actions = (size_t)context->actions;
    credit *self =
        ils_new(sizeof *self + actions * (sizeof(account) + sizeof(ingredient) + sizeof(int32_t)));
    if (!self)
        return NULL;
    self->table.score = score;
    self->context = context;
    self->appraiser = appraiser_for(context, walks, new_best, sideways);
    self->power = power;
    self->only_walks = !memchr(walks, false, actions);
    self->mixture = (mixture){.context = context, .all = (ingredient *)(self->accounts + actions)};
    self->order = (int32_t *)(self->mixture.all + actions);
    return &self->table;
}
