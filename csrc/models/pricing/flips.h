/* What each flip of a binary vector would lose, where all its parts only count their ones, as in a
 * cover. A flip that is refused then costs one lookup, however many parts it touches. Like the bags
 * that it rests on, this serves only to choose moves and to refuse them. */
#ifndef MODELS_FLIPS_H
#define MODELS_FLIPS_H

#include "models/pricing/calls.h"

/* Brings the table up to date with the weights. It sets `has_flips`. */
void flips_review(walker *w);
/* Call it after the parts have made a move. */
void flips_update(walker *w);

INLINED double loss_of_flip(const walker *w, int32_t i) {
    value step = w->parts->flips[i];
    return cost_factor(w) * step.cost + violation_factor(w) * w->penalties.scale * step.violation;
}

#endif
