#include "selection/api.h"
#include "selection/values.h"

typedef struct thompson {
    learner base;
    double noise;
} thompson;

/* By the Box-Muller transform. */
static double normal(ils_rng *rng) {
    double radius = sqrt(-2 * log(1 - ils_random_unit(rng)));
    return radius * cos(2 * M_PI * ils_random_unit(rng));
}

static int32_t choose(ils_selector *table) {
    thompson *self = (thompson *)table;
    action_values *values = &self->base.values;
    if (values->untried)
        return values_pick_untried(values, self->base.rng);
    for (int32_t arm = 0; arm < values->arms; arm++) {
        const arm_record *record = &values->arm[arm];
        double known =
            fmin((double)record->pulls, values->window ? (double)values->window : INFINITY);
        values->scratch[arm] = (record->value - values->lowest) / values_spread(values) +
                               self->noise * normal(self->base.rng) / sqrt(known);
    }
    return pick_largest(values->scratch, values->arms, self->base.rng);
}

ils_selector *thompson_new(ils_context *context, int32_t window, double noise) {
    thompson *self = learner_new(sizeof *self, context, window);
    if (!self)
        return NULL;
    self->base.table.select = choose;
    self->noise = noise;
    return &self->base.table;
}
