#include "models/solutions/lists.h"

enum { LEAST_ROOM = 6 };

bool sequence_reserve(const lists *l, sequence *s, int32_t length) {
    /* A list that was once long must shrink, or memory would grow as lists times items. */
    if (s->items && length <= s->room && s->room / 8 <= length + LEAST_ROOM)
        return true;
    int32_t room = length + length / 2 + LEAST_ROOM;
    int64_t *block = realloc(s->items ? s->items - 1 : NULL, ((size_t)room + 2) * sizeof *block);
    if (!block)
        return false;
    block[0] = l->end;
    s->items = block + 1;
    s->room = room;
    sequence_end_at(l, s, least_of(s->length, length));
    return true;
}

bool lists_init(lists *l, const model_decision *decision, const model_lists *spec, arena *a) {
    int32_t items = decision->size;
    *l = (lists){.end = items,
                 .ordered = spec->ordered,
                 .has_fixed = decision->fixed,
                 .allowed = decision->allowed};
    if (!RESERVE(a, l->all, spec->count) || !RESERVE(a, l->places, items) ||
        !RESERVE(a, l->drafted, spec->count) || !RESERVE(a, l->objectives, spec->count))
        return false;
    if (spec->followers && RESERVE(a, l->bonds, items)) {
        memset(l->bonds, -1, (size_t)items * sizeof *l->bonds);
        for (int32_t item = 0; item < items; item++)
            if ((l->bonds[item].follower = spec->followers[item]) >= 0)
                l->bonds[spec->followers[item]].leader = item;
    }
    l->count = spec->count;
    for (int32_t k = 0; k < l->count; k++) {
        l->all[k].fixed = l->has_fixed ? decision->fixed[k] : 0;
        if (!sequence_reserve(l, &l->all[k].now, 0))
            return false;
    }
    return !a->failed;
}

void lists_free(lists *l) {
    for (const list *one = l->all; one < l->all + l->count; one++) {
        free(one->now.items ? one->now.items - 1 : NULL);
        free(one->draft.items ? one->draft.items - 1 : NULL);
    }
}

sequence *lists_draft(lists *l, int32_t k, int32_t length) {
    list *one = &l->all[k];
    if (!sequence_reserve(l, &one->draft, length))
        return NULL;
    one->drafted = true;
    l->drafted[l->draft_count++] = k;
    sequence_end_at(l, &one->draft, 0);
    return &one->draft;
}

void lists_drop_drafts(lists *l) {
    while (l->draft_count)
        l->all[l->drafted[--l->draft_count]].drafted = false;
}

INLINED void append(const lists *l, sequence *s, span piece) {
    const int64_t *items = l->all[piece.list].now.items + piece.from;
    int64_t *to = s->items + s->length;
    int32_t length = span_length(piece);
    if (piece.reversed)
        for (int32_t at = 0; at < length; at++)
            to[at] = items[length - 1 - at];
    else
        memcpy(to, items, (size_t)length * sizeof *to);
    sequence_end_at(l, s, s->length + length);
}

INLINED span kept(int32_t k, int32_t from, int32_t to) {
    return (span){k, from, to, false};
}

static bool draft_replaced(lists *l, span leaving, span entering) {
    int32_t k = leaving.list, length = l->all[k].now.length;
    sequence *draft = lists_draft(l, k, length - span_length(leaving) + span_length(entering));
    if (!draft)
        return false;
    append(l, draft, kept(k, 0, leaving.from));
    append(l, draft, entering);
    append(l, draft, kept(k, leaving.to, length));
    return true;
}

bool lists_draft_trade(lists *l, const trade *t) {
    int32_t k = t->first.list, length = l->all[k].now.length;
    if (k != t->second.list)
        return draft_replaced(l, t->first, t->second) && draft_replaced(l, t->second, t->first);
    sequence *draft = lists_draft(l, k, length);
    if (!draft)
        return false;
    append(l, draft, kept(k, 0, t->first.from));
    append(l, draft, t->second);
    append(l, draft, kept(k, t->first.to, t->second.from));
    append(l, draft, t->first);
    append(l, draft, kept(k, t->second.to, length));
    return true;
}

void lists_flip(lists *l) {
    for (int32_t at = 0; at < l->draft_count; at++) {
        list *one = &l->all[l->drafted[at]];
        sequence held = one->now;
        one->now = one->draft;
        one->draft = held;
        lists_index(l, l->drafted[at], 0);
    }
}

/* An item is known by its predecessor, and by its list if it is the first or there is no order. */
static uint64_t hash_of_list(const lists *l, int32_t k, const sequence *s) {
    uint64_t hash = 0;
    for (int32_t at = 0; at < s->length; at++)
        hash ^= hash_at((int32_t)s->items[at], l->ordered && at ? s->items[at - 1] : l->end + k);
    return hash;
}

uint64_t lists_hash_change(const lists *l) {
    uint64_t change = 0;
    for (int32_t at = 0; at < l->draft_count; at++) {
        int32_t k = l->drafted[at];
        change ^= hash_of_list(l, k, &l->all[k].now) ^ hash_of_list(l, k, &l->all[k].draft);
    }
    return change;
}

void lists_write(const lists *l, int64_t *x) {
    int64_t *items = x + l->count;
    for (int32_t k = 0; k < l->count; k++) {
        const sequence *s = &l->all[k].now;
        x[k] = s->length;
        memcpy(items, s->items, (size_t)s->length * sizeof *items);
        items += s->length;
    }
}
