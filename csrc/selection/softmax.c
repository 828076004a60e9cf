#include "selection/api.h"
#include "selection/values.h"

typedef struct softmax {
    learner base;
    double temperature;
    bool normalize, try_each;
    /* values.scratch holds exp((value - origin) / scale) unless `stale`. An update then costs one
     * exponential instead of one per arm. */
    double origin, scale;
    bool stale;
} softmax;

/* Weights are computed afresh when an exponent strays this far, long before they overflow. */
#define MAX_EXPONENT 30.0

static double current_scale(const softmax *self) {
    return self->temperature * (self->normalize ? values_spread(&self->base.values) : 1);
}

static void reset(ils_selector *table, int32_t arms) {
    softmax *self = (softmax *)table;
    values_reset(&self->base.values, arms);
    self->stale = true;
}

static int32_t choose(ils_selector *table) {
    softmax *self = (softmax *)table;
    action_values *values = &self->base.values;
    if (values->arms == 1)
        return 0;
    if (self->try_each && values->untried)
        return values_pick_untried(values, self->base.rng);
    if (self->stale) {
        self->stale = false;
        self->scale = current_scale(self);
        self->origin = -INFINITY;
        for (int32_t arm = 0; arm < values->arms; arm++)
            self->origin = fmax(self->origin, values->arm[arm].value);
        for (int32_t arm = 0; arm < values->arms; arm++)
            values->scratch[arm] = exp((values->arm[arm].value - self->origin) / self->scale);
    }
    return pick_weighted(values->scratch, values->arms, self->base.rng);
}

static void update(ils_selector *table, int32_t arm, double reward) {
    softmax *self = (softmax *)table;
    action_values *values = &self->base.values;
    values_add(values, arm, reward);
    if (self->stale)
        return;
    double exponent = (values->arm[arm].value - self->origin) / self->scale;
    self->stale = self->scale != current_scale(self) || fabs(exponent) > MAX_EXPONENT;
    values->scratch[arm] = exp(exponent);
}

ils_selector *softmax_new(ils_context *context, int32_t window, double temperature, bool normalize,
                          bool try_each) {
    softmax *self = learner_new(sizeof *self, context, window);
    if (!self)
        return NULL;
    self->base.table.reset = reset;
    self->base.table.select = choose;
    self->base.table.update = update;
    self->temperature = temperature;
    self->normalize = normalize;
    self->try_each = try_each;
    self->stale = true;
    return &self->base.table;
}
