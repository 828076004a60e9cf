#ifndef AUTO_COST_H
#define AUTO_COST_H

#include <math.h>

#include "ilskit.h"

/* The cost to a power, which is below 1 where cost should matter less. An iteration that made no
 * move counts as one move, so that a cost can always divide. */
static inline double cost_of(const ils_outcome *outcome, double power) {
    double cost = outcome && outcome->cost > 0 ? outcome->cost : 1;
    return power == 1 ? cost : pow(cost, power);
}

#endif
