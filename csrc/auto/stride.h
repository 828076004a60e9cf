/* The typical amount by which a new best beats the old one: the geometric mean of the latest few.
 * Unlike the mean gain or loss, it does not grow when the search wanders far and comes back. */
#ifndef AUTO_STRIDE_H
#define AUTO_STRIDE_H

#include <math.h>

#include "ilskit.h"

enum { STRIDE_MEMORY = 10 };
/* A smaller relative difference is taken for rounding. */
#define STRIDE_NOISE 1e-12

typedef struct stride {
    double size; /* 0 until there is a step */
    double steps;
} stride;

/* Ignores a step that is not positive, and returns whether it counted. */
static inline bool stride_add(stride *s, double step, double objective) {
    if (!(step > STRIDE_NOISE * fabs(objective)) || isinf(step))
        return false;
    s->steps += s->steps < STRIDE_MEMORY;
    s->size = s->size > 0 ? s->size * pow(step / s->size, 1 / s->steps) : step;
    return true;
}

#endif
