/* How much a violation weighs against the cost: a common weight, and for each part or list a factor
 * that grows while that one stays violated. */
#ifndef MODELS_PENALTIES_H
#define MODELS_PENALTIES_H

#include "models/arena.h"

typedef struct penalties {
    double common;
    double tie_break; /* what a unit of cost counts for in lists while the violation comes first */
    bool unweighed;   /* nothing has shown its scale yet */
    bool restrained;  /* since it was last adapted, it has counted against a move */
    uint64_t infeasible_at; /* the move at which the walker was last seen to be infeasible */

    int32_t count; /* of the parts or lists */
    double *of;
    double total, scale;      /* the scale makes the factors' mean 1 */
    int32_t *violated, *rank; /* the violated parts, and each part's place among them or -1 */
    int32_t violated_count;
    uint32_t epoch;       /* how often the factors of all parts have been changed at once */
    uint64_t evaluations; /* since their factors last grew */
} penalties;

bool penalties_init(penalties *g, int32_t count, arena *a);
/* Gives all parts the same factor. */
void penalties_level(penalties *g);
/* Call it after so many evaluations, at this progress of the cooling cycle. */
void penalties_adapt(walker *w, uint64_t evaluations, double progress);

/* A weight at which a violation safely outweighs the gain that it buys. */
INLINED double weight_against(double gain, double violation) {
    return 2 * gain / violation;
}

INLINED double weight_of(const penalties *g, int32_t number) {
    return g->of[number] * g->scale;
}

INLINED void penalties_mark(penalties *g, int32_t number, bool violated) {
    int32_t rank = g->rank[number];
    if (violated && rank < 0) {
        g->violated[g->rank[number] = g->violated_count++] = number;
    } else if (!violated && rank >= 0) {
        int32_t last = g->violated[--g->violated_count];
        g->violated[g->rank[last] = rank] = last;
        g->rank[number] = -1;
    }
}

#endif
