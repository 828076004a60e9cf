#include "acceptance/api.h"

typedef struct better {
    ils_acceptance table;
    double sense;
    bool ties;
} better;

static bool accept(ils_acceptance *table, const ils_outcome *outcome) {
    better *self = (better *)table;
    double gain = self->sense * (outcome->objective - outcome->previous);
    return gain > 0 || (self->ties && gain == 0);
}

ils_acceptance *better_new(ils_context *context, bool ties) {
    better *self = ils_new(sizeof *self);
    if (!self)
        return NULL;
    self->table.accept = accept;
    self->sense = context->sense;
    self->ties = ties;
    return &self->table;
}
