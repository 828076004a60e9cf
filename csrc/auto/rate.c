#include "auto/api.h"
#include "auto/cost.h"
#include "auto/worth.h"

typedef struct rate {
    ils_reward table;
    appraiser appraiser;
    double power;
} rate;

static double score(ils_reward *table, const ils_outcome *outcome) {
    rate *self = (rate *)table;
    return worth_of(&self->appraiser, outcome) / cost_of(outcome, self->power);
}

ils_reward *rate_new(ils_context *context, const bool *walks, double power, double new_best,
                     double sideways) {
    rate *self = ils_new(sizeof *self);
    if (!self)
        return NULL;
    self->table.score = score;
    self->appraiser = appraiser_for(context, walks, new_best, sideways);
    self->power = power;
    return &self->table;
}
