/* The places to which a rebuilding could put an item back, each with a bound on its loss. */
#include "models/pricing/rebuilding.h"

/* An item is offered the gaps beside its near items, and the ends of the ruined lists and of so
 * many others. Without bounds to sort the gaps, only the nearest items count. */
enum { OTHER_LISTS = 3, UNSORTED_NEAR = 6 };

/* Makes a bound on the change of a list's cost into one on the loss. */
INLINED double as_bound(walker *w, int32_t k, double bound) {
    double cost = w->lists->all[k].now.value.cost;
    /* The user's total may not be made for a cost below those that lists have. */
    if (has_own_total(w) && bound > -INFINITY)
        bound = strain(w, k, cost + fmax(bound, 0)) - strain(w, k, cost);
    else if (w->spec->lists.by_worst || ignores_cost(w))
        bound = strain(w, k, cost + bound) - strain(w, k, cost);
    return bound > -INFINITY ? bound : -INFINITY;
}

/* A lower bound on the loss, or minus infinity. */
INLINED double bound_in_gap(walker *w, int32_t item, int32_t k, int32_t before, int32_t after) {
    const links *g = w->links;
    int32_t family = g->bounding ? family_of(w, k) : NO_FAMILY;
    if (family == NO_FAMILY)
        return -INFINITY;
    linker by = linker_for(w, k, family);
    float made = link_of(by, item, before)->cost[1];
    made += link_of(by, item, after)->cost[0];
    if (made == INFINITY)
        return INFINITY;
    double slack = w->lists->all[k].drafted ? g->facts[k].slack : slack_of(w, k);
    return as_bound(w, k, made - held_cost(by, before, after) - slack);
}

INLINED bool is_shut(const walker *w, int32_t k, int32_t item) {
    const list *one = &w->lists->all[k];
    return (w->phase == CLOSING && !one->now.length && !one->drafted) ||
           !is_allowed(w->lists->allowed, item, k);
}

/* A gap is known by the item after it, and the last one by its list. */
INLINED void add_gap(rebuilding *r, int32_t item, int32_t k, int32_t index, double limit) {
    walker *w = r->walker;
    const sequence *s = &w->lists->all[k].now;
    if (is_shut(w, k, item))
        return;
    index =
        w->lists->ordered && !is_heap(w, k) ? most_of(index, w->lists->all[k].fixed) : s->length;
    int32_t before = (int32_t)s->items[index - 1], after = (int32_t)s->items[index];
    uint32_t *mark = &w->links->gap_marks[after + (after == w->size) * k];
    if (*mark == w->links->gap_mark)
        return;
    *mark = w->links->gap_mark;
    double bound = bound_in_gap(w, item, k, before, after);
    r->gaps[r->gap_count] = (gap){bound, k, index, index};
    r->gap_count += bound < limit;
}

static void list_single_gaps(rebuilding *r, int32_t item, double limit) {
    walker *w = r->walker;
    const lists *l = w->lists;
    const neighbour *near = near_to(w->links, item);
    int32_t left = w->links->bounding ? w->links->near_count : UNSORTED_NEAR;
    int32_t others = least_of(OTHER_LISTS, l->count);
    for (int32_t at = 0; at < HOMES && goes_by_homes(w) && !l->ordered; at++, left = 0)
        add_gap(r, item, homes_of(w->links, item)[at], 0, limit);
    for (int32_t at = 0; at < w->links->near_count && left; at++) {
        place there = l->places[near[at].item];
        if (there.list < 0)
            continue;
        add_gap(r, item, there.list, there.index, limit);
        add_gap(r, item, there.list, there.index + 1, limit);
        left--;
    }
    for (int32_t at = 0; at < r->ruined_count + others; at++) {
        int32_t k = at < r->ruined_count ? l->drafted[at] : any_list(l, item, &r->rng);
        add_gap(r, item, k, 0, limit);
        add_gap(r, item, k, l->all[k].now.length, limit);
    }
}

/* Keeps the lower half of the pairs of gaps, or so, and returns the bound that divides them. */
static double thin_out(rebuilding *r) {
    double mean = 0;
    for (int32_t at = 0; at < r->gap_count; at++)
        mean += r->gaps[at].bound / r->gap_count;
    int32_t kept = 0;
    for (int32_t at = 0; at < r->gap_count; at++) {
        r->gaps[kept] = r->gaps[at];
        kept += r->gaps[at].bound < mean || (!(r->gaps[at].bound > mean) && at % 2);
    }
    r->gap_count = least_of(kept, GROUP_GAPS - 1);
    return mean;
}

/* An item that clashes with another one way round, and not the other, must keep to that side. */
static void narrow(linker by, const sequence *s, int32_t item, int32_t *from, int32_t *to) {
    *to = s->length;
    for (int32_t at = 0; at < s->length && *from <= *to; at++) {
        const link *one = link_of(by, item, (int32_t)s->items[at]);
        if (one->cost[0] == INFINITY && one->cost[1] < INFINITY)
            *from = most_of(*from, at + 1);
        if (one->cost[1] == INFINITY && one->cost[0] < INFINITY)
            *to = least_of(*to, at);
    }
}

