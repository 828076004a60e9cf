/* The temperature of a model's annealing walks, which needs no knowledge of the objective's scale.
 *
 * It is 0 until the first descent stalls. From then on it is steered to a mobility: the number of
 * worsening moves that are accepted for each position, in one pass over all moves. The first part
 * of a cycle finds the mobility at which the walk stays level with that descent, since a hotter one
 * would waste its time. Over the rest, the mobility falls geometrically.
 *
 * The neighbourhoods share the temperature, and the one that moves most easily has the most say in
 * it. One that suits the problem badly would otherwise heat the walk until its own moves are taken.
 *
 * Each cycle is twice as long as the one before, and the last takes most of the budget. The short
 * ones give good solutions early, and further chances where a walk may freeze the wrong way.
 *
 * The changing weights of violated parts shake a solution so hard that its small costs never
 * settle. There a cycle ends with a polish: a second cooling, among feasible solutions alone. */
#ifndef MODELS_COOLING_H
#define MODELS_COOLING_H

#include "models/walks/first_descent.h"

/* The models differ in what their first descent says, and in what a mobility means for them. */
typedef enum regime {
    PLAIN,
    /* An objective that decodes several arrays has wide plateaus, on which the descent stalls far
     * from the best. So the cooling goes on much further. */
    COMBINED,
    /* Changing weights keep the walk moving with no heat at all. So the descent never stalls and is
     * ended once it gains little, and the temperature has a floor that falls geometrically. */
    BY_PARTS,
    /* Rebuilding descends so well that a walk which stays level is frozen. So a cycle starts at a
     * fixed, high mobility, and the descent is short. */
    BY_LISTS
} regime;

/* Fading counts of one neighbourhood's worsening moves. */
typedef struct ease {
    double tried;
    double mobility; /* those taken, times the moves of a position */
    uint64_t at;     /* the run's moves when it last walked */
} ease;

typedef struct cooling {
    regime regime;
    bool polishes, polishing; /* whether its cycles end with a polish, and one is under way */
    double temperature, mobility;
    double pace;           /* how fast the temperature follows the mobility */
    double floor, ceiling; /* of the temperature */

    first_descent descent;
    double level; /* the cost at which that ended */
    double level_mobility, level_temperature;

    double progress; /* through the cycle, from 0 to 1 */
    uint64_t cycle_start, cycle_length;
    bool last_cycle;
    double spent_before; /* its start */

    ease *eases; /* of each neighbourhood */
    int32_t neighbourhoods;
} cooling;

/* Starts afresh. `regime`, `polishes`, `eases` and `neighbourhoods` must be set. */
void cooling_start(cooling *c, const ils_context *context);
/* Call it before each walk. `budgeted` is false while context->spent stands still. */
void cooling_plan(cooling *c, const ils_context *context, int32_t size, double cost, bool budgeted);
/* Of `tried` worsening moves, `taken` were accepted. A position has `options` moves, and each try
 * took `effort` evaluations. */
void cooling_steer(cooling *c, const ils_context *context, int32_t neighbourhood, double options,
                   double effort, uint32_t tried, uint32_t taken);

#endif
