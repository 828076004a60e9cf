/* Prices a move by the whole objective and violation, or by the user's deltas. */
#ifndef MODELS_WHOLE_H
#define MODELS_WHOLE_H

#include "models/pricing/calls.h"

/* How much worse `next` is than the walker's solution. From one infinitely bad solution to another
 * it is 0, so that the walker drifts until it finds a finite one. */
INLINED double whole_loss(const walker *w, value next) {
    double violation = next.violation - w->now.violation;
    double lost =
        is_seeking(w) ? violation : next.cost - w->now.cost + w->penalties.common * violation;
    return isnan(lost) ? (is_seeking(w) ? 0 : INFINITY) : lost;
}

/* Whether a move that leads to this cost could be taken, if it led to no violation. */
INLINED bool may_be_taken(const walker *w, value next, double limit) {
    return whole_loss(w, next) <= limit || beats_best(w, next);
}

/* Adds the move's change to `next`, and returns whether that covers the violation. */
INLINED bool add_delta(walker *w, const model_call *delta, move m, value *next) {
    double out[2];
    bool both = call(w, delta, false, w->x, m, out) == 2;
    count_evaluation(w, 1);
    next->cost += out[0];
    if (both) {
        double violation = next->violation + out[1];
        next->violation = violation > ROUNDING * next->violation ? violation : 0;
    }
    return both;
}

/* If the move is sure to lose more than `limit` and to be no new best, the violation is not asked
 * for, and is given as 0. */
INLINED trial price_whole(walker *w, const neighbourhood *nb, shape kind, move m, double limit) {
    int64_t *x = nb->space->x;
    const model_call *delta = delta_for(w, nb);
    value next = w->now;
    bool complete = !w->spec->violation.function;
    if (changes_two(kind) && delta && !nb->delta) {
        move first = {m.i, (int32_t)x[m.j], (int32_t)x[m.i]};
        bool both = add_delta(w, delta, first, &next);
        if (next.cost + next.violation < INFINITY) {
            apply(x, REASSIGN, first);
            complete |= add_delta(w, delta, (move){m.j, first.k, first.j}, &next) && both;
            undo(x, REASSIGN, first);
        } else {
            delta = NULL;
        }
    } else if (delta) {
        int32_t fixed = reorders(kind) ? nb->space->fixed : 0;
        complete |= add_delta(w, delta, (move){m.i + fixed, m.j + fixed, m.k}, &next);
    }
    if (!delta) {
        apply(x, kind, m);
        next = (value){whole_cost(w, w->x), 0};
        complete = !w->spec->violation.function;
    }
    if (!complete) {
        next.violation = 0;
        if (may_be_taken(w, next, limit)) {
            if (delta)
                apply(x, kind, m);
            next.violation = violation_of(w, 0, w->x, 0);
            if (delta)
                undo(x, kind, m);
            w->meter.until_poll -= WHOLE_WORK;
        }
    }
    if (!delta) {
        undo(x, kind, m);
        count_evaluation(w, WHOLE_WORK);
    }
    return (trial){next, whole_loss(w, next), next.violation > w->now.violation};
}

INLINED void make_whole(walker *w, const neighbourhood *nb, shape kind, move m) {
    w->hash ^= make(nb->space, kind, m);
}

#endif