static void add_blindly(rebuilding *r, int32_t k, int32_t i, int32_t j) {
    int32_t first = most_of(least_of(i, j), r->walker->lists->all[k].fixed);
    r->gaps[r->gap_count] = (gap){-INFINITY, k, first, most_of(most_of(i, j), first)};
    r->gap_count += r->gap_count < GROUP_GAPS - 1;
}

/* Lists the pairs of gaps in list k for a group's first and last item. It may lower the limit. */
static void add_pairs(rebuilding *r, int32_t a, int32_t b, int32_t k, double *limit,
                      bool desperate) {
    walker *w = r->walker;
    links *g = w->links;
    const sequence *s = &w->lists->all[k].now;
    uint32_t *mark = &g->gap_marks[w->size + k];
    if (*mark == g->gap_mark || is_shut(w, k, a))
        return;
    *mark = g->gap_mark;
    int32_t family = g->bounding ? family_of(w, k) : NO_FAMILY;
    for (int32_t at = 0; family == NO_FAMILY && at < (w->lists->ordered ? UNSORTED_NEAR : 1); at++)
        add_blindly(r, k, s->length / UNSORTED_NEAR * at, below(&r->rng, s->length + 1));
    if (family == NO_FAMILY)
        return;
    linker by = linker_for(w, k, family);
    int32_t a_from = w->lists->all[k].fixed, a_to, b_to;
    narrow(by, s, a, &a_from, &a_to);
    int32_t b_from = a_from;
    if (a_from > a_to && !desperate)
        return;
    narrow(by, s, b, &b_from, &b_to);
    if (desperate)
        add_blindly(r, k, a_from, b_from);
    if (desperate || b_from > b_to)
        return;
    const int64_t *x = s->items;
    double slack = w->lists->all[k].drafted ? g->facts[k].slack : slack_of(w, k);
    float least = INFINITY, between = link_of(by, a, b)->cost[0];
    for (int32_t j = b_from; j <= b_to; j++) {
        g->ends[j] = link_of(by, b, (int32_t)x[j - 1])->cost[1] -
                     held_cost(by, (int32_t)x[j - 1], (int32_t)x[j]);
        g->ends[j] += link_of(by, b, (int32_t)x[j])->cost[0];
        least = fminf(least, g->ends[j]);
    }
    for (int32_t i = a_from; i <= a_to && i <= b_to; i++) {
        float entry = link_of(by, a, (int32_t)x[i - 1])->cost[1] -
                      held_cost(by, (int32_t)x[i - 1], (int32_t)x[i]);
        float own = entry + link_of(by, a, (int32_t)x[i])->cost[0];
        int32_t to = as_bound(w, k, own + least - slack) < *limit ? b_to : i;
        for (int32_t j = most_of(i, b_from); j <= to; j++) {
            float added =
                i < j ? own + g->ends[j] : entry + between + link_of(by, b, (int32_t)x[i])->cost[0];
            double bound = added == INFINITY ? INFINITY : as_bound(w, k, added - slack);
            r->gaps[r->gap_count] = (gap){bound, k, i, j};
            if ((r->gap_count += bound < *limit) == GROUP_GAPS)
                *limit = fmax(thin_out(r), -VAST);
        }
    }
}

/* It looks through the whole of each list that has a near item. */
static void list_pairs(rebuilding *r, int32_t first, double limit, bool desperate) {
    walker *w = r->walker;
    const lists *l = w->lists;
    int32_t last = first, others = least_of(OTHER_LISTS, l->count);
    while (follower_of(l, last) >= 0)
        last = follower_of(l, last);
    for (int32_t at = 0; at < r->ruined_count + others; at++)
        add_pairs(r, first, last,
                  at < r->ruined_count ? l->drafted[at] : any_list(l, first, &r->rng), &limit,
                  desperate);
    for (int32_t at = 0; at < 2 * w->links->near_count; at++) {
        int32_t k = l->places[near_to(w->links, at % 2 ? last : first)[at / 2].item].list;
        if (k >= 0)
            add_pairs(r, first, last, k, &limit, desperate);
    }
}

void list_gaps(rebuilding *r, int32_t item, double limit, bool desperate) {
    r->gap_count = 0;
    r->walker->links->gap_mark++;
    if (r->to_open >= 0 && !is_shut(r->walker, r->to_open, item))
        r->gaps[r->gap_count++] = (gap){-INFINITY, r->to_open, 0, 0};
    else if (follower_of(r->walker->lists, item) >= 0)
        list_pairs(r, item, limit, desperate);
    else
        list_single_gaps(r, item, limit);
    r->to_open = -1;
}

int32_t cheapest_gap(walker *w, int32_t item, int32_t k, int32_t from, int32_t to) {
    const int64_t *x = w->lists->all[k].now.items;
    double lowest = INFINITY;
    for (int32_t at = from; at <= to; at++) {
        double bound = bound_in_gap(w, item, k, (int32_t)x[at - 1], (int32_t)x[at]);
        from = bound < lowest ? at : from;
        lowest = fmin(lowest, bound);
    }
    return from;
}
