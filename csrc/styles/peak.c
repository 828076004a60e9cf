#include <math.h>

#include "styles/api.h"

typedef struct peak_reward {
    ils_reward table;
    double rate; /* sense / scale */
} peak_reward;

static double score(ils_reward *table, const ils_outcome *outcome) {
    double lead = ((peak_reward *)table)->rate * (outcome->peak - outcome->best);
    return lead < 0 ? exp(lead) : 1;
}

ils_reward *peak_reward_new(ils_context *context, double scale) {
    peak_reward *self = ils_new(sizeof *self);
    if (!self)
        return NULL;
    self->table.score = score;
    self->rate = context->sense / scale;
    return &self->table;
}
