#include "auto/api.h"
#include "auto/cost.h"
#include "auto/stride.h"

/* A new best counts as at most this many typical ones, and at least the inverse. */
#define MAX_SIZE 5.0

typedef struct rate {
    ils_reward table;
    double sense, new_best, level, reach, magnitude;
    stride records;
} rate;

static double credit(rate *self, const ils_outcome *outcome) {
    double lead = self->sense * (outcome->peak - outcome->best);
    if (stride_add(&self->records, lead, outcome->best))
        return self->new_best * pow(fmin(fmax(lead / self->records.size, 1 / MAX_SIZE), MAX_SIZE), self->magnitude);
    if (!outcome->accepted || outcome->seen)
        return 0;
    double nearness = self->records.size > 0 ? exp(lead / (self->reach * self->records.size)) : 1;
    return fmin(nearness, 1) * (outcome->objective == outcome->previous ? self->level : 1);
}

static double score(ils_reward *table, const ils_outcome *outcome) {
    return credit((rate *)table, outcome) / cost_of(outcome);
}

ils_reward *rate_new(ils_context *context, double new_best, double level, double reach, double magnitude) {
    rate *self = ils_new(sizeof *self);
    if (!self)
        return NULL;
    self->table.score = score;
    self->sense = context->sense;
    self->new_best = new_best;
    self->level = level;
    self->reach = reach;
    self->magnitude = magnitude;
    return &self->table;
}
