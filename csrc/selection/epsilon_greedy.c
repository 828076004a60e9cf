#include "selection/api.h"
#include "selection/values.h"

typedef struct epsilon_greedy {
    learner base;
    double epsilon;
} epsilon_greedy;

static int32_t choose(ils_selector *table) {
    epsilon_greedy *self = (epsilon_greedy *)table;
    action_values *values = &self->base.values;
    ils_rng *rng = self->base.rng;
    if (values->untried)
        return values_pick_untried(values, rng);
    if (ils_random_unit(rng) < self->epsilon)
        return (int32_t)ils_random_below(rng, (uint32_t)values->arms);
    for (int32_t arm = 0; arm < values->arms; arm++)
        values->scratch[arm] = values->arm[arm].value;
    return pick_largest(values->scratch, values->arms, rng);
}

ils_selector *epsilon_greedy_new(ils_context *context, int32_t window, double epsilon) {
    epsilon_greedy *self = learner_new(sizeof *self, context, window);
    if (!self)
        return NULL;
    self->base.table.select = choose;
    self->epsilon = epsilon;
    return &self->base.table;
}
