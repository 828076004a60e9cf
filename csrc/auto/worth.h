/* What an iteration was worth, before its cost is counted. rate.py gives the rule. */
#ifndef AUTO_WORTH_H
#define AUTO_WORTH_H

#include "auto/stride.h"

typedef struct appraiser {
    const bool *walks;
    double sense, new_best, sideways;
    double mean_jump, jumps;
    stride records;
    double mean_lead, leads;
} appraiser;

static inline appraiser appraiser_for(const ils_context *context, const bool *walks,
                                      double new_best, double sideways) {
    return (appraiser){
        .walks = walks, .sense = context->sense, .new_best = new_best, .sideways = sideways};
}

/* Call it once for each iteration, since it learns the scale of the objective from them. */
double worth_of(appraiser *self, const ils_outcome *outcome);

#endif
