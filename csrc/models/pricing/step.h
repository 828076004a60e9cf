/* Prices a move and makes it, for every kind of model. `kind` is that of the neighbourhood, and is
 * passed beside it so that it can be a constant. */
#ifndef MODELS_STEP_H
#define MODELS_STEP_H

#include "models/pricing/by_lists.h"
#include "models/pricing/by_parts.h"

INLINED bool goes_by_parts(const walker *w, shape kind) {
    return changes_runs(kind) || (!reorders(kind) && w->parts);
}

/* The move is not made. If it loses more than `limit`, the trial may say no more than that. */
INLINED trial price(walker *w, const neighbourhood *nb, shape kind, move m, double limit) {
    if (changes_lists(kind))
        return kind == REBUILD ? price_rebuilding(w, m, limit) : price_trade(w, kind, m, limit);
    if (goes_by_parts(w, kind))
        return price_by_parts(w, nb, m, limit);
    return price_whole(w, nb, kind, m, limit);
}

/* Makes a move that `price` has valued. */
INLINED void step(walker *w, const neighbourhood *nb, shape kind, move m, value next) {
    if (w->status.fault)
        return;
    const model_call *delta = delta_for(w, nb);
    if (w->ahead && (next.cost > w->now.cost || next.violation > w->now.violation))
        walker_leave(w, next);
    if (feasible(w->now) && !feasible(next))
        w->strayed = w->context->moves;
    if (changes_lists(kind))
        adopt_drafts(w);
    else if (goes_by_parts(w, kind))
        make_by_parts(w);
    else
        w->hash ^= make(nb->space, kind, m);
    if (delta) {
        w->delta = delta;
        w->largest = fmax(w->largest, fabs(w->now.cost) + w->now.violation);
    }
    w->unaudited |= delta || is_in_pieces(w);
    w->now = next;
    w->ahead = true;
    w->over |= w->seeking && feasible(next);
}

#endif
