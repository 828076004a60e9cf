/* Which items a rebuilding takes out. */
#include "models/pricing/rebuilding.h"

bool edit_list(walker *w, int32_t k, int32_t length) {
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
    return sequence_reserve(l, now, length);
}

static void take_out(rebuilding *r, int64_t item) {
    lists *l = r->walker->lists;
    if (l->places[item].list < 0 || is_fixed(l, (int32_t)item))
        return;
    int32_t first = r->removed[r->removed_count++].item = first_of_group(l, (int32_t)item);
    FOR_GROUP (l, first, member)
        l->places[member].list = -1;
}

/* Closes the holes in a list whose items have been taken out, from this index on. */
static bool close_up(rebuilding *r, int32_t k, int32_t from) {
    walker *w = r->walker;
    lists *l = w->lists;
    sequence *s = &l->all[k].now;
    if (w->links->bounding && family_of(w, k) != NO_FAMILY)
        slack_of(w, k); /* It must be measured before the list changes. */
    if (!edit_list(w, k, s->length))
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

/* Takes out those of the item and so many of its nearest that are in list k. */
static bool ruin_near(rebuilding *r, int32_t seed, int32_t k, int32_t count) {
    const walker *w = r->walker;
    for (int32_t at = -1; at < count; at++) {
        int32_t item = at < 0 ? seed : near_to(w->links, seed)[at].item;
        if (w->lists->places[item].list == k)
            take_out(r, item);
    }
    return close_up(r, k, 0);
}

static bool ruin_span(rebuilding *r, int32_t k, int32_t from, int32_t count) {
    for (int32_t index = from; index < from + count; index++)
        take_out(r, item_at(r->walker->lists, k, index));
    return close_up(r, k, r->walker->lists->bonds ? 0 : from);
}

/* Takes out a stretch that has the item. */
static bool ruin_list(rebuilding *r, int32_t item, int32_t longest) {
    place at = r->walker->lists->places[item];
    const sequence *s = &r->walker->lists->all[at.list].now;
    if (is_heap(r->walker, at.list))
        return ruin_near(r, item, at.list, below(&r->rng, r->walker->links->near_count + 1));
    int32_t fixed = r->walker->lists->all[at.list].fixed;
    int32_t count = 1 + below(&r->rng, least_of(s->length - fixed, longest));
    int32_t lowest = most_of(at.index - count + 1, fixed);
    int32_t highest = least_of(at.index, s->length - count);
    int32_t from = lowest + below(&r->rng, highest - lowest + 1);
    return ruin_span(r, at.list, from, count);
}

bool ruin_as_chosen(rebuilding *r, workshop *shop) {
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

/* Takes a stretch out of each of a few lists near the item. */
static bool ruin_stretches(rebuilding *r, int32_t seed) {
    walker *w = r->walker;
    const lists *l = w->lists;
    int32_t longest =
        least_of(l->all[l->places[seed].list].now.length, (int32_t)w->options.stretch);
    int32_t most = most_of((int32_t)(4 * w->options.removed) / (1 + longest) - 1, 2);
    int32_t wanted = 1 + below(&r->rng, most);
    for (int32_t at = -1; at < w->links->near_count && l->draft_count < wanted; at++) {
        int32_t item = at < 0 ? seed : near_to(w->links, seed)[at].item, k = l->places[item].list;
        if (k >= 0 && !l->all[k].drafted && !is_fixed(l, item) && !ruin_list(r, item, longest))
            return false;
    }
    return true;
}

/* Takes out the item and some of its nearest, from whichever lists. */
static bool ruin_around(rebuilding *r, int32_t seed) {
    walker *w = r->walker;
    int32_t count = below(&r->rng, w->links->near_count + 1);
    for (int32_t at = -1; at < count; at++) {
        int32_t k = w->lists->places[at < 0 ? seed : near_to(w->links, seed)[at].item].list;
        if (k >= 0 && !ruin_near(r, seed, k, count))
            return false;
    }
    return true;
}

/* A random empty list, or -1. */
static int32_t empty_list(const lists *l, ils_rng *rng) {
    int32_t left = l->open < l->count ? below(rng, l->count - l->open) : -1;
    for (int32_t k = 0; k < l->count && left >= 0; k++)
        if (!l->all[k].now.length && !left--)
            return k;
    return -1;
}

/* Now and then it opens a list with the items around this one, or empties this one's list. No
 * single item may pay for either. */
bool ruin_at(rebuilding *r, int32_t seed) {
    walker *w = r->walker;
    const lists *l = w->lists;
    int32_t home = l->places[seed].list;
    if (w->phase != CLOSING && ils_random_unit(&r->rng) < w->options.opening &&
        (r->to_open = empty_list(l, &r->rng)) >= 0)
        return ruin_around(r, seed);
    if (ils_random_unit(&r->rng) * l->all[home].now.length < w->options.emptying && l->open > 1 &&
        !is_heap(w, home))
        return ruin_span(r, home, 0, l->all[home].now.length);
    return ruin_stretches(r, seed);
}
