/* Prices a move by the lists that it touches. */
#ifndef MODELS_BY_LISTS_H
#define MODELS_BY_LISTS_H

#include "models/pricing/links.h"

/* The pressure on a list falls by a factor of e whenever its cost falls by the worst list's cost
 * over PRESSURE_SHARPNESS. */
enum { PRESSURE_SHARPNESS = 8 };

/* Both leave the move in the drafts, unless they refuse it. */
trial price_trade(walker *w, const neighbourhood *nb, shape kind, move m, double limit);
/* Takes out stretches of items near the item i, and puts each back in its best place. The number k
 * seeds its choices. */
trial price_rebuilding(walker *w, const neighbourhood *nb, shape kind, move m, double limit);
/* The trial of the drafts, whose values are set. */
trial judge_drafts(const walker *w, bool restrained);
void make_drafts(walker *w, const neighbourhood *nb, shape kind, move m);
/* Evaluates the lists that differ from those in x, or all of them. */
void place_lists(walker *w, const int64_t *x, bool all);
value sum_of_lists(const walker *w);

INLINED value list_value(walker *w, int32_t k, const sequence *s) {
    return graded(w, value_of_items(w, k, s->items, s->length), s->length);
}

INLINED double list_weight(const walker *w, int32_t k) {
    return violation_factor(w) * weight_of(&w->penalties, k);
}

/* What a list's cost adds to a loss. Where the worst list alone counts, most moves would change
 * nothing and the walk would be blind. So every list is pressed down, and the more so the nearer it
 * is to the worst. */
INLINED double pressure(const walker *w, double cost) {
    if (!w->spec->lists.by_worst)
        return cost;
    double width = w->worst != 0 ? fabs(w->worst) / PRESSURE_SHARPNESS : 1;
    double above = (cost - w->worst) / width;
    return width * (above > 0 ? 1 + above + above * above / 2 : exp(above));
}

#endif
