/* Prices a move by the parts that it touches. The objective may be whole instead. */
#ifndef MODELS_BY_PARTS_H
#define MODELS_BY_PARTS_H

#include "models/pricing/calls.h"

/* It gives up on a move that is likely to lose more than `limit`. */
trial price_by_parts(walker *w, const neighbourhood *nb, shape kind, move m, double limit);
void make_by_parts(walker *w, const neighbourhood *nb, shape kind, move m);
/* Evaluates the parts whose copies differ from x, or all of them. */
void refresh_parts(walker *w, bool all);
value sum_of_parts(const walker *w);

#endif
