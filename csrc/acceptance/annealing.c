#include <math.h>

#include "acceptance/api.h"

typedef struct annealing {
    ils_acceptance table;
    ils_context *context;
    double start, end, total_loss, losses;
    uint32_t period;
} annealing;

static bool accept(ils_acceptance *table, const ils_outcome *outcome) {
    annealing *self = (annealing *)table;
    double loss = self->context->sense * (outcome->previous - outcome->objective);
    if (loss <= 0)
        return true;
    self->total_loss += loss;
    double mean_loss = self->total_loss / ++self->losses;
    double progress = self->context->spent;
    if (self->period)
        progress = (double)((outcome->iteration - 1) % self->period) / self->period;
    double temperature = mean_loss * self->start * pow(self->end / self->start, progress);
    return ils_random_unit(&self->context->rng) < exp(-loss / temperature);
}

ils_acceptance *annealing_new(ils_context *context, double start, double end, uint32_t period) {
    annealing *self = ils_new(sizeof *self);
    if (!self)
        return NULL;
    self->table.accept = accept;
    self->context = context;
    self->start = start;
    self->end = end;
    self->period = period;
    return &self->table;
}
