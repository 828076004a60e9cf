/* The second pass of a move: counting the conflicts, and classifying the vertices. Merging it with
 * the first pass would help at k = 2, but slow every larger k. */
#ifndef KPLEX_CONFLICTS_H
#define KPLEX_CONFLICTS_H

#include <string.h>

#include "kplex/kernel/counter.h"
#include "kplex/kernel/plex.h"

/* Lists the rows of the vertices that only `a` has in p->ins, and of those that only `b` has in
 * p->outs. `summary` is that of their difference. Returns the length of the longer list, and fills
 * both up with rows that miss no vertex. Which list a row goes to is hard to predict, so it is
 * written to both and kept in one. */
INLINE size_t list_rows(plex *p, const vec *a, const vec *b, uint64_t summary, bool folded) {
    const vec **ins = p->ins, **outs = p->outs, *nobody = p->vertices;
    size_t stride = p->row_bytes, in = 0, out = 0;
    for (; summary; summary &= summary - 1) {
        size_t at = (size_t)word_first(summary);
        do {
            const char *rows = (const char *)p->rows + 64 * at * stride;
            uint64_t entering = words_of(a)[at], word = entering ^ words_of(b)[at];
            if (folded && !word)
                continue;
            do {
                size_t bit = (size_t)word_first(word), enters = entering >> bit & 1;
                ins[in] = outs[out] = (const vec *)(rows + bit * stride);
                in += enters;
                out += enters ^ 1;
            } while (UNLIKELY(word &= word - 1));
        } while (folded && (at += 64) < (size_t)p->vecs * VEC_WORDS);
    }
    const vec *padding[PAIRS] = {nobody, nobody, nobody, nobody};
    memcpy(ins + in, padding, sizeof padding);
    memcpy(outs + out, padding, sizeof padding);
    size_t count = in > out ? in : out;
    if (UNLIKELY(count > PAIRS))
        for (size_t i = PAIRS; i < count + PAIRS; i++)
            ins[in + i] = outs[out + i] = nobody;
    return count;
}

NOINLINE size_t list_folded(plex *p, const vec *a, const vec *b, uint64_t summary) {
    return list_rows(p, a, b, summary, true);
}

INLINE size_t list_changes(plex *p, const vec *a, const vec *b, uint64_t summary) {
    return UNLIKELY(p->vecs * VEC_WORDS > 64) ? list_folded(p, a, b, summary)
                                              : list_rows(p, a, b, summary, false);
}

/* Counts `count` of the listed rows in and as many out, from `first` on, and then classifies the
 * vertices if asked to. */
INLINE void count_conflicts(plex *p, size_t first, int count, int planes, bool classify) {
    const vec *ins[PAIRS], *outs[PAIRS];
    FOR_PLANES (j, count) {
        ins[j] = p->ins[first + (size_t)j];
        outs[j] = p->outs[first + (size_t)j];
    }
    vec open_adds = {0};
    uint64_t open_movable = 0;
    const vec *within = p->within, *loose = p->loose, *open = p->open, *members = p->members;
    vec *movable = p->movable, *adds = p->adds, *column = p->conflicts + p->vecs * planes;
    FOR_VECS (i, p->vecs) {
        column -= planes;
        vec counter[MAX_PLANES];
        FOR_PLANES (j, planes)
            counter[j] = column[j];
        FOR_PLANES (j, count)
            counter_step(counter, counter, planes, ins[j][i], outs[j][i]);
        FOR_PLANES (j, planes)
            column[j] = counter[j];
        if (!classify)
            continue;
        vec barred = members[i];
        FOR_PLANES (j, planes - 1)
            barred |= counter[j + 1];
        vec near = within[i] & ~barred, fits = near & loose[i] & ~counter[0];
        vec ready = near & open[i];
        open_movable = summary_with(open_movable, ready);
        open_adds |= fits & ready;
        movable[i] = near;
        adds[i] = fits;
    }
    if (classify) {
        p->open_movable = open_movable;
        p->can_add = vec_any(open_adds);
    }
}

/* Brings the conflicts up to date with the misses. `changed` is what count_misses last returned. */
INLINE void settle(plex *p, uint64_t changed, int planes, bool any_planes, bool classify) {
    size_t first = 0, count = list_changes(p, p->critical, p->counted, changed);
    vec *spare = p->counted;
    p->counted = p->critical;
    p->critical = spare;
    /* Unless their number is a constant, the planes stay in memory, where more pairs in one pass
     * would gain little. */
    int most = any_planes ? 1 : PAIRS;
    for (; UNLIKELY(count > (size_t)most); count -= (size_t)most, first += (size_t)most)
        count_conflicts(p, first, most, planes, false);
    if (any_planes)
        count_conflicts(p, first, 1, planes, classify);
    else if (count <= 2)
        count_conflicts(p, first, 2, planes, classify);
    else if (count <= 3)
        count_conflicts(p, first, 3, planes, classify);
    else
        count_conflicts(p, first, PAIRS, planes, classify);
}

/* See cliques.h. */
static void settle_0(plex *p, uint64_t changed) {
    (void)p, (void)changed;
}

static void settle_2(plex *p, uint64_t changed) {
    settle(p, changed, 2, false, true);
}

static void settle_3(plex *p, uint64_t changed) {
    settle(p, changed, 3, false, true);
}

static void settle_any(plex *p, uint64_t changed) {
    settle(p, changed, p->conflict_planes, true, true);
}

static void choose_settle(plex *p) {
    if (p->conflict_planes == 0)
        p->settle = settle_0;
    else if (p->conflict_planes == 2)
        p->settle = settle_2;
    else
        p->settle = p->conflict_planes == 3 ? settle_3 : settle_any;
}

#endif
