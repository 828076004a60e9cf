/* Vertex sets of `vecs` vectors.
 *
 * A move is one long chain of dependent instructions, so its speed is set by latency. The pass that
 * writes a set therefore also makes its summary, a word whose bit j says that word j of the set is
 * non-zero, and a pick goes from there straight to that word. Sets of more than 64 words fold onto
 * the same 64 bits. No choice depends on the vector width, so that all instruction sets take the
 * same steps.
 *
 * A pick is thus uniform over words, and not exactly over vertices. An exact count is slower, and
 * finds no better solutions. */
#ifndef KPLEX_BITSET_H
#define KPLEX_BITSET_H

#include "ilskit.h"
#include "kplex/kernel/vector.h"

/* From the last vector to the first. */
#define FOR_VECS(i, vecs) for (ptrdiff_t i = at_least_one(vecs) - 1; i >= 0; i--)

INLINE ptrdiff_t at_least_one(ptrdiff_t vecs) {
    if (vecs < 1)
        __builtin_unreachable();
    return vecs;
}

/* A summary with one more vector, which comes before those that it has so far. */
INLINE uint64_t summary_with(uint64_t summary, vec x) {
    return (summary << VEC_WORDS | summary >> (64 - VEC_WORDS)) | vec_occupied(x);
}

INLINE const uint64_t *words_of(const vec *set) {
    return (const uint64_t *)set;
}

INLINE bool set_has(const vec *set, int32_t v) {
    return words_of(set)[v >> 6] >> (v & 63) & 1;
}

INLINE void set_insert(vec *set, int32_t v) {
    ((uint64_t *)set)[v >> 6] |= (uint64_t)1 << (v & 63);
}

INLINE void set_erase(vec *set, int32_t v) {
    ((uint64_t *)set)[v >> 6] &= ~((uint64_t)1 << (v & 63));
}

INLINE void set_copy(vec *to, const vec *from, ptrdiff_t vecs) {
    FOR_VECS (i, vecs)
        to[i] = from[i];
}

INLINE uint32_t vec_sum(vec x) {
    uint64_t total = 0;
    for (int i = 0; i < VEC_WORDS; i++)
        total += x[i];
    return (uint32_t)total;
}

INLINE uint32_t count_except(const vec *a, const vec *b, ptrdiff_t vecs) {
    vec counts = {0};
    FOR_VECS (i, vecs)
        counts += vec_count(a[i] & ~b[i]);
    return vec_sum(counts);
}

/* Writes the elements in ascending order and returns their number. */
static inline int32_t set_list(const vec *set, ptrdiff_t vecs, int32_t *list) {
    int32_t count = 0;
    for (int32_t at = 0; at < vecs * VEC_WORDS; at++)
        for (uint64_t word = words_of(set)[at]; word; word &= word - 1)
            list[count++] = 64 * at + word_first(word);
    return count;
}

/* The set a & (b ^ flip), which is never written out, with its summary. */
typedef struct subset {
    const vec *a, *b;
    uint64_t flip, summary;
} subset;

INLINE uint64_t subset_word(subset set, int32_t at) {
    return words_of(set.a)[at] & (words_of(set.b)[at] ^ set.flip);
}

INLINE subset summarise(subset set, ptrdiff_t vecs) {
    FOR_VECS (i, vecs)
        set.summary = summary_with(set.summary, set.a[i] & (set.b[i] ^ set.flip));
    return set;
}

INLINE subset set_both(const vec *a, const vec *b, ptrdiff_t vecs) {
    return summarise((subset){a, b, 0, 0}, vecs);
}

INLINE subset set_except(const vec *a, const vec *b, ptrdiff_t vecs) {
    return summarise((subset){a, b, UINT64_MAX, 0}, vecs);
}

/* A random element from the words that fold onto bit `lane` of the summary. Uses 12 bits. */
INLINE int32_t pick_in_lane(subset set, ptrdiff_t vecs, int32_t lane, uint32_t random) {
    int32_t at = lane, words = (int32_t)vecs * VEC_WORDS;
    if (UNLIKELY(words > 64)) {
        uint32_t occupied = 0;
        for (int32_t i = lane; i < words; i += 64)
            occupied += subset_word(set, i) != 0;
        uint32_t skip = (random >> 6 & 63) * occupied >> 6;
        while (!subset_word(set, at) || skip--)
            at += 64;
    }
    return 64 * at + word_next(subset_word(set, at), random);
}

/* A random element of a non-empty set: a uniform choice among its occupied words, then the next
 * bit from a random position. That is uniform for the usual set of a few scattered vertices, and
 * takes half the time of counting. Uses 24 random bits. */
INLINE int32_t subset_pick(subset set, ptrdiff_t vecs, uint32_t random) {
    uint32_t rank = (random >> 12 & 4095) * word_count(set.summary) >> 12;
    return pick_in_lane(set, vecs, word_select(set.summary, rank), random);
}

/* Quicker still, for a set that seldom has more than one element. Uses 18 random bits. */
INLINE int32_t subset_pick_any(subset set, ptrdiff_t vecs, uint32_t random) {
    return pick_in_lane(set, vecs, word_next(set.summary, random >> 12), random);
}

/* The element of a set that has just one. */
INLINE int32_t subset_only(subset set, ptrdiff_t vecs) {
    int32_t at = word_first(set.summary);
    while (UNLIKELY(vecs * VEC_WORDS > 64) && !subset_word(set, at))
        at += 64;
    return 64 * at + word_first(subset_word(set, at));
}

#endif
