/* Upper bounds on the k-plexes of a node, and the candidates that they rule out or force in. */
#ifndef KPLEX_BOUNDS_H
#define KPLEX_BOUNDS_H

#include "kplex/exact/node.h"

INLINE int32_t least(int32_t a, int32_t b) {
    return a < b ? a : b;
}

/* A member can take only `slack` of the candidates that it misses. Charges candidates to members,
 * the payers, the most telling first. At most `capacity` of the charged ones can join. Returns by
 * how much the resulting bound exceeds `size`. */
INLINE int32_t partition(node *x, int32_t words) {
    int32_t left = count_bits(x->candidates, words), count = 0;
    FOR_WORDS (i, words) {
        x->uncharged[i] = x->candidates[i];
        x->payers[i] = 0;
    }
    FOR_BITS (u, x->in[at], words) {
        x->list[count] = u;
        count += x->slack[u] > 0;
    }
    x->capacity = 0;
    while (x->members + x->capacity + left >= x->size) {
        int32_t best = -1, best_missed = 1, best_slack = 1, kept = 0;
        for (int32_t i = 0; i < count; i++) {
            int32_t u = x->list[i], slack = x->slack[u];
            int32_t missed = left - count_common(node_row(x, u, words), x->uncharged, words);
            x->list[kept] = u;
            kept += missed > slack;
            if (missed * best_slack > best_missed * slack) {
                best = u;
                best_missed = missed;
                best_slack = slack;
            }
        }
        x->work += (uint64_t)count * (uint64_t)(words + 4);
        if (best < 0)
            break;
        count = kept;
        left -= best_missed;
        x->capacity += best_slack;
        add_bit(x->payers, best);
        keep_neighbours(x, x->uncharged, best, words);
    }
    FOR_WORDS (i, words)
        x->charged[i] = x->candidates[i] & ~x->uncharged[i];
    return x->members + x->capacity + left - x->size;
}

/* Removes each candidate that, once in, would bring the partition's bound below `size`. Returns how
 * many went. */
INLINE int32_t remove_weak(node *x, int32_t words) {
    int32_t needed = x->size - x->members - 1, removed = 0;
    int32_t uncharged = count_bits(x->uncharged, words), payers = count_bits(x->payers, words);
    FOR_BITS (v, x->candidates[at], words) {
        const uint64_t *row = node_row(x, v, words);
        int32_t free_ones = count_common(row, x->uncharged, words);
        int32_t paid_ones = count_common(row, x->charged, words);
        int32_t capacity = x->capacity - payers + count_common(row, x->payers, words);
        int32_t is_free = has_bit(x->uncharged, v);
        x->degrees[v] = free_ones + paid_ones;
        int32_t reach = least(free_ones + least(paid_ones, capacity) + x->slack[v],
                              uncharged - is_free + capacity);
        if (reach < needed) {
            clear_bit(x->candidates, v);
            clear_bit(is_free ? x->uncharged : x->charged, v);
            uncharged -= is_free;
            removed++;
        }
    }
    x->work += (uint64_t)(count_bits(x->candidates, words) + removed) * (uint64_t)(3 * words + 10);
    return removed;
}

/* Puts in `forced` the candidates that the bound cannot do without. False if it falls short. */
INLINE bool find_forced(node *x, uint64_t *forced, int32_t words) {
    int32_t needed = x->size - x->members;
    int32_t spare = x->capacity + count_bits(x->uncharged, words) - needed;
    FOR_WORDS (i, words)
        forced[i] = spare ? 0 : x->uncharged[i];
    FOR_BITS (u, x->in[at], words) {
        const uint64_t *row = node_row(x, u, words);
        int32_t free_ones = count_common(row, x->uncharged, words);
        int32_t paid_ones = count_common(row, x->charged, words);
        int32_t reach = free_ones + least(paid_ones, x->capacity) + x->slack[u];
        x->degrees[u] = free_ones + paid_ones;
        if (reach < needed)
            return false;
        if (reach == needed)
            FOR_WORDS (i, words)
                forced[i] |= row[i] & (paid_ones > x->capacity ? x->uncharged : x->candidates)[i];
    }
    x->work += (uint64_t)x->members * (uint64_t)(2 * words + 8);
    return spare >= 0;
}

