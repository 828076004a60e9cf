/* How much a violation weighs against the cost. */
#ifndef MODELS_PENALTIES_H
#define MODELS_PENALTIES_H

#include "models/walker.h"

/* Call it after so many evaluations. */
void adapt_weights(walker *w, uint64_t evaluations);

#endif
