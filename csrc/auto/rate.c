#include "auto/api.h"
#include "auto/cost.h"
#include "auto/stride.h"

/* The mean lead is that of about this many latest new bests. */
enum { LEAD_MEMORY = 50 };
/* The credit falls by a factor of e for every this many strides from the best. */
enum { REACH = 3 };

typedef struct rate {
    ils_reward table;
    double sense, power, new_best, sideways;
    stride records;
    double mean_lead, leads;
} rate;

static double credit(rate *self, const ils_outcome *outcome) {
    double lead = self->sense * (outcome->peak - outcome->best);
    if (stride_add(&self->records, lead, outcome->best)) {
        self->leads += self->leads < LEAD_MEMORY;
        self->mean_lead += (lead - self->mean_lead) / self->leads;
        return 1 + self->new_best * (lead / self->mean_lead);
    }
    if (!outcome->accepted || outcome->seen)
        return 0;
    double earned = outcome->objective == outcome->previous ? self->sideways : 1;
    if (!self->leads)
        return earned;
    /* Where the new bests are very uneven, staying near the best says little about finding one. */
    double evenness = fmin(self->records.size / self->mean_lead, 1);
    return earned * evenness * exp(fmin(lead, 0) / self->records.size / REACH);
}

static double score(ils_reward *table, const ils_outcome *outcome) {
    rate *self = (rate *)table;
    return credit(self, outcome) / cost_of(outcome, self->power);
}

ils_reward *rate_new(ils_context *context, double power, double new_best, double sideways) {
    rate *self = ils_new(sizeof *self);
    if (!self)
        return NULL;
    self->table.score = score;
    self->sense = context->sense;
    self->power = power;
    self->new_best = new_best;
    self->sideways = sideways;
    return &self->table;
}
