/* What the engine sees of a walker, which may be infeasible: the last feasible place of its path.
 * Until there is one, it is the place with the least violation. */
#ifndef MODELS_INCUMBENT_H
#define MODELS_INCUMBENT_H

#include "models/basics.h"

typedef struct incumbent {
    int64_t *x;
    value value;
    uint64_t hash;
    bool behind;         /* the walker has moved since */
    uint64_t nearer_at;  /* the move at which its violation last fell */
    uint64_t reports_at; /* the move up to which reports have used up their allowance */

    /* With parts: the best incumbent since `kept_cost` was last set to infinity. */
    int64_t *kept;
    double kept_cost;
} incumbent;

/* Makes the walker's solution the incumbent, whatever it is. */
void incumbent_copy(walker *w);
/* Keeps the walker's solution, if it is worth keeping, before it steps to a worse one. */
void incumbent_offer(walker *w, value next);
/* Likewise at the end of a move. */
void incumbent_settle(walker *w);

#endif
