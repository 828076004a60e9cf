/* Building neighbour lists during a run. */
#ifndef GRAPHS_BUILD_H
#define GRAPHS_BUILD_H

#include "common/watch.h"

/* As graph_build without a matrix, for distinct edges in ascending order, lower end first. If the
 * watch says that the run is over, the lists are left unfinished. */
bool graph_build_ascending(int32_t n, const int32_t *pairs, int64_t count, int64_t *offsets,
                           int32_t *neighbours, watch *w);

#endif
