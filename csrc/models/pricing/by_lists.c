#include "models/pricing/by_lists.h"

#include <float.h>

#include "models/solutions/trades.h"

/* The cost of the worst list, if the drafts were adopted. */
static double worst_with_drafts(const walker *w) {
    const lists *l = w->lists;
    double worst = -INFINITY;
    bool held = false; /* by a drafted list */
    for (int32_t at = 0; at < l->draft_count; at++) {
        const list *one = &l->all[l->drafted[at]];
        worst = fmax(worst, one->draft.value.cost);
        held |= one->now.value.cost >= w->now.cost;
    }
    if (!held || worst >= w->now.cost)
        return fmax(worst, w->now.cost);
    for (const list *one = l->all; one < l->all + l->count; one++)
        worst = one->drafted ? worst : fmax(worst, one->now.value.cost);
    return worst;
}

double total_with(walker *w, bool drafts, int32_t k, double cost) {
    const lists *l = w->lists;
    for (int32_t at = 0; at < l->count; at++) {
        const list *one = &l->all[at];
        double own = at == k ? cost : (drafts && one->drafted ? one->draft : one->now).value.cost;
        if (!isfinite(own))
            return INFINITY;
        l->objectives[at] = -w->context->sense * own + 0.0;
    }
    const void *objectives = l->objectives;
    return call_on(w, &w->spec->lists.total, false, objectives, 0, l->count);
}

/* The user's total of the drafts. While the cost is ignored, it need only be finite. */
static trial judge_by_total(walker *w, trial t, double plain_rise) {
    t.next.cost = total_with(w, true, -1, 0);
    double rise = w->blend.total * (t.next.cost - w->now.cost) + w->blend.sum * plain_rise;
    if (is_seeking(w))
        t.loss += (t.next.cost == INFINITY) - (w->now.cost == INFINITY);
    else if (!isfinite(rise))
        t.loss = INFINITY;
    else if (fabs(rise) > TINY * fabs(w->now.cost))
        t.loss += cost_factor(w) * rise;
    return t;
}

trial judge_drafts(walker *w, bool restrained) {
    const lists *l = w->lists;
    int32_t violated_count = w->penalties.violated_count, opened = 0;
    double cost = 0, magnitude = 0, penalty = 0, violation = w->now.violation;
    for (int32_t at = 0; at < l->draft_count; at++) {
        int32_t k = l->drafted[at];
        value before = l->all[k].now.value, after = l->all[k].draft.value;
        cost += pressure(w, after.cost) - pressure(w, before.cost);
        magnitude += fabs(before.cost);
        penalty += list_weight(w, k) * (after.violation - before.violation);
        violation += after.violation - before.violation;
        violated_count += (after.violation > 0) - (before.violation > 0);
        opened += !l->all[k].now.length - !l->all[k].draft.length;
    }
    /* With few lists violated, one fewer may well do. With many, the walk would collapse. */
    bool is_rash = violated_count > (w->links->walled ? 0 : w->options.holding) && !is_seeking(w);
    if (w->phase == CLOSING ? opened > 0 : opened < 0 && is_rash)
        return refused(INFINITY, restrained);
    value next = {w->now.cost + cost, total_violation(violation, violated_count)};
    if (has_own_total(w))
        return judge_by_total(w, (trial){next, penalty, restrained}, cost);
    if (w->spec->lists.by_worst) {
        next.cost = worst_with_drafts(w);
        cost += next.cost - w->now.cost;
    }
    return (trial){next, (fabs(cost) > TINY * magnitude ? cost_factor(w) * cost : 0) + penalty,
                   restrained};
}

static void note_homes(walker *w, int32_t k) {
    const sequence *s = &w->lists->all[k].now;
    for (const int64_t *item = s->items; item < s->items + s->length; item++) {
        int32_t *homes = homes_of(w->links, (int32_t)*item), pushed = k;
        for (int32_t at = 0; at < HOMES && (!at || pushed != k); at++) {
            int32_t held = homes[at];
            homes[at] = pushed;
            pushed = held;
        }
    }
}

