/* Ruin and recreate, after Christiaens and Vanden Berghe (2020), Slack induction by string
 * removals. It takes out stretches of items near the item i, or else those that the user has
 * chosen, and puts each back in its best place. The number k seeds its choices.
 *
 * It works on the lists themselves, with their old contents in the drafts, and flips them back at
 * the end. Each place that is priced for an item counts as a move. */
#include "models/pricing/by_lists.h"

/* An item is offered the gaps beside its near items, and the ends of the ruined lists and of so
 * many others. Without bounds to sort the gaps, only the nearest items count. */
enum { OTHER_LISTS = 3, UNSORTED_NEAR = 6 };

typedef struct rebuilding {
    walker *walker;
    ils_rng rng;
    double loss; /* so far */
    bool restrained;
    removal *removed;
    int32_t removed_count, ruined_count;
    gap *gaps;
    int32_t gap_count;
} rebuilding;

/* What a list's cost counts for in the choice of a place. While seeking, it only breaks ties. */
INLINED double strain(const walker *w, double cost) {
    double excess = w->spec->lists.by_worst ? fmax(cost - w->now.cost, 0) : 0;
    return (is_seeking(w) ? ROUNDING : 1) * (pressure(w, cost) + excess);
}

INLINED double loss_in(const walker *w, int32_t k, value after) {
    value before = w->lists->all[k].now.value;
    return strain(w, after.cost) - strain(w, before.cost) +
           list_weight(w, k) * (after.violation - before.violation);
}

/* Keeps the list's old contents, and makes room for one more item. */
static bool open_list(walker *w, int32_t k) {
    lists *l = w->lists;
    sequence *now = &l->all[k].now;
    if (!l->all[k].drafted) {
        sequence *old = lists_draft(l, k, now->length);
        if (!old)
            return false;
        memcpy(old->items, now->items, (size_t)now->length * sizeof *now->items);
        sequence_end_at(l, old, now->length);
        old->value = now->value;
    }
    return sequence_reserve(l, now, now->length + 1);
}

static void take_out(rebuilding *r, int64_t item) {
    r->walker->lists->places[item].list = -1;
    r->removed[r->removed_count++].item = (int32_t)item;
}

/* Closes the holes in a list whose items have been taken out, from this index on. */
static bool close_up(rebuilding *r, int32_t k, int32_t from) {
    walker *w = r->walker;
    lists *l = w->lists;
    sequence *s = &l->all[k].now;
    if (w->links->bounding && family_of(w, k) != NO_FAMILY)
        slack_of(w, k); /* It must be measured before the list changes. */
    if (!open_list(w, k))
        return walker_fail(w, MODEL_NO_MEMORY, NULL);
    int32_t kept = from;
    for (int32_t index = from; index < s->length; index++)
        if (l->places[s->items[index]].list >= 0)
            s->items[kept++] = s->items[index];
    sequence_end_at(l, s, kept);
    lists_index(l, k, from);
    value after = list_value(w, k, s);
    r->loss += loss_in(w, k, after);
    s->value = after;
    return true;
}

/* Takes out a stretch that has the item. */
static bool ruin_list(rebuilding *r, int32_t item, int32_t longest) {
    place at = r->walker->lists->places[item];
    const sequence *s = &r->walker->lists->all[at.list].now;
    int32_t count = 1 + below(&r->rng, least_of(s->length, longest));
    int32_t lowest = most_of(at.index - count + 1, 0);
    int32_t highest = least_of(at.index, s->length - count);
    int32_t from = lowest + below(&r->rng, highest - lowest + 1);
    for (int32_t index = from; index < from + count; index++)
        take_out(r, s->items[index]);
    return close_up(r, at.list, from);
}

static bool ruin_as_chosen(rebuilding *r, workshop *shop) {
    const lists *l = r->walker->lists;
    for (int32_t k = 0; k < l->count; k++) {
        const sequence *s = &l->all[k].now;
        int32_t before = r->removed_count;
        for (int32_t index = 0; index < s->length; index++)
            if (shop->chosen[s->items[index]] != 0)
                take_out(r, s->items[index]);
        if (r->removed_count > before && !close_up(r, k, 0))
            return false;
    }
    shop->has_changed |= r->removed_count;
    return r->removed_count;
}

