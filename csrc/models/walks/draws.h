/* Random moves. Those of parts and lists favour the violated ones, and what lies near. */
#ifndef MODELS_DRAWS_H
#define MODELS_DRAWS_H

#include "models/walker.h"

/* These return false if they find no move. The first serves any shape. */
bool draw_move(walker *w, const neighbourhood *nb, move *m);
bool draw_in_parts(walker *w, shape kind, move *m);
bool draw_in_lists(walker *w, shape kind, move *m);

#endif