/* Beside their common neighbours, a member and a candidate can take only their two slacks. Removes
 * the candidates for which that is too few, and returns how many went. */
INLINE int32_t remove_distant(node *x, int32_t member, int32_t words) {
    const uint64_t *near = node_row(x, member, words);
    int32_t needed = x->size - x->members - 1 - x->slack[member];
    int32_t before = count_bits(x->candidates, words);
    FOR_WORDS (i, words)
        x->scratch[i] = near[i] & x->candidates[i];
    FOR_BITS (v, x->candidates[at], words) {
        int32_t common = count_common(node_row(x, v, words), x->scratch, words);
        if (common + x->slack[v] - !has_bit(near, v) < needed) {
            clear_bit(x->candidates, v);
            clear_bit(x->scratch, v);
        }
    }
    x->work += (uint64_t)before * (uint64_t)(words + 4);
    return before - count_bits(x->candidates, words);
}

/* Pools the slack of the members that an average choice of candidates would overdraw. A candidate
 * costs one for each of them that it misses, and the cheapest choice must fit in the pool. Removes
 * the candidates that are too dear and returns how many went, or -1 if no choice fits.
 * The degrees must be up to date, and there must be enough candidates. */
INLINE int32_t remove_dear(node *x, int32_t words) {
    int32_t before = count_bits(x->candidates, words), needed = x->size - x->members;
    int32_t pool = 0, pooled = 0, *counts = x->list;
    FOR_WORDS (i, words)
        x->scratch[i] = 0;
    counts[0] = 0;
    FOR_BITS (u, x->in[at], words)
        if ((before - x->degrees[u]) * needed > x->slack[u] * before) {
            add_bit(x->scratch, u);
            pool += x->slack[u];
            counts[++pooled] = 0;
        }
    FOR_BITS (v, x->candidates[at], words)
        counts[x->costs[v] = pooled - count_common(node_row(x, v, words), x->scratch, words)]++;
    x->work += (uint64_t)before * (uint64_t)(words + 8);
    int32_t dearest = -1;
    while (needed > 0) {
        int32_t taken = least(needed, counts[++dearest]);
        needed -= taken;
        pool -= taken * dearest;
    }
    if (pool < 0)
        return -1;
    FOR_BITS (v, x->candidates[at], words)
        if (x->costs[v] > dearest + pool)
            clear_bit(x->candidates, v);
    return before - count_bits(x->candidates, words);
}

/* Colours uncharged candidates, from the dense end of the order, for as long as the bound that they
 * give stays below `size`. Those of one colour miss one another, so t of them can join only if each
 * has a slack of t - 1. Leaves the others in `uncoloured`; a k-plex of `size` needs one of those.
 * The partition's capacity must itself fall short. */
INLINE void colour(node *x, uint64_t *uncoloured, int32_t words) {
    uint64_t *fitting = x->scratch;
    int32_t room = x->size - 1 - x->members - x->capacity;
    FOR_WORDS (i, words)
        uncoloured[i] = x->uncharged[i];
    for (int32_t joining = 1; room > 0 && joining; room -= joining) {
        joining = 0;
        FOR_WORDS (i, words)
            fitting[i] = uncoloured[i];
        for (int32_t at = words; at--;)
            while (fitting[at]) {
                int32_t v = 64 * at + 63 - __builtin_clzll(fitting[at]);
                int32_t joins = x->slack[v] >= joining;
                clear_bit(fitting, v);
                if (joining + joins > room)
                    continue;
                joining += joins;
                clear_bit(uncoloured, v);
                FOR_WORDS (i, words)
                    fitting[i] &= ~node_row(x, v, words)[i];
                x->work += (uint64_t)words + 8;
            }
    }
}

#endif
