/* An upper bound for dense graphs. A k-plex has at most k vertices of any one colour, since those
 * miss one another. The colouring improves by Culberson's iterated greedy: colouring afresh, class
 * by class in any order, never takes more colours. */
#ifndef KPLEX_COLOURING_H
#define KPLEX_COLOURING_H

#include "kplex/kernel/kernel.h"

typedef struct colouring colouring;

/* NULL if memory runs out. Release it with free. */
colouring *colouring_create(bit_matrix graph, int32_t k);

/* Colours the graph once more, and returns that colouring's bound. Adds its effort to `work`. */
int32_t colouring_pass(colouring *self, uint64_t *work);

#endif
