#include "styles/api.h"

typedef struct improvement {
    ils_reward table;
    double sense, new_best, better, unseen;
} improvement;

static double score(ils_reward *table, const ils_outcome *outcome) {
    const improvement *self = (improvement *)table;
    if (self->sense * (outcome->peak - outcome->best) > 0)
        return self->new_best;
    if (self->sense * (outcome->objective - outcome->previous) > 0)
        return self->better;
    return outcome->seen ? 0 : self->unseen;
}

ils_reward *improvement_new(ils_context *context, double new_best, double better, double unseen) {
    improvement *self = ils_new(sizeof *self);
    if (!self)
        return NULL;
    self->table.score = score;
    self->sense = context->sense;
    self->new_best = new_best;
    self->better = better;
    self->unseen = unseen;
    return &self->table;
}
