#include "selection/api.h"
#include "selection/values.h"

typedef struct adaptive_pursuit {
    learner base;
    double alpha, beta, exploration;
    struct {
        double value, probability;
    } arm[];
} adaptive_pursuit;

static void reset(ils_selector *table, int32_t arms) {
    adaptive_pursuit *self = (adaptive_pursuit *)table;
    values_reset(&self->base.values, arms);
    for (int32_t arm = 0; arm < arms; arm++)
        self->arm[arm].probability = 1.0 / arms;
}

static int32_t choose(ils_selector *table) {
    adaptive_pursuit *self = (adaptive_pursuit *)table;
    action_values *values = &self->base.values;
    if (values->untried)
        return values_pick_untried(values, self->base.rng);
    for (int32_t arm = 0; arm < values->arms; arm++)
        values->scratch[arm] = self->arm[arm].probability;
    return pick_weighted(values->scratch, values->arms, self->base.rng);
}

static void update(ils_selector *table, int32_t chosen, double reward) {
    adaptive_pursuit *self = (adaptive_pursuit *)table;
    action_values *values = &self->base.values;
    double *value = &self->arm[chosen].value;
    *value = values->arm[chosen].pulls ? *value + self->alpha * (reward - *value) : reward;
    values_add(values, chosen, reward);
    if (values->untried)
        return;
    for (int32_t arm = 0; arm < values->arms; arm++)
        values->scratch[arm] = self->arm[arm].value;
    int32_t best = pick_largest(values->scratch, values->arms, self->base.rng);
    double least = self->exploration / values->arms;
    for (int32_t arm = 0; arm < values->arms; arm++) {
        double goal = arm == best ? least + 1 - self->exploration : least;
        self->arm[arm].probability += self->beta * (goal - self->arm[arm].probability);
    }
}

ils_selector *adaptive_pursuit_new(ils_context *context, double alpha, double beta,
                                   double exploration) {
    adaptive_pursuit *self =
        learner_with_arms(sizeof *self, sizeof *self->arm, context, reset, choose, update);
    if (!self)
        return NULL;
    self->alpha = alpha;
    self->beta = beta;
    self->exploration = exploration;
    return &self->base.table;
}
