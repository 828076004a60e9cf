#include "auto/api.h"
#include "auto/cost.h"
#include "auto/stride.h"

/* The mean lead is that of about this many latest new bests. */
enum { LEAD_MEMORY = 50 };
/* The credit falls by a factor of e for every this many strides from the best. */
enum { REACH = 3 };

typedef struct rate {
    ils_reward table;
    const bool *walks;
    double mean_jump, jumps;
    double sense, power, new_best, sideways;
    stride records;
    double mean_lead, leads;
} rate;

/* Annealing is far from its best for most of the run, and gains by how fast it mixes. The square
 * of a random walk's jump grows with its number of steps. */
static double walk_credit(rate *self, const ils_outcome *outcome) {
    double jump = fabs(outcome->objective - outcome->previous);
    if (!(jump > 0) || isinf(jump))
        return 0;
    self->jumps += self->jumps < LEAD_MEMORY;
    self->mean_jump += (jump - self->mean_jump) / self->jumps;
    return (jump / self->mean_jump) * (jump / self->mean_jump);
}

static double credit(rate *self, const ils_outcome *outcome) {
    double lead = self->sense * (outcome->peak - outcome->best);
    if (stride_add(&self->records, lead, outcome->best)) {
        self->leads += self->leads < LEAD_MEMORY;
        self->mean_lead += (lead - self->mean_lead) / self->leads;
        return 1 + self->new_best * (lead / self->mean_lead);
    }
    if (self->walks[outcome->action])
        return walk_credit(self, outcome);
    if (!outcome->accepted || outcome->seen)
        return 0;
    double earned = outcome->objective == outcome->previous ? self->sideways : 1;
    if (self->leads == 0)
        return earned;
    /* Where the new bests are very uneven, staying near the best says little about finding one. */
    double evenness = fmin(self->records.size / self->mean_lead, 1);
    return earned * evenness * exp(fmin(lead, 0) / self->records.size / REACH);
}

static double score(ils_reward *table, const ils_outcome *outcome) {
    rate *self = (rate *)table;
    return credit(self, outcome) / cost_of(outcome, self->power);
}

ils_reward *rate_new(ils_context *context, const bool *walks, double power, double new_best,
                     double sideways) {
    rate *self = ils_new(sizeof *self);
    if (!self)
        return NULL;
    self->table.score = score;
    self->sense = context->sense;
    self->walks = walks;
    self->power = power;
    self->new_best = new_best;
    self->sideways = sideways;
    return &self->table;
}
