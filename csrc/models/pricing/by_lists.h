/* Prices a move by the lists that it touches, and leaves it in their drafts. */
#ifndef MODELS_BY_LISTS_H
#define MODELS_BY_LISTS_H

#include "models/pricing/links.h"

/* The pressure on a list falls by a factor of e whenever its cost falls by what the worst list
 * costs more than an empty one, over PRESSURE_SHARPNESS. */
enum { PRESSURE_SHARPNESS = 8 };

/* The trial of the drafts, whose values are set. */
trial judge_drafts(walker *w, bool restrained);
/* The user's total of the lists, or of their drafts, with this cost for list k unless k is -1. */
double total_with(walker *w, bool drafts, int32_t k, double cost);
/* Drafts and evaluates those of the given lists that differ from the walker's, or all of them.
 * Returns false after a fault. */
bool draft_lists(walker *w, const int64_t *lengths, const int64_t *items, bool all);

INLINED bool has_own_total(const walker *w) {
    return w->spec->lists.total.function;
}

/* The lists' costs added up, whatever the user's total makes of them. */
INLINED double plain_cost(const walker *w) {
    double sum = has_own_total(w) ? 0 : w->now.cost;
    for (int32_t k = 0; has_own_total(w) && k < w->lists->count; k++)
        sum += w->lists->all[k].now.value.cost;
    return sum;
}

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
    double height = fabs(w->worst - w->links->empty_cost);
    double width = height != 0 ? height / PRESSURE_SHARPNESS : 1;
    double above = (cost - w->worst) / width;
    return width * (above > 0 ? 1 + above + above * above / 2 : exp(above));
}

#endif
