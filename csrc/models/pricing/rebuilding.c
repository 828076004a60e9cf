#include "models/pricing/rebuilding.h"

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

/* Puts the list together in x with the item's group in it, and returns its length. */
static int32_t assemble(walker *w, int32_t item, gap g) {
    const lists *l = w->lists;
    const sequence *s = &l->all[g.list].now;
    int64_t *to = w->x;
    int32_t done = 0;
    FOR_GROUP (l, item, member) {
        int32_t index = member == item ? g.index
                        : follower_of(l, member) < 0
                            ? g.last
                            : cheapest_gap(w, member, g.list, done, g.last);
        memcpy(to, s->items + done, (size_t)(index - done) * sizeof *to);
        to += index - done;
        *to++ = member;
        done = index;
    }
    memcpy(to, s->items + done, (size_t)(s->length - done) * sizeof *to);
    return (int32_t)(to - w->x) + s->length - done;
}

/* The value of the list with the item in the gap, or infinity once it is sure to lose `limit`. */
static value price_gap(rebuilding *r, int32_t item, gap g, double limit) {
    walker *w = r->walker;
    const sequence *s = &w->lists->all[g.list].now;
    int32_t length = assemble(w, item, g);
    count_evaluation(w, WHOLE_WORK);
    value after = {0, violation_of(w, g.list, w->x, length)};
    double penalty = list_weight(w, g.list) * (after.violation - s->value.violation);
    float *misfits = &w->links->misfits[item];
    *misfits += 0.01f * ((float)(penalty > 0) - *misfits);
    if (penalty > 0 && penalty < INFINITY) {
        r->restrained = true;
        warn_of_list(r, g.list, w->options.warning * penalty, limit);
        if (g.bound + penalty >= limit)
            return (value){0, INFINITY};
    }
    after.cost = list_cost(w, g.list, w->x, length);
    return graded(w, after, length);
}

/* Improves on the best gap so far, whose bound is its loss, and sets the list's value with it. */
static void try_gaps(rebuilding *r, int32_t item, bool desperate, gap *best, value *best_value) {
    walker *w = r->walker;
    for (list_gaps(r, item, best->bound, desperate); r->gap_count && !w->over;) {
        gap g = next_gap(r);
        if (g.bound > -INFINITY && g.bound >= best->bound - FLOAT_ROUNDING * fabs(g.bound))
            break;
        value after = price_gap(r, item, g, best->bound);
        g.bound = loss_in(w, g.list, after);
        if (g.bound < best->bound) {
            *best = g;
            *best_value = after;
        }
    }
}

/* Returns false if the item has no place that loses less than `limit`. */
static bool put_back(rebuilding *r, int32_t item, double limit) {
    walker *w = r->walker;
    lists *l = w->lists;
    gap best = {limit, -1, 0, 0};
    value best_value = {0, 0};
    try_gaps(r, item, false, &best, &best_value);
    if (ignores_cost(w) && follower_of(l, item) >= 0 &&
        (best.list < 0 || best_value.violation > l->all[best.list].now.value.violation))
        try_gaps(r, item, true, &best, &best_value);
    if (best.list < 0)
        return false;
    int32_t before = l->all[best.list].now.length, length = assemble(w, item, best);
    if (!edit_list(w, best.list, length))
        return walker_fail(w, MODEL_NO_MEMORY, NULL);
    sequence *s = &l->all[best.list].now;
    memcpy(s->items + best.index, w->x + best.index, (size_t)(length - best.index) * sizeof *w->x);
    sequence_end_at(l, s, length);
    lists_index(l, best.list, best.index);
    /* The middle of a group goes by links, and more of those may be known by now. */
    s->value = length - before > 2 ? list_value(w, best.list, s) : best_value;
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

/* The number k of the move seeds its choices. */
trial price_rebuilding(walker *w, const neighbourhood *nb, shape kind, move m, double limit) {
    ils_rng rng = {ils_hash((uint64_t)m.k << 32 | (uint64_t)m.i)};
    rebuilding r = {w, rng, .removed = w->links->removed, .gaps = w->links->gaps, .to_open = -1};
    lists_drop_drafts(w->lists);
    count_evaluation(w, WHOLE_WORK);
    bool is_left_out = kind == REBUILD && is_heap(w, w->lists->places[m.i].list);
    bool ruined = kind == USERS_RUIN ? ruin_as_chosen(&r, nb->workshop) : ruin_at(&r, m.i);
    /* A new list for items that were left out may pay only once it has grown. */
    double leniency = is_left_out && r.to_open >= 0 ? 1 + w->options.leniency : 1;
    bool whole = ruined && recreate(&r, leniency * limit);
    lists_flip(w->lists);
    /* How much it would have lost is not known, but a cooling needs some figure to start from. */
    if (!whole)
        return refused(r.loss != 0 ? 2 * limit + fabs(r.loss) : INFINITY, r.restrained);
    trial t = judge_drafts(w, r.restrained);
    t.loss /= t.loss > 0 ? leniency : 1;
    return t;
}
