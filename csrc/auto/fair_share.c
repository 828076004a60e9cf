/* Every sum gives later iterations more weight, which is how earlier ones are forgotten. */
#include "auto/api.h"
#include "auto/cost.h"
#include "selection/values.h"

typedef struct account {
    double pulls, cost, credit;
    double dry; /* pulls since the last new best */
    int32_t action;
} account;

typedef struct fair_share {
    ils_selector table;
    ils_context *context;
    const bool *walks;
    double power, sharpness, forgetting, exploration, patience;
    double first_cost, total_cost;
    double weight;            /* of the latest iteration */
    double credit, successes; /* of all arms */
    int32_t arms;
    double *chances;
    account accounts[];
} fair_share;

static void reset(ils_selector *table, int32_t arms) {
    fair_share *self = (fair_share *)table;
    /* If arms are only added, the others keep their accounts. */
    for (int32_t arm = arms > self->arms ? self->arms : 0; arm < arms; arm++)
        self->accounts[arm] = (account){0};
    self->arms = arms;
}

/* Successes per unit of cost. One more try that succeeds is imagined, so no arm is given up. An arm
 * that is tried again and again without a new best loses the advantage of being cheaper than the
 * dearest, or drifting on a plateau would starve everything else. */
static double success_rate(const fair_share *self, const account *a, double dearest) {
    double successes = self->credit > 0 ? a->credit / self->credit * self->successes : 0;
    double doubt = 1 + a->dry / self->patience;
    double cost = fmin(a->cost / a->pulls * doubt * doubt, dearest);
    return (successes + self->weight) / (a->pulls + self->weight) / cost;
}

static int32_t choose(ils_selector *table) {
    fair_share *self = (fair_share *)table;
    ils_rng *rng = &self->context->rng;
    double top = 0, dearest = 0;
    for (int32_t arm = 0; arm < self->arms; arm++) {
        const account *a = &self->accounts[arm];
        self->chances[arm] = a->pulls > 0 ? a->cost / a->pulls : INFINITY;
        dearest = fmax(dearest, self->chances[arm]);
    }
    if (isinf(dearest)) /* Some arm is untried. */
        return pick_largest(self->chances, self->arms, rng);
    for (int32_t arm = 0; arm < self->arms; arm++) {
        self->chances[arm] = success_rate(self, &self->accounts[arm], dearest);
        top = fmax(top, self->chances[arm]);
    }
    bool exploring = ils_random_unit(rng) < self->exploration;
    for (int32_t arm = 0; arm < self->arms; arm++) {
        double cheapness = self->accounts[arm].pulls / self->accounts[arm].cost;
        double merit = pow(self->chances[arm] / top, self->sharpness);
        self->chances[arm] = exploring ? cheapness : merit * sqrt(cheapness);
    }
    return pick_weighted(self->chances, self->arms, rng);
}

static void update(ils_selector *table, int32_t arm, double reward) {
    fair_share *self = (fair_share *)table;
    const ils_outcome *last = self->context->last;
    account *a = &self->accounts[arm];
    if (last && a->action != last->action)
        *a = (account){.action = last->action};
    double cost = cost_of(last, self->power);
    if (self->total_cost == 0)
        self->first_cost = cost;
    self->total_cost += cost;
    self->weight = pow(self->total_cost / self->first_cost, self->forgetting);
    cost *= self->weight;
    a->dry += !(last && self->walks[last->action]);
    if (last && last->best != self->context->best)
        for (int32_t other = 0; other < self->arms; other++)
            self->accounts[other].dry = 0;
    a->pulls += self->weight;
    a->cost += cost;
    if (reward > 0) {
        a->credit += reward * cost;
        self->credit += reward * cost;
        self->successes += self->weight;
    }
}

ils_selector *fair_share_new(ils_context *context, const bool *walks, double power,
                             double sharpness, double forgetting, double exploration,
                             double patience) {
    size_t actions = (size_t)context->actions;
    fair_share *self = ils_new(sizeof *self + actions * (sizeof(account) + sizeof(double)));
    if (!self)
        return NULL;
    self->table.reset = reset;
    self->table.select = choose;
    self->table.update = update;
    self->context = context;
    self->walks = walks;
    self->power = power;
    self->sharpness = sharpness;
    self->forgetting = forgetting;
    self->exploration = exploration;
    self->patience = patience;
    self->weight = 1;
    self->chances = (double *)(self->accounts + actions);
    return &self->table;
}
