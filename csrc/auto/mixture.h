/* The credit of walks that report their headway. Each is due a share of the cost by
 * its headway for the cost, and scores in full unless it has lately had more than that. */
#ifndef AUTO_MIXTURE_H
#define AUTO_MIXTURE_H

#include "ilskit.h"

/* Fading sums for one action. */
typedef struct ingredient {
    double headway, cost;
    double recent;       /* the cost again, fading much faster */
    double usual, walks; /* the cost of one walk, and how many it has made */
} ingredient;

typedef struct mixture {
    const ils_context *context;
    ingredient *all; /* of each action */
    double walks, cost;
} mixture;

/* Books a walk of this cost, and returns its score from 0 to 1. */
double mixture_score(mixture *self, const ils_outcome *outcome, double cost);

#endif
