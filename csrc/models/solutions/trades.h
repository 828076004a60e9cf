/* The moves of lists, as exchanges of two spans.
 *
 * Each puts the item i next to its target j, which is an item or else the list j - `end`, whose two
 * ends then stand in for one. The bits of k choose among the ways to do that. */
#ifndef MODELS_TRADES_H
#define MODELS_TRADES_H

#include "models/solutions/lists.h"

typedef union way {
    int32_t k;
    struct {
        unsigned item_forward : 1, target_forward : 1, turned : 1, own_length : 3, other_length : 3;
        unsigned single : 2; /* without an order, a span is no more than some items */
    };
} way;

/* An item, or a list's end, and the direction in which a span runs from it. */
typedef struct anchor {
    place place;
    bool forward;
} anchor;

/* Three bits give a length: mostly 1, and at most 3. */
INLINED int32_t short_length(int32_t bits) {
    return 1 + (bits >= 5) + (bits == 7);
}

/* Up to `length` items, from the anchor's own if `skip` is 0 and from the next if it is 1. */
INLINED span span_from(const lists *l, anchor a, int32_t skip, int32_t length) {
    int32_t k = a.place.list, size = l->all[k].now.length;
    int32_t edge = a.forward ? a.place.index + skip : a.place.index + 1 - skip;
    if (a.forward)
        return (span){k, edge, edge + least_of(length, size - edge), false};
    return (span){k, edge - least_of(length, edge), edge, false};
}

INLINED anchor target_of(const lists *l, move m) {
    bool forward = (way){m.k}.target_forward;
    if (m.j < l->end)
        return (anchor){l->places[m.j], forward};
    const list *one = &l->all[m.j - l->end];
    return (anchor){{m.j - l->end, forward ? one->fixed - 1 : one->now.length}, forward};
}

/* Whether the span can go to its new place, and every group stay whole and in order. */
INLINED bool can_leave(const lists *l, const trade *t, span s) {
    for (int32_t at = s.from; at < s.to; at++) {
        bond own = l->bonds[item_at(l, s.list, at)];
        for (int32_t side = 0; side < 2; side++) {
            int32_t partner = side ? own.leader : own.follower;
            int32_t index = partner < 0 ? 0 : l->places[partner].index;
            bool comes_along = s.from <= index && index < s.to && !(s.reversed && l->ordered);
            bool is_clear =
                t->first.list == t->second.list && (index < t->first.from || index >= t->second.to);
            if (partner >= 0 && !comes_along && !is_clear)
                return false;
        }
    }
    return true;
}

INLINED bool may_enter(const lists *l, span s, int32_t k) {
    for (int32_t at = s.from; at < s.to && s.list != k; at++)
        if (!is_allowed(l->allowed, item_at(l, s.list, at), k))
            return false;
    return true;
}

INLINED bool keeps_restrictions(const lists *l, const trade *t) {
    span a = t->first, b = t->second;
    if (l->has_fixed && (a.from < l->all[a.list].fixed || b.from < l->all[b.list].fixed))
        return false;
    if (l->allowed.starts && !(may_enter(l, a, b.list) && may_enter(l, b, a.list)))
        return false;
    return !l->bonds || (can_leave(l, t, a) && can_leave(l, t, b));
}

/* Whether it is a trade at all, and changes something. */
INLINED bool put_in_order(const lists *l, trade *t) {
    span a = t->first, b = t->second;
    if (a.list != b.list)
        return true;
    if (b.to <= a.from)
        *t = (trade){b, a};
    bool in_place = t->first.to == t->second.from && !span_length(b);
    bool turns = a.reversed && span_length(a) > 1;
    return l->ordered && t->first.to <= t->second.from && (turns || !in_place);
}

/* Returns false if the move stands for no trade. */
INLINED bool trade_of(const lists *l, shape kind, move m, trade *t) {
    way how = {m.k};
    anchor item = {l->places[m.i], how.item_forward}, target = target_of(l, m);
    bool same_list = item.place.list == target.place.list;
    if (kind == REVERSE_SPAN) {
        /* All from the target's neighbour up to the item is turned round. */
        target.forward = item.place.index > target.place.index;
        t->first = span_from(l, target, 1, abs(item.place.index - target.place.index));
        t->first.reversed = true;
        t->second = (span){t->first.list, t->first.to, t->first.to, false};
        return same_list && put_in_order(l, t);
    }
    int32_t own = short_length(how.own_length), other = short_length(how.other_length);
    if (!l->ordered && how.single)
        own = other = 1;
    if (kind == SWAP_TAILS)
        own = other = INT32_MAX;
    t->first = span_from(l, item, 0, own);
    t->second = span_from(l, target, l->ordered || m.j >= l->end, kind == MOVE_SPAN ? 0 : other);
    t->first.reversed = item.forward != target.forward;
    t->second.reversed = kind == SWAP_TAILS ? t->first.reversed : how.turned;
    return !(kind == SWAP_TAILS && same_list) && put_in_order(l, t);
}

#endif
