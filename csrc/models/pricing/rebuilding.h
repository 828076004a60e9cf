/* Ruin and recreate, after Christiaens and Vanden Berghe (2020), Slack induction by string
 * removals. ruins.c takes items out, gaps.c lists the places to which each could go, and
 * rebuilding.c puts it in the best. A group is handled as one, and its first item stands for it.
 *
 * All this works on the lists themselves, with their old contents in the drafts, and flips them
 * back at the end. Each place that is priced for an item counts as a move. */
#ifndef MODELS_REBUILDING_H
#define MODELS_REBUILDING_H

#include "models/pricing/by_lists.h"

typedef struct rebuilding {
    walker *walker;
    ils_rng rng;
    double loss; /* so far */
    bool restrained;
    removal *removed;
    int32_t removed_count, ruined_count;
    gap *gaps;
    int32_t gap_count;
    int32_t to_open; /* an empty list for the next item, or -1 */
} rebuilding;

/* These return false if there is nothing to put back, or after a fault. */
bool ruin_at(rebuilding *r, int32_t seed);
bool ruin_as_chosen(rebuilding *r, workshop *shop);
/* Keeps the list's old contents, and makes room for so many items. */
bool edit_list(walker *w, int32_t k, int32_t length);

/* Lists those that may lose less than `limit`. A `desperate` group may go where it clashes. */
void list_gaps(rebuilding *r, int32_t item, double limit, bool desperate);
/* Of the gaps from `from` to `to`, the one in which the item's links cost the least. */
int32_t cheapest_gap(walker *w, int32_t item, int32_t k, int32_t from, int32_t to);

/* What a list's cost counts for in the choice of a place. It may only break ties. */
INLINED double strain(walker *w, int32_t k, double cost) {
    if (has_own_total(w) && !ignores_cost(w))
        return w->blend.total * fmin(total_with(w, false, k, cost), VAST) +
               w->blend.sum * fmin(cost, VAST);
    double excess = w->spec->lists.by_worst ? fmax(cost - w->now.cost, 0) : 0;
    return (ignores_cost(w) ? w->penalties.tie_break : 1) * (pressure(w, cost) + excess);
}

INLINED double loss_in(walker *w, int32_t k, value after) {
    value before = w->lists->all[k].now.value;
    return strain(w, k, after.cost) - strain(w, k, before.cost) +
           list_weight(w, k) * (after.violation - before.violation);
}

#endif
