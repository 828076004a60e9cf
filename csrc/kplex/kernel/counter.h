/* Bit-sliced counters. Plane j holds bit j of every vertex's counter, so that one vector operation
 * serves as many vertices as a vector has bits:
 *
 *     vertex     0 1 2 3 4 ...
 *     plane 0    1 0 1 1 0
 *     plane 1    0 1 1 1 0
 *     plane 2    0 0 0 1 0
 *     value      1 2 3 -1 0     in two's complement
 *
 * The planes of one vector of vertices lie side by side, and these functions work on one such
 * column. */
#ifndef KPLEX_COUNTER_H
#define KPLEX_COUNTER_H

#include "kplex/kernel/bitset.h"

enum { MAX_PLANES = 32 };
#define FOR_PLANES(j, planes) _Pragma("GCC unroll 8") for (int j = 0; j < (planes); j++)

/* Adds 1 for the vertices that the row `in` misses, and subtracts 1 for those that `out` misses, by
 * a ripple carry from the planes `before` to `after`. Returns the carry out of the last plane. */
INLINE vec counter_step(vec *after, const vec *before, int planes, vec in, vec out) {
    vec change = in ^ out;
    FOR_PLANES (j, planes) {
        vec plane = before[j];
        after[j] = plane ^ change;
        change &= plane ^ in;
    }
    return change;
}

/* Narrows a set to its vertices with the highest count or, if `flip` is all ones, the lowest, by a
 * walk down the lowest `planes` planes of columns that are `stride` apart. Whether a plane leaves
 * any vertex is hard to predict, so that is a mask and not a branch. */
INLINE subset counter_narrow(vec *set, ptrdiff_t vecs, const vec *columns, ptrdiff_t stride,
                             int planes, uint64_t flip) {
    vec any = {0};
    const vec *bits = columns + planes - 1;
    FOR_VECS (i, vecs)
        any |= set[i] & (bits[i * stride] ^ flip);
    for (; bits > columns; bits--) {
        vec keep = vec_none(any);
        any = (vec){0};
        FOR_VECS (i, vecs) {
            vec left = set[i] & ((bits[i * stride] ^ flip) | keep);
            any |= left & (bits[i * stride - 1] ^ flip);
            set[i] = left;
        }
    }
    vec keep = vec_none(any);
    uint64_t summary = 0;
    FOR_VECS (i, vecs)
        summary = summary_with(summary, set[i] &= (bits[i * stride] ^ flip) | keep);
    return (subset){set, set, 0, summary};
}

/* A full adder: adds a and b to the plane, and returns the carry. */
INLINE vec counter_add_two(vec *plane, vec a, vec b) {
    vec odd = a ^ b, carry = (a & b) | (*plane & odd);
    *plane ^= odd;
    return carry;
}

INLINE void counter_fill(vec *column, int planes, int32_t value) {
    for (int j = 0; j < planes; j++)
        column[j] = (vec){0} - ((uint32_t)value >> j & 1);
}

/* The number of planes that hold 0 to `largest`. */
INLINE int planes_for(int32_t largest) {
    return largest ? 32 - __builtin_clz((uint32_t)largest) : 0;
}

#endif
