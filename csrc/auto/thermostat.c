#include "auto/api.h"
#include "auto/stride.h"

/* Until there has been a new best, this share of the typical loss stands in for the stride. */
#define FIRST_STRIDE 0.1
/* The first descent is over after this many times the usual wait for a new best, or after this
 * share of the budget without one. */
#define DESCENT_WAITS 10
#define DESCENT_SHARE 0.05
#define MAX_HEAT 1e12

typedef struct thermostat {
    ils_acceptance table;
    ils_context *context;
    const bool *walks;
    double temperature, warm_up, mobility, patience;
    stride records, losses;
    bool descending;
    double wait;     /* the mean iterations between the latest new bests */
    double improved; /* `spent` at the last one */
    double heat;
    double at_best; /* `spent` when the search was last as good as its best */
} thermostat;

/* Heat does only harm while refusing every loss still finds new bests. It would also end them while
 * the stride is still large, and so keep the temperature too high for most of the run. */
static bool still_descending(thermostat *self) {
    const ils_context *context = self->context;
    if ((double)context->stagnation > fmax(DESCENT_WAITS * self->wait, self->warm_up) ||
        context->spent - self->improved > DESCENT_SHARE)
        self->descending = false;
    return self->descending;
}

static bool accept_loss(thermostat *self, double loss) {
    ils_context *context = self->context;
    if (still_descending(self))
        return false;
    double left = 1 - context->spent;
    double warmth = fmin((double)(context->stagnation + 1) / self->warm_up, 1);
    double unit = self->records.size > 0 ? self->records.size : FIRST_STRIDE * self->losses.size;
    double temperature = self->temperature * unit * self->heat * left * left * warmth;
    bool accepted = temperature > 0 && ils_random_unit(&context->rng) < exp(-loss / temperature);
    /* The heat settles where the share `mobility` of the losses is accepted. */
    double heat = self->heat * exp(self->mobility * left - accepted);
    self->heat = fmin(fmax(heat, 1), MAX_HEAT);
    return accepted;
}

static bool accept(ils_acceptance *table, const ils_outcome *outcome) {
    thermostat *self = (thermostat *)table;
    ils_context *context = self->context;
    double loss = context->sense * (outcome->previous - outcome->objective);
    if (stride_add(&self->records, context->sense * (outcome->peak - outcome->best),
                   outcome->best)) {
        self->heat = 1;
        self->wait += ((double)context->stagnation + 1 - self->wait) / self->records.steps;
        self->improved = context->spent;
    }
    bool accepted = self->walks[outcome->action] ||
                    !stride_add(&self->losses, loss, outcome->previous) || accept_loss(self, loss);
    if (outcome->peak == context->best || outcome->previous == context->best)
        self->at_best = context->spent;
    if (context->spent - self->at_best > self->patience) {
        context->return_to_best(context);
        self->at_best = context->spent;
    }
    return accepted;
}

ils_acceptance *thermostat_new(ils_context *context, const bool *walks, double temperature,
                               double warm_up, double mobility, double patience) {
    thermostat *self = ils_new(sizeof *self);
    if (!self)
        return NULL;
    self->table.accept = accept;
    self->context = context;
    self->walks = walks;
    self->temperature = temperature;
    self->warm_up = warm_up;
    self->mobility = mobility;
    self->patience = patience;
    self->descending = true;
    self->heat = 1;
    return &self->table;
}
