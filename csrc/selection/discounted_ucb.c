#include "selection/api.h"
#include "selection/values.h"

/* The learner keeps the range of the rewards and the untried arms; the means are kept here. */
typedef struct discounted_ucb {
    learner base;
    double c, discount;
    struct {
        double pulls, mean;
    } arm[];
} discounted_ucb;

static void reset(ils_selector *table, int32_t arms) {
    discounted_ucb *self = (discounted_ucb *)table;
    values_reset(&self->base.values, arms);
    for (int32_t arm = 0; arm < arms; arm++)
        self->arm[arm].pulls = self->arm[arm].mean = 0;
}

static int32_t choose(ils_selector *table) {
    discounted_ucb *self = (discounted_ucb *)table;
    action_values *values = &self->base.values;
    if (values->untried)
        return values_pick_untried(values, self->base.rng);
    double total = 0;
    for (int32_t arm = 0; arm < values->arms; arm++)
        total += self->arm[arm].pulls;
    double spread = values_spread(values), log_total = log(total);
    for (int32_t arm = 0; arm < values->arms; arm++)
        values->scratch[arm] = (self->arm[arm].mean - values->lowest) / spread +
                               self->c * sqrt(log_total / self->arm[arm].pulls);
    return pick_largest(values->scratch, values->arms, self->base.rng);
}

static void update(ils_selector *table, int32_t chosen, double reward) {
    discounted_ucb *self = (discounted_ucb *)table;
    values_add(&self->base.values, chosen, reward);
    /* The floor keeps a long-forgotten arm's bonus finite. */
    for (int32_t arm = 0; arm < self->base.values.arms; arm++)
        self->arm[arm].pulls = fmax(self->discount * self->arm[arm].pulls, 1e-200);
    self->arm[chosen].mean += (reward - self->arm[chosen].mean) / ++self->arm[chosen].pulls;
}

ils_selector *discounted_ucb_new(ils_context *context, double c, double discount) {
    discounted_ucb *self =
        learner_with_arms(sizeof *self, sizeof *self->arm, context, reset, choose, update);
    if (!self)
        return NULL;
    self->c = c;
    self->discount = discount;
    return &self->base.table;
}
