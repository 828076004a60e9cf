#include <math.h>

#include "bls_rle/api.h"

typedef struct distance_quality {
    ils_reward table;
    double sense, distance_weight, quality_weight;
    bool as_printed;
} distance_quality;

static double score(ils_reward *table, const ils_outcome *outcome) {
    const distance_quality *self = (distance_quality *)table;
    double shortfall = self->sense * (outcome->best - outcome->objective);
    /* A best of 0 gives no scale, so any shortfall from it counts in full. */
    double gap = 0;
    if (shortfall > 0)
        gap = outcome->best != 0 ? shortfall / fabs(outcome->best) : 1;
    gap = gap < 1 ? gap : 1;
    double quality = self->as_printed ? 1 + gap : 1 - gap;
    double reward = self->distance_weight * (outcome->arms - outcome->arm) +
                    self->quality_weight * quality * quality * 10;
    return outcome->seen ? 0 : reward;
}

ils_reward *distance_quality_new(ils_context *context, double distance_weight,
                                 double quality_weight, bool as_printed) {
    distance_quality *self = ils_new(sizeof *self);
    if (!self)
        return NULL;
    self->table.score = score;
    self->sense = context->sense;
    self->distance_weight = distance_weight;
    self->quality_weight = quality_weight;
    self->as_printed = as_printed;
    return &self->table;
}
