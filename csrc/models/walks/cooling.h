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

#include "models/neighbourhood.h"
#include "models/walks/first_descent.h"

typedef struct cooling {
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
} cooling;

cooling cooling_at(const ils_context *context);
/* Call it before each walk. It may change the walker's phase. */
void cooling_plan(cooling *c, walker *w);
/* Of `tried` worsening moves in one neighbourhood, `taken` were accepted. A position has `breadth`
 * moves there, and each try took `effort` evaluations. */
void cooling_steer(model *self, ease *own, double breadth, double effort, uint32_t tried,
                   uint32_t taken);

#endif