static bool ruin(rebuilding *r, int32_t seed) {
    walker *w = r->walker;
    const lists *l = w->lists;
    int32_t longest =
        least_of(l->all[l->places[seed].list].now.length, (int32_t)w->options.stretch);
    int32_t most = most_of((int32_t)(4 * w->options.removed) / (1 + longest) - 1, 2);
    int32_t wanted = 1 + below(&r->rng, most);
    for (int32_t at = -1; at < w->links->near_count && l->draft_count < wanted; at++) {
        int32_t item = at < 0 ? seed : near_to(w->links, seed)[at].item, k = l->places[item].list;
        if (k >= 0 && !l->all[k].drafted && !ruin_list(r, item, longest))
            return false;
    }
    return true;
}

/* The items go back by their cost alone, mostly the dearest first, or by how often they have not
 * fitted, or else in any order. */
static void rank_removed(rebuilding *r) {
    walker *w = r->walker;
    double rule = ils_random_unit(&r->rng);
    int32_t k = w->links->reference;
    for (int32_t at = 0; at < r->removed_count; at++) {
        removal next = {r->removed[at].item, (float)ils_random_unit(&r->rng)};
        if (rule < w->options.sorting / 2 && k >= 0) {
            float alone = link_of(linker_for(w, k, family_of(w, k)), next.item, w->size)->cost[0];
            next.key = 3 * rule > w->options.sorting / 2 ? -alone : alone;
        } else if (rule < w->options.sorting) {
            next.key = -w->links->misfits[next.item];
        }
        r->removed[at] = next;
    }
}

/* Each item is chosen when its turn comes, since a rebuilding is mostly given up early. */
static int32_t next_removed(rebuilding *r) {
    removal *first = r->removed;
    for (removal *other = first + 1; other < r->removed + r->removed_count; other++)
        first = other->key < first->key ? other : first;
    int32_t item = first->item;
    *first = r->removed[--r->removed_count];
    return item;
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
    double bound = made - held_cost(by, before, after) - slack;
    if (is_seeking(w) || w->spec->lists.by_worst) {
        double cost = w->lists->all[k].now.value.cost;
        bound = strain(w, cost + bound) - strain(w, cost);
    }
    return bound > -INFINITY ? bound : -INFINITY;
}

/* A gap is known by the item after it, and the last one by its list. */
INLINED void add_gap(rebuilding *r, int32_t item, int32_t k, int32_t index, double limit) {
    walker *w = r->walker;
    const sequence *s = &w->lists->all[k].now;
    index = w->lists->ordered ? index : s->length;
    int32_t before = (int32_t)s->items[index - 1], after = (int32_t)s->items[index];
    uint32_t *mark = &w->links->gap_marks[after + (after == w->size) * k];
    if (*mark == w->links->gap_mark)
        return;
    *mark = w->links->gap_mark;
    double bound = bound_in_gap(w, item, k, before, after);
    r->gaps[r->gap_count] = (gap){bound, k, index};
    r->gap_count += bound < limit;
}

/* Lists those that may lose less than `limit`. */
static void list_gaps(rebuilding *r, int32_t item, double limit) {
    walker *w = r->walker;
    const lists *l = w->lists;
    const neighbour *near = near_to(w->links, item);
    int32_t left = w->links->bounding ? w->links->near_count : UNSORTED_NEAR;
    int32_t others = least_of(OTHER_LISTS, l->count);
    r->gap_count = 0;
    w->links->gap_mark++;
    for (int32_t at = 0; at < w->links->near_count && left; at++) {
        place there = l->places[near[at].item];
        if (there.list < 0)
            continue;
        add_gap(r, item, there.list, there.index, limit);
        add_gap(r, item, there.list, there.index + 1, limit);
        left--;
    }
    for (int32_t at = 0; at < r->ruined_count + others; at++) {
        int32_t k = at < r->ruined_count ? l->drafted[at] : below(&r->rng, l->count);
        add_gap(r, item, k, 0, limit);
        add_gap(r, item, k, l->all[k].now.length, limit);
    }
}

/* Takes the gap with the lowest bound off the list. */
static gap next_gap(rebuilding *r) {
    int32_t best = 0;
    double lowest = INFINITY;
    for (int32_t at = 0; at < r->gap_count; at++) {
        best = r->gaps[at].bound < lowest ? at : best;
        lowest = r->gaps[at].bound < lowest ? r->gaps[at].bound : lowest;
    }
    gap chosen = r->gaps[best];
    r->gaps[best] = r->gaps[--r->gap_count];
    return chosen;
}

/* A list that is too full in one gap is likely to be so in the others. This also drops the gaps
 * that are past the limit. */
