/* A weight for the violation of each part or list, which grows while that one stays violated. */
#ifndef MODELS_WEIGHTS_H
#define MODELS_WEIGHTS_H

#include "models/solutions/moves.h"

typedef struct weights {
    int32_t count;
    double *of;
    double total, scale;      /* the scale makes their mean 1 */
    int32_t *violated, *rank; /* the violated parts, and each part's place among them or -1 */
    int32_t violated_count;
    uint64_t evaluations; /* since they last grew */
} weights;

/* Call weights_free even if this fails. */
bool weights_init(weights *g, int32_t count);
void weights_free(weights *g);
/* Gives all parts the same weight. */
void weights_level(weights *g);
/* Adds so many times the average of its own weight and the mean one. The first suits parts of
 * different scales, and the second lets a weight that has faded come back. */
void weights_raise(weights *g, int32_t number, double amount);

INLINED double weight_of(const weights *g, int32_t number) {
    return g->of[number] * g->scale;
}

INLINED void weights_mark(weights *g, int32_t number, bool violated) {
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
