/* Threshold accepting, and record-to-record travel. */
#include "acceptance/api.h"

typedef struct threshold {
    ils_acceptance table;
    const ils_context *context;
    double start, end, total_loss, losses;
    bool from_record;
} threshold;

static bool accept(ils_acceptance *table, const ils_outcome *outcome) {
    threshold *self = (threshold *)table;
    const ils_context *context = self->context;
    double loss = context->sense * (outcome->previous - outcome->objective);
    if (loss <= 0)
        return true;
    self->total_loss += loss;
    double mean_loss = self->total_loss / ++self->losses;
    if (self->from_record)
        loss = context->sense * (context->best - outcome->objective);
    return loss <= mean_loss * (self->start + (self->end - self->start) * context->spent);
}

ils_acceptance *threshold_new(ils_context *context, double start, double end, bool from_record) {
    threshold *self = ils_new(sizeof *self);
    if (!self)
        return NULL;
    self->table.accept = accept;
    self->context = context;
    self->start = start;
    self->end = end;
    self->from_record = from_record;
    return &self->table;
}
