/* Closing a list. Where a van or a bin has a fixed cost, no move gains anything until the very last
 * item leaves. So the items of a short list are all added to another, and the walk repairs that
 * with the cost only breaking ties, and without opening a list.
 *
 * In the other phases that fixed cost is no reward for a violation. Otherwise the weight would have
 * to match it, and would be far too high for everything else. */
#include "models/walks/cooling.h"

#include "models/pricing/by_lists.h"

static void set_tie_break(walker *w) {
    double ratio = w->now.violation / fabs(w->now.cost - w->lists->count * w->links->empty_cost);
    w->penalties.tie_break = ROUNDING * (isnormal(ratio) ? ratio : 1);
}

void measure_wall(walker *w) {
    links *g = w->links;
    int32_t k = w->lists->places[0].list;
    g->empty_cost = graded(w, (value){list_cost(w, k, w->x, 0), 0}, 0).cost;
    g->wall = INFINITY;
    set_tie_break(w);
    for (int64_t item = 0; item < w->size && !w->over; item++) {
        g->wall = fmin(g->wall, list_cost(w, k, &item, 1) - g->empty_cost);
        count_work(w, WHOLE_WORK);
    }
}

double closing_share(walker *w) {
    links *g = w->links;
    double above = w->now.cost - w->lists->count * g->empty_cost, walls = w->lists->open * g->wall;
    g->walled = !is_seeking(w) && !w->spec->lists.by_worst && is_constrained(w) && above > 0 &&
                walls > w->options.wall * above && walls < INFINITY;
    if (!g->walled || w->lists->open < 2)
        return 0;
    /* If nothing else counts, there is little point in a cooling. */
    return walls < (1 - ROUNDING) * above ? w->options.closing : fmin(2 * w->options.closing, 0.9);
}

void close_list(walker *w) {
    lists *l = w->lists;
    incumbent_settle(w);
    if (l->open < 2 || w->over)
        return;
    int32_t closed = -1, first = below(&w->context->rng, l->count);
    for (int32_t at = 0; at < l->count; at++) {
        int32_t k = (first + at) % l->count, length = l->all[k].now.length;
        closed = length && (closed < 0 || length < l->all[closed].now.length) ? k : closed;
    }
    int32_t host = (closed + 1) % l->count;
    while (!l->all[host].now.length)
        host = (host + 1) % l->count;
    span all = {closed, 0, l->all[closed].now.length, false};
    span end = {host, l->all[host].now.length, l->all[host].now.length, false};
    lists_drop_drafts(l);
    if (!lists_draft_trade(l, &(trade){end, all}) && !walker_fail(w, MODEL_NO_MEMORY, NULL))
        return;
    l->all[host].draft.value = list_value(w, host, &l->all[host].draft);
    l->all[closed].draft.value = list_value(w, closed, &l->all[closed].draft);
    make_drafts(w, NULL, REBUILD, (move){0});
    penalties_level(&w->penalties);
    w->now = sum_of_lists(w);
    w->incumbent.behind = true;
    set_tie_break(w);
}
