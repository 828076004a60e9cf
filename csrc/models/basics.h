/* What all kinds of solution and all their moves have in common. */
#ifndef MODELS_BASICS_H
#define MODELS_BASICS_H

#include <math.h>
#include <string.h>

#include "models/api.h"

#define INLINED static inline __attribute__((always_inline))

/* Sums in double and in single precision may be off by these shares. */
#define ROUNDING 1e-9
#define FLOAT_ROUNDING 1e-6
/* A smaller violation or relative change is probably an error in the last bits. */
#define TINY 1e-12
/* Weights and temperatures stay within this and its inverse, so that their products are finite. */
#define VAST 1e150

/* The tables of recent solutions and of bags have 2 to this power of places. */
enum { CACHE_BITS = 14 };

typedef model_shape shape;
typedef struct walker walker;

/* Each shape says what the three numbers mean. */
typedef struct move {
    int32_t i, j, k;
} move;

/* The cost is the objective with the sign that makes lower better. */
typedef struct value {
    double cost, violation;
} value;

INLINED bool feasible(value v) {
    return v.violation == 0 && v.cost < INFINITY;
}

INLINED int32_t below(ils_rng *rng, int32_t n) {
    return (int32_t)ils_random_below(rng, (uint32_t)n);
}

/* Uniform among the n - 1 numbers other than `but`. */
INLINED int32_t other_than(ils_rng *rng, int32_t n, int32_t but) {
    int32_t drawn = below(rng, n - 1);
    return drawn + (drawn >= but);
}

INLINED double clamp(double x, double low, double high) {
    return fmin(fmax(x, low), high);
}

INLINED int32_t least_of(int32_t a, int32_t b) {
    return a < b ? a : b;
}

INLINED int32_t most_of(int32_t a, int32_t b) {
    return a > b ? a : b;
}

/* A solution's hash is the exclusive or of these. */
INLINED uint64_t hash_at(int32_t place, int64_t content) {
    return ils_hash((uint64_t)place << 32 ^ (uint64_t)content);
}

#endif
