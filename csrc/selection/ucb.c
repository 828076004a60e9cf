#include "selection/api.h"
#include "selection/values.h"

typedef struct ucb {
    learner base;
    double c;
} ucb;

static int32_t choose(ils_selector *table) {
    ucb *self = (ucb *)table;
    action_values *values = &self->base.values;
    if (values->untried)
        return values_pick_untried(values, self->base.rng);
    double spread = values_spread(values), log_pulls = log((double)values->pulls);
    for (int32_t arm = 0; arm < values->arms; arm++) {
        const arm_record *record = &values->arm[arm];
        values->scratch[arm] = (record->value - values->lowest) / spread +
                               self->c * sqrt(log_pulls / (double)record->pulls);
    }
    return pick_largest(values->scratch, values->arms, self->base.rng);
}

ils_selector *ucb_new(ils_context *context, int32_t window, double c) {
    ucb *self = learner_new(sizeof *self, context, window);
    if (!self)
        return NULL;
    self->base.table.select = choose;
    self->c = c;
    return &self->base.table;
}
