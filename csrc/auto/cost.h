#ifndef AUTO_COST_H
#define AUTO_COST_H

#include "ilskit.h"

/* An iteration that made no move counts as one move, so that a cost can always divide. */
static inline double cost_of(const ils_outcome *outcome) {
    return outcome && outcome->cost > 0 ? outcome->cost : 1;
}

#endif
