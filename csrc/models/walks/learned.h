/* What the walks learn about a neighbourhood. */
#ifndef MODELS_LEARNED_H
#define MODELS_LEARNED_H

#include "models/basics.h"

/* Scale s holds the distances from 2^s up to 2^(s + 1). */
enum { SCALES = 31, SCALE_SLOTS = 64 };

/* For a neighbourhood of permutations: how far its moves should reach. */
typedef struct reach {
    double tried[SCALES], taken[SCALES];
    uint8_t slots[SCALE_SLOTS]; /* a scale is drawn from these */
    int32_t until_review;
} reach;

/* For another decision: a ring of the positions that have changed the value lately. */
typedef struct ring {
    int32_t *positions, size, at;
} ring;

/* Fading counts of one neighbourhood's worsening moves. */
typedef struct ease {
    double tried;
    double mobility; /* those taken, times the moves of a position */
    uint64_t at;     /* the run's moves when it last walked */
} ease;

#endif