void make_drafts(walker *w, const neighbourhood *nb, shape kind, move m) {
    (void)nb, (void)kind, (void)m;
    lists *l = w->lists;
    w->hash ^= lists_hash_change(l);
    lists_flip(l);
    for (int32_t at = 0; at < l->draft_count; at++) {
        int32_t k = l->drafted[at];
        penalties_mark(&w->penalties, k, l->all[k].now.value.violation > 0);
        w->links->facts[k].slack = NAN;
        if (goes_by_homes(w))
            note_homes(w, k);
        l->open += !l->all[k].draft.length - !l->all[k].now.length;
    }
    lists_drop_drafts(l);
}

bool draft_lists(walker *w, const int64_t *lengths, const int64_t *items, bool all) {
    lists *l = w->lists;
    lists_drop_drafts(l);
    for (int32_t k = 0; k < l->count && !w->status.fault; items += lengths[k++]) {
        const sequence *now = &l->all[k].now;
        int32_t length = (int32_t)lengths[k];
        size_t bytes = (size_t)length * sizeof *items;
        if (!all && length == now->length && !memcmp(items, now->items, bytes))
            continue;
        sequence *draft = lists_draft(l, k, length);
        if (!draft)
            return walker_fail(w, MODEL_NO_MEMORY, NULL);
        memcpy(draft->items, items, bytes);
        sequence_end_at(l, draft, length);
        draft->value = list_value(w, k, draft);
    }
    return !w->status.fault;
}

void place_lists(walker *w, const int64_t *x, bool all) {
    if (draft_lists(w, x, x + w->lists->count, all))
        make_drafts(w, NULL, REBUILD, (move){0});
}

value sum_of_lists(walker *w) {
    const lists *l = w->lists;
    value sum = l->all[0].now.value;
    for (const list *one = l->all + 1; one < l->all + l->count; one++) {
        double cost = one->now.value.cost;
        sum.cost = w->spec->lists.by_worst ? fmax(sum.cost, cost) : sum.cost + cost;
        sum.violation += one->now.value.violation;
    }
    sum.cost = has_own_total(w) ? total_with(w, false, -1, 0) : sum.cost;
    return sum;
}

/* Adds up the links that a trade makes and breaks in one list. */
typedef struct chain {
    linker by;
    int32_t last; /* the item that the next link starts from */
    float cost;
} chain;

/* Breaks the link that leads to this index of a list, and links the chain to an item. */
INLINED void relink(chain *c, const int64_t *items, int32_t index, int32_t item) {
    c->cost -= held_cost(c->by, (int32_t)items[index - 1], (int32_t)items[index]);
    c->cost += link_of(c->by, c->last, item)->cost[0];
}

INLINED void link_span(chain *c, const lists *l, span s) {
    if (s.from == s.to)
        return;
    const int64_t *items = l->all[s.list].now.items;
    int32_t enter = s.reversed ? s.to - 1 : s.from;
    relink(c, items, s.from, (int32_t)items[enter]);
    c->last = (int32_t)items[s.from + s.to - 1 - enter];
    if (c->by.walker->links->symmetric || !s.reversed)
        return;
    for (int32_t at = s.from + 1; at < s.to && c->cost < INFINITY; at++) {
        const link *inner = link_of(c->by, (int32_t)items[at - 1], (int32_t)items[at]);
        c->cost += inner->cost[1] - inner->cost[0];
    }
}

/* For a list in which the `entering` spans replace another. A broken link is counted with the span
 * that it led to, so only the sum for a whole trade means anything. */
INLINED double least_cost_in(walker *w, int32_t family, span replaced, const span *entering,
                             int32_t count) {
    const lists *l = w->lists;
    const int64_t *items = l->all[replaced.list].now.items;
    chain c = {linker_for(w, replaced.list, family), (int32_t)items[replaced.from - 1], 0};
    for (int32_t at = 0; at < count; at++)
        link_span(&c, l, entering[at]);
    relink(&c, items, replaced.to, (int32_t)items[replaced.to]);
    return c.cost - slack_of(w, replaced.list);
}

/* A lower bound on the change of the cost. It may be minus infinity, or NaN. */
INLINED double least_cost(walker *w, const trade *t) {
    span first = t->first, second = t->second;
    if (!w->links->bounding || w->spec->lists.by_worst || has_own_total(w) || is_seeking(w))
        return is_seeking(w) ? 0 : -INFINITY;
    int32_t family = family_of(w, first.list);
    if (family == NO_FAMILY || family != family_of(w, second.list))
        return -INFINITY;
    if (first.list != second.list)
        return least_cost_in(w, family, first, &second, 1) +
               least_cost_in(w, family, second, &first, 1);
    span between = {first.list, first.to, second.from, false};
    span whole = {first.list, first.from, second.to, false};
    return least_cost_in(w, family, whole, (span[]){second, between, first}, 3);
}

