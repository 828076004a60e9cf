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
 * The kinds of model differ in options.h. An annealing walk in lists that stays level is frozen,
 * since rebuilding descends so well, so their cycles start at a fixed, high mobility. The changing
 * weights of violated parts keep a walk moving with no heat, so their temperature has a sinking
 * floor. They also keep small costs from settling, so a cycle ends with a polish: a second cooling,
 * among feasible solutions alone. Where lists have a fixed cost, a cycle begins by closing some. */
#ifndef MODELS_COOLING_H
#define MODELS_COOLING_H

#include "models/neighbourhood.h"

/* The stretch at a temperature of 0 with which a search begins. */
typedef struct first_descent {
    uint64_t started, improved; /* the moves at its start and at its latest gain */
    uint64_t calm_from;         /* the move at which it was last cautious */
    double small_loss;          /* follows the smallest losses that it refuses */

    uint64_t next_look; /* the length at which its gain is next looked at */
    double first_best, best_at_look;
} first_descent;

/* Call it before each walk of the descent. It also ends the walker's caution. */
bool first_descent_is_over(first_descent *d, walker *w);

INLINED void first_descent_refuse(first_descent *d, double loss) {
    double grown = 1.05 * d->small_loss;
    d->small_loss = grown != 0 && grown < loss ? grown : loss;
}

/* In closing.c. The first is called once, and the second before each walk. It returns the share of
 * a cycle that goes to closing lists. */
void measure_wall(walker *w);
double closing_share(walker *w);
void close_list(walker *w);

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

/* While a list is being closed the cost only breaks ties, but it keeps the lists in good shape. */
INLINED double temperature_of(const cooling *c, const walker *w) {
    if (w->phase == CLOSING)
        return c->ceiling < VAST ? w->penalties.tie_break * c->ceiling : 0;
    return is_descending(w) ? 0 : c->temperature;
}

/* Call it before each walk. It may change the walker's phase. */
void cooling_plan(cooling *c, walker *w);
/* Of `tried` worsening moves in one neighbourhood, `taken` were accepted. A position has `breadth`
 * moves there, and each try took `effort` evaluations. The walk's `heat` scales its aim. */
void cooling_steer(model *self, ease *own, double heat, double breadth, double effort,
                   uint32_t tried, uint32_t taken);

#endif
