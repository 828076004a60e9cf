/* The stretch at a temperature of 0 with which a search begins, and when to end it.
 *
 * It gives the cooling a level to start from. */
#ifndef MODELS_FIRST_DESCENT_H
#define MODELS_FIRST_DESCENT_H

#include "models/walker.h"

typedef struct first_descent {
    uint64_t started, improved; /* the moves at its start and at its latest gain */
    uint64_t calm_from;         /* the move at which it was last cautious */
    double small_loss;          /* follows the smallest losses that it refuses */

    uint64_t next_look; /* the length at which its gain is next looked at */
    double first_best, best_at_look;
} first_descent;

first_descent first_descent_at(const ils_context *context);
/* Call it before each walk. */
void first_descent_review(first_descent *d, walker *w);
/* Whether it has found nothing for a while. */
bool first_descent_stalled(const first_descent *d, const ils_context *context, int32_t size);
/* Whether its last third has gained no more than this share of the cost, or of its whole gain. */
bool first_descent_slowed(first_descent *d, const ils_context *context, double share);

INLINED void first_descent_refuse(first_descent *d, double loss) {
    double grown = 1.05 * d->small_loss;
    d->small_loss = grown != 0 && grown < loss ? grown : loss;
}

#endif
