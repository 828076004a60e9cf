/* Closing a list. Where a van or a bin has a fixed cost, no move gains anything until the very last
 * item leaves. So the items of a short list are all added to another, and the walk repairs that
 * with the cost only breaking ties, and without opening a list.
 *
 * In the other phases that fixed cost is no reward for a violation. Otherwise the weight would have
 * to match it, and would be far too high for everything else. */
#include "models/walks/cooling.h"

#include "models/pricing/rebuilding.h"

static void set_tie_break(walker *w) {
    double ratio = w->now.violation / fabs(plain_cost(w) - w->lists->count * w->links->empty_cost);
    w->penalties.tie_break = ROUNDING * (isnormal(ratio) ? ratio : 1);
}

void measure_wall(walker *w) {
    links *g = w->links;
    int32_t k = w->lists->places[0].list;
    g->empty_cost = graded(w, (value){list_cost(w, k, w->x, 0), 0}, 0).cost;
    g->wall = INFINITY;
    set_tie_break(w);
    for (int64_t item = 0; item < w->size && !w->over; item++) {
        if (is_allowed(w->lists->allowed, (int32_t)item, k))
            g->wall = fmin(g->wall, list_cost(w, k, &item, 1) - g->empty_cost);
        count_work(w, WHOLE_WORK);
    }
}

double closing_share(walker *w) {
    links *g = w->links;
    double above = plain_cost(w) - w->lists->count * g->empty_cost,
           walls = w->lists->open * g->wall;
    g->walled = !is_seeking(w) && !w->spec->lists.by_worst && is_constrained(w) && above > 0 &&
                walls > w->options.wall * above && walls < INFINITY;
    if (!g->walled || w->lists->open < 2)
        return 0;
    /* If nothing else counts, there is little point in a cooling. */
    return walls < (1 - ROUNDING) * above ? w->options.closing : fmin(2 * w->options.closing, 0.9);
}

/* The next list in use that the item may be in, or else `closed` itself. */
static int32_t host_for(const lists *l, int32_t closed, int32_t item) {
    int32_t k = (closed + 1) % l->count;
    while (k != closed && !(l->all[k].now.length && is_allowed(l->allowed, item, k)))
        k = (k + 1) % l->count;
    return k;
}

static bool can_close(const lists *l, int32_t k) {
    bool can = l->all[k].now.length && !l->all[k].fixed;
    for (int32_t at = 0; can && l->allowed.starts && at < l->all[k].now.length; at++)
        can = host_for(l, k, item_at(l, k, at)) != k;
    return can;
}

/* As a rebuilding does, it works on the lists themselves and flips them back. */
static bool draft_without(walker *w, int32_t closed) {
    lists *l = w->lists;
    sequence *own = &l->all[closed].now;
    lists_drop_drafts(l);
    bool has_room = edit_list(w, closed, own->length);
    for (int32_t at = 0; has_room && at < own->length; at++) {
        int32_t k = host_for(l, closed, (int32_t)own->items[at]);
        sequence *host = &l->all[k].now;
        if ((has_room = edit_list(w, k, host->length + 1))) {
            host->items[host->length] = own->items[at];
            sequence_end_at(l, host, host->length + 1);
        }
    }
    sequence_end_at(l, own, l->all[closed].drafted ? 0 : own->length);
    for (const int32_t *k = l->drafted; k < l->drafted + l->draft_count; k++)
        l->all[*k].now.value = list_value(w, *k, &l->all[*k].now);
    lists_flip(l);
    return (has_room || walker_fail(w, MODEL_NO_MEMORY, NULL)) && !w->status.fault;
}

void close_list(walker *w) {
    lists *l = w->lists;
    incumbent_settle(w);
    if (l->open < 2 || w->over)
        return;
    int32_t closed = -1, first = below(&w->context->rng, l->count);
    for (int32_t at = 0; at < l->count; at++) {
        int32_t k = (first + at) % l->count;
        if ((closed < 0 || l->all[k].now.length < l->all[closed].now.length) && can_close(l, k))
            closed = k;
    }
    if (closed < 0 || !draft_without(w, closed))
        return;
    make_drafts(w, NULL, REBUILD, (move){0});
    penalties_level(&w->penalties);
    w->now = sum_of_lists(w);
    w->incumbent.behind = true;
    set_tie_break(w);
}
