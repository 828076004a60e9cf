/* Random moves. Those of parts and lists favour the violated ones, and what lies near. */
#ifndef MODELS_DRAWS_H
#define MODELS_DRAWS_H

#include "models/neighbourhood.h"

bool draw_in_parts(walker *w, neighbourhood *nb, shape kind, move *m);
bool draw_run(walker *w, neighbourhood *nb, shape kind, move *m);
bool draw_trade(walker *w, neighbourhood *nb, shape kind, move *m);
bool draw_rebuilding(walker *w, neighbourhood *nb, shape kind, move *m);

INLINED bool draw_anywhere(walker *w, neighbourhood *nb, shape kind, move *m) {
    ils_rng *rng = &w->context->rng;
    return nb->space->n && random_move(nb->space, kind, below(rng, nb->space->n), -1, rng, m);
}

#endif