static void warn_of_list(rebuilding *r, int32_t k, double penalty, double limit) {
    int32_t kept = 0;
    for (int32_t at = 0; at < r->gap_count; at++) {
        gap g = r->gaps[at];
        g.bound += (g.list == k) * penalty;
        r->gaps[kept] = g;
        kept += g.bound < limit;
    }
    r->gap_count = kept;
}

/* The value of the list with the item in the gap, or infinity once it is sure to lose `limit`. */
static value price_gap(rebuilding *r, int32_t item, gap g, double limit) {
    walker *w = r->walker;
    const sequence *s = &w->lists->all[g.list].now;
    memcpy(w->x, s->items, (size_t)g.index * sizeof *w->x);
    w->x[g.index] = item;
    memcpy(w->x + g.index + 1, s->items + g.index, (size_t)(s->length - g.index) * sizeof *w->x);
    count_evaluation(w, WHOLE_WORK);
    value after = {0, violation_of(w, g.list, w->x, s->length + 1)};
    double penalty = list_weight(w, g.list) * (after.violation - s->value.violation);
    float *misfits = &w->links->misfits[item];
    *misfits += 0.01f * ((float)(penalty > 0) - *misfits);
    if (penalty > 0 && penalty < INFINITY) {
        r->restrained = true;
        warn_of_list(r, g.list, w->options.warning * penalty, limit);
        if (g.bound + penalty >= limit)
            return (value){0, INFINITY};
    }
    after.cost = list_cost(w, g.list, w->x, s->length + 1);
    return graded(w, after, s->length + 1);
}

/* Returns false if the item has no place that loses less than `limit`. */
static bool put_back(rebuilding *r, int32_t item, double limit) {
    walker *w = r->walker;
    lists *l = w->lists;
    gap best = {limit, -1, 0}; /* with its loss for a bound */
    value best_value = {0, 0};
    for (list_gaps(r, item, limit); r->gap_count && !w->over;) {
        gap g = next_gap(r);
        if (g.bound > -INFINITY && g.bound >= best.bound - FLOAT_ROUNDING * fabs(g.bound))
            break;
        value after = price_gap(r, item, g, best.bound);
        double loss = loss_in(w, g.list, after);
        if (loss < best.bound) {
            best = (gap){loss, g.list, g.index};
            best_value = after;
        }
    }
    if (best.list < 0)
        return false;
    if (!open_list(w, best.list))
        return walker_fail(w, MODEL_NO_MEMORY, NULL);
    sequence *s = &l->all[best.list].now;
    int64_t *there = s->items + best.index;
    memmove(there + 1, there, (size_t)(s->length - best.index) * sizeof *there);
    *there = item;
    sequence_end_at(l, s, s->length + 1);
    lists_index(l, best.list, best.index);
    s->value = best_value;
    r->loss += best.bound;
    w->links->least_insertion = fmin(w->links->least_insertion, best.bound);
    return true;
}

/* It gives up once the loss is past the limit, and the items that are left cannot bring it back. */
static bool recreate(rebuilding *r, double limit) {
    walker *w = r->walker;
    r->ruined_count = w->lists->draft_count;
    rank_removed(r);
    w->links->least_insertion *= 0.99;
    while (r->removed_count) {
        int32_t item = next_removed(r);
        double hope = r->removed_count * w->links->least_insertion;
        double room =
            is_seeking(w) ? INFINITY : limit - r->loss - hope + FLOAT_ROUNDING * fabs(r->loss);
        if (!put_back(r, item, room))
            return false;
    }
    return true;
}

trial price_rebuilding(walker *w, const neighbourhood *nb, shape kind, move m, double limit) {
    ils_rng rng = {ils_hash((uint64_t)m.k << 32 | (uint64_t)m.i)};
    rebuilding r = {w, rng, .removed = w->links->removed, .gaps = w->links->gaps};
    lists_drop_drafts(w->lists);
    count_evaluation(w, WHOLE_WORK);
    bool ruined = kind == USERS_RUIN ? ruin_as_chosen(&r, nb->workshop) : ruin(&r, m.i);
    bool whole = ruined && recreate(&r, limit);
    lists_flip(w->lists);
    if (whole)
        return judge_drafts(w, r.restrained);
    /* How much it would have lost is not known, but a cooling needs some figure to start from. */
    return refused(r.loss != 0 ? 2 * limit + fabs(r.loss) : INFINITY, r.restrained);
}
