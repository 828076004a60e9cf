#include "selection/api.h"
#include "selection/values.h"

typedef struct alns_roulette {
    learner base;
    double reaction;
    uint32_t segment, age;
    bool scaled; /* the weights are in the unit of the rewards */
    struct {
        double weight, score, uses;
    } arm[];
} alns_roulette;

static void reset(ils_selector *table, int32_t arms) {
    alns_roulette *self = (alns_roulette *)table;
    values_reset(&self->base.values, arms);
    self->age = 0;
    self->scaled = false;
    for (int32_t arm = 0; arm < arms; arm++)
        self->arm[arm].weight = self->arm[arm].score = self->arm[arm].uses = 0;
}

static int32_t choose(ils_selector *table) {
    alns_roulette *self = (alns_roulette *)table;
    action_values *values = &self->base.values;
    double floor = fmin(values->lowest, 0), total = 0;
    if (self->scaled)
        for (int32_t arm = 0; arm < values->arms; arm++) {
            values->scratch[arm] = fmax(self->arm[arm].weight - floor, 0);
            total += values->scratch[arm];
        }
    if (total > 0)
        return pick_weighted(values->scratch, values->arms, self->base.rng);
    return (int32_t)ils_random_below(self->base.rng, (uint32_t)values->arms);
}

static void end_segment(alns_roulette *self) {
    const action_values *values = &self->base.values;
    double mean = 0;
    for (int32_t arm = 0; arm < values->arms; arm++)
        mean += self->arm[arm].score / self->segment;
    /* Weights of zero would shut arms out for good, so the wheel waits for a reward. */
    bool starts = !self->scaled && mean > fmin(values->lowest, 0);
    self->scaled |= starts;
    for (int32_t arm = 0; arm < values->arms; arm++) {
        double *weight = &self->arm[arm].weight;
        if (starts)
            *weight = mean;
        if (self->arm[arm].uses != 0)
            *weight += self->reaction * (self->arm[arm].score / self->arm[arm].uses - *weight);
        self->arm[arm].score = self->arm[arm].uses = 0;
    }
    self->age = 0;
}

static void update(ils_selector *table, int32_t arm, double reward) {
    alns_roulette *self = (alns_roulette *)table;
    values_add(&self->base.values, arm, reward);
    self->arm[arm].score += reward;
    self->arm[arm].uses++;
    if (++self->age == self->segment)
        end_segment(self);
}

ils_selector *alns_roulette_new(ils_context *context, double reaction, uint32_t segment) {
    alns_roulette *self =
        learner_with_arms(sizeof *self, sizeof *self->arm, context, reset, choose, update);
    if (!self)
        return NULL;
    self->reaction = reaction;
    self->segment = segment;
    return &self->base.table;
}
