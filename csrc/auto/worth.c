#include "auto/worth.h"

/* The mean lead is that of about this many latest new bests. */
enum { LEAD_MEMORY = 50 };
/* The mean jump is that of as many, or of this share of the iterations if that is more. It must
 * outlast many turns, or each walk would be measured against itself. */
#define JUMP_MEMORY 0.03
/* The credit falls by a factor of e for every this many strides from the best. */
enum { REACH = 3 };

/* Annealing is far from its best for most of the run, and gains by how fast it mixes. The square
 * of a random walk's jump grows with its number of steps. */
static double worth_of_walk(appraiser *self, const ils_outcome *outcome) {
    double jump = fabs(outcome->objective - outcome->previous);
    if (outcome->seen || !(jump > 0) || isinf(jump))
        return 0;
    self->jumps += self->jumps < fmax(LEAD_MEMORY, JUMP_MEMORY * (double)outcome->iteration);
    self->mean_jump += (jump - self->mean_jump) / self->jumps;
    return (jump / self->mean_jump) * (jump / self->mean_jump);
}

double worth_of(appraiser *self, const ils_outcome *outcome) {
    double lead = self->sense * (outcome->peak - outcome->best);
    if (stride_add(&self->records, lead, outcome->best)) {
        self->leads += self->leads < LEAD_MEMORY;
        self->mean_lead += (lead - self->mean_lead) / self->leads;
        return 1 + self->new_best * (lead / self->mean_lead);
    }
    if (self->walks[outcome->action])
        return worth_of_walk(self, outcome);
    if (!outcome->accepted || outcome->seen)
        return 0;
    double earned = outcome->objective == outcome->previous ? self->sideways : 1;
    if (self->leads == 0)
        return earned;
    /* Where the new bests are very uneven, staying near the best says little about finding one. */
    double evenness = fmin(self->records.size / self->mean_lead, 1);
    return earned * evenness * exp(fmin(lead, 0) / self->records.size / REACH);
}
