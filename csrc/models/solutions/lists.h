/* Items shared out among lists.
 *
 * A move is first written to the drafts of the lists that it touches, and then either adopted or
 * dropped. All moves but REBUILD and RELINK are an exchange of two spans. */
#ifndef MODELS_LISTS_H
#define MODELS_LISTS_H

#include "models/arena.h"
#include "models/solutions/allowed.h"

/* items[-1] and items[length] hold `end`, so every item has two neighbours. */
typedef struct sequence {
    int64_t *items;
    int32_t length, room;
    value value;
} sequence;

typedef struct list {
    sequence now, draft;
    int32_t fixed; /* so many of its first items never move */
    bool drafted;
} list;

typedef struct place {
    int32_t list, index;
} place;

/* The items before and after one in its group, or -1. */
typedef struct bond {
    int32_t leader, follower;
} bond;

typedef struct lists {
    int32_t count;
    int32_t end; /* the number of items, which is not an item */
    bool ordered;
    bool has_fixed;
    model_allowed allowed;
    list *all;
    double *objectives; /* room for those of all lists */
    place *places;      /* of each item */
    bond *bonds;        /* of each item, or NULL if there are no groups */
    int32_t open;       /* how many lists have items */
    int32_t *drafted, draft_count;
} lists;

/* The items of a list from `from` up to `to`. If there is none, it is the gap before `from`. */
typedef struct span {
    int32_t list, from, to;
    bool reversed; /* in its new place */
} span;

/* Two spans that change places. Within one list, `first` ends before `second` begins. */
typedef struct trade {
    span first, second;
} trade;

/* All lists are empty. Call lists_free even if this fails. */
bool lists_init(lists *l, const model_decision *decision, const model_lists *spec, arena *a);
void lists_free(lists *l);

/* Makes room for so many items, and keeps those that fit. Returns false if there is no memory. */
bool sequence_reserve(const lists *l, sequence *s, int32_t length);
/* Returns the list's draft, with room for so many items and yet empty, or NULL. */
sequence *lists_draft(lists *l, int32_t k, int32_t length);
bool lists_draft_trade(lists *l, const trade *t);
void lists_drop_drafts(lists *l);
/* Lets each drafted list and its draft change roles. Doing it twice changes nothing. */
void lists_flip(lists *l);
/* The bits of the hash in which the drafts differ from their lists. */
uint64_t lists_hash_change(const lists *l);
/* Writes the lengths, and then the items. */
void lists_write(const lists *l, int64_t *x);

INLINED void sequence_end_at(const lists *l, sequence *s, int32_t length) {
    s->items[s->length = length] = l->end;
}

/* Brings the places up to date, from this index of the list on. */
INLINED void lists_index(lists *l, int32_t k, int32_t from) {
    const sequence *s = &l->all[k].now;
    for (int32_t at = from; at < s->length; at++)
        l->places[s->items[at]] = (place){k, at};
}

INLINED bool is_fixed(const lists *l, int32_t item) {
    place at = l->places[item];
    return l->has_fixed && at.list >= 0 && at.index < l->all[at.list].fixed;
}

/* One that the item may be in. */
INLINED int32_t any_list(const lists *l, int32_t item, ils_rng *rng) {
    return random_choice(l->allowed, item, l->count, rng);
}

INLINED int32_t follower_of(const lists *l, int32_t item) {
    return l->bonds ? l->bonds[item].follower : -1;
}

INLINED int32_t first_of_group(const lists *l, int32_t item) {
    while (l->bonds && l->bonds[item].leader >= 0)
        item = l->bonds[item].leader;
    return item;
}

#define FOR_GROUP(l, first, member)                                                                \
    for (int32_t member = first; member >= 0; member = follower_of(l, member))

INLINED int32_t span_length(span s) {
    return s.to - s.from;
}

INLINED int32_t item_at(const lists *l, int32_t k, int32_t index) {
    return (int32_t)l->all[k].now.items[index];
}

#endif
