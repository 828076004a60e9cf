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

#include "kplex/kernel/vector.h"

/* Adds 1 to the counters in `change`, or subtracts 1 where `down` is set too: a ripple carry.
 * Returns the counters that are -1 afterwards. */
INLINE vec counter_step(vec *column, int planes, vec change, vec down) {
    vec all_ones = ~(vec){0};
#pragma GCC unroll 16
    for (int j = 0; j < planes; j++) {
        vec before = column[j];
        all_ones &= column[j] = before ^ change;
        change &= before ^ down;
    }
    return all_ones;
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
