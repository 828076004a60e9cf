/* What the exact search does at one node: reduce it, then choose a candidate to branch on. */
#ifndef KPLEX_BRANCH_H
#define KPLEX_BRANCH_H

#include "kplex/exact/bounds.h"

enum { DEAD_END = -1, ALL_FIT = -2 };
enum {
    /* A member is tight when it can spare less than one in this many candidates. */
    TIGHT_SHARE = 8,
    /* Below this k, pooled slack prunes too little to pay. */
    POOL_FROM_K = 7,
    /* Above this k, so does colouring. */
    COLOUR_UP_TO_K = 2,
    /* Leaving out an uncharged candidate lowers the bound, which is worth this much degree. */
    UNCHARGED_BONUS = 4
};

/* The candidate of least degree, or ALL_FIT if members and candidates together are a k-plex. */
INLINE int32_t choose(const node *x, int32_t words) {
    int32_t left = count_bits(x->candidates, words), chosen = ALL_FIT, lowest = INT32_MAX;
    bool fit = true;
    FOR_BITS (u, x->in[at], words)
        fit &= x->degrees[u] + x->slack[u] >= left;
    FOR_BITS (v, x->candidates[at], words) {
        int32_t score = x->degrees[v] - UNCHARGED_BONUS * has_bit(x->uncharged, v);
        fit &= x->degrees[v] + x->slack[v] >= left - 1;
        chosen = score < lowest ? v : chosen;
        lowest = least(score, lowest);
    }
    return fit ? ALL_FIT : chosen;
}

/* The candidate of least degree that the colouring cannot account for, or DEAD_END. In a very dense
 * node, the slack of `sparsest` is soon used up, which prunes more than the colouring does. */
INLINE int32_t choose_uncoloured(node *x, int32_t sparsest, int32_t words) {
    int32_t chosen = DEAD_END, lowest = INT32_MAX;
    colour(x, x->spare_scratch, words);
    FOR_BITS (v, x->spare_scratch[at], words) {
        chosen = x->degrees[v] < lowest ? v : chosen;
        lowest = least(x->degrees[v], lowest);
    }
    bool dense = x->k > 1 && 3 * x->degrees[sparsest] > 2 * count_bits(x->candidates, words);
    return dense && chosen != DEAD_END ? sparsest : chosen;
}

/* The dearer tests, for a node in which the others find nothing more. Returns as remove_dear. */
INLINE int32_t look_harder(node *x, int32_t newest, int32_t words) {
    int32_t needed = x->size - x->members, left = count_bits(x->candidates, words), removed = 0;
    FOR_BITS (u, x->in[at], words)
        if (u != newest && (x->degrees[u] + x->slack[u] - needed) * TIGHT_SHARE < left)
            removed += remove_distant(x, u, words);
    return removed || x->k < POOL_FROM_K ? removed : remove_dear(x, words);
}

/* Returns the candidate to branch on, DEAD_END or ALL_FIT. `newest` is the member that was last
 * branched on. */
INLINE int32_t examine(node *x, int32_t newest, int32_t words) {
    while (x->members < x->size) {
        remove_distant(x, newest, words);
        if (partition(x, words) < 0)
            return DEAD_END;
        int32_t changes = remove_weak(x, words);
        if (!find_forced(x, x->scratch, words))
            return DEAD_END;
        FOR_BITS (v, x->scratch[at], words) {
            if (!has_bit(x->candidates, v))
                return DEAD_END;
            node_take(x, v, words);
            changes++;
        }
        if (changes || (changes = look_harder(x, newest, words)) > 0)
            continue;
        int32_t v = changes ? DEAD_END : choose(x, words);
        bool colourable = x->k <= COLOUR_UP_TO_K && x->members + x->capacity < x->size;
        return v >= 0 && colourable ? choose_uncoloured(x, v, words) : v;
    }
    FOR_WORDS (i, words)
        x->candidates[i] = 0;
    return ALL_FIT;
}

#endif