/* What the trade would gain if it ended all violation in its lists. */
INLINED double penalty_at_stake(const walker *w, const trade *t) {
    const list *all = w->lists->all;
    int32_t a = t->first.list, b = t->second.list;
    if (!w->penalties.violated_count)
        return 0;
    return list_weight(w, a) * all[a].now.value.violation +
           (a != b) * list_weight(w, b) * all[b].now.value.violation;
}

/* Sets the drafts' violations, and returns the least loss that is still possible. */
INLINED double price_violations(walker *w, double least, double limit, bool *restrained) {
    lists *l = w->lists;
    for (int32_t at = l->draft_count; at-- && !(least > limit);) {
        int32_t k = l->drafted[at];
        sequence *draft = &l->all[k].draft;
        draft->value.violation = violation_of(w, k, draft->items, draft->length);
        *restrained |= draft->value.violation > 0;
        least += list_weight(w, k) *
                 graded(w, (value){0, draft->value.violation}, draft->length).violation;
    }
    return least;
}

/* Sets the drafts' costs, and returns their change, less what may be rounding. */
INLINED double price_costs(walker *w) {
    lists *l = w->lists;
    double rise = 0;
    for (int32_t at = 0; at < l->draft_count; at++) {
        list *one = &l->all[l->drafted[at]];
        one->draft.value.cost = list_cost(w, l->drafted[at], one->draft.items, one->draft.length);
        rise += one->draft.value.cost - one->now.value.cost - TINY * fabs(one->now.value.cost);
    }
    if (!has_own_total(w))
        return rise;
    double own = total_with(w, true, -1, 0) - w->now.cost - TINY * fabs(w->now.cost);
    return w->blend.total * own + w->blend.sum * fmin(rise, VAST);
}

INLINED trial price_one_kind(walker *w, shape kind, move m, double limit) {
    lists *l = w->lists;
    trade t;
    if (!trade_of(l, kind, m, &t) || !keeps_restrictions(l, &t))
        return refused(INFINITY, false);
    if (t.first.list == t.second.list && is_heap(w, t.first.list) &&
        l->all[t.first.list].now.value.violation == 0)
        return refused(INFINITY, false);
    double at_stake = penalty_at_stake(w, &t);
    double least = cost_factor(w) * least_cost(w, &t) - at_stake;
    if (least > limit) {
        /* A bound that is wrong must not hide the very lists that would show it. */
        if (++w->links->refusals < w->options.doubt)
            return refused(fmin(least, DBL_MAX), false);
        w->links->refusals = 0;
        least = -INFINITY;
    }
    lists_drop_drafts(l);
    if (w->over || !(lists_draft_trade(l, &t) || walker_fail(w, MODEL_NO_MEMORY, NULL)))
        return refused(INFINITY, false);
    count_evaluation(w, WHOLE_WORK);
    /* Moves that pass a bound mostly fail by their violation, and others by their cost. */
    bool restrained = false,
         costs_first = least == -INFINITY && !w->spec->lists.by_worst && !is_seeking(w);
    if (costs_first)
        least = cost_factor(w) * price_costs(w) - at_stake;
    least = price_violations(w, least, limit, &restrained);
    if (least > limit)
        return refused(least, restrained);
    if (!costs_first)
        price_costs(w);
    for (int32_t at = 0; at < l->draft_count; at++) {
        sequence *draft = &l->all[l->drafted[at]].draft;
        draft->value = graded(w, draft->value, draft->length);
    }
    return judge_drafts(w, restrained);
}

trial price_trade(walker *w, const neighbourhood *nb, shape kind, move m, double limit) {
    (void)nb;
    return kind == MOVE_SPAN    ? price_one_kind(w, MOVE_SPAN, m, limit)
           : kind == SWAP_SPANS ? price_one_kind(w, SWAP_SPANS, m, limit)
                                : price_one_kind(w, kind, m, limit);
}
