/* The rules of the search. model_scale_option changes one, and a factor of 0 switches off those
 * that are marked with a star. configs/benchmarks/models/ablation.py measures what each is worth.
 *
 * A sweep is one evaluation for each position or item. cooling.h explains the mobility. */
#ifndef MODELS_OPTIONS_H
#define MODELS_OPTIONS_H

#include "models/basics.h"

/* clang-format off */
#define EACH_OPTION(X) \
    /*           plain Combined parts Lists */ \
    X(caution,      2,    2,    2,    2)    /* * idle sweeps until the first descent may be infeasible */ \
    X(stall,        8,    8,    8,    8)    /*   idle sweeps until it ends, where `gain` does not apply */ \
    X(descent,      0,    0,    100,  40)   /*   else its least sweeps, and after those */ \
    X(gain,         0,    0,    0.05, 0.2)  /*   it ends once its last third gains less than this share, */ \
    X(impatience,   0,    0,    2,    0)    /* * plus this times the share of the budget that is spent */ \
    X(first_cycle,  16,   16,   16,   16)   /*   the first cycle's length over the descent's */ \
    X(short_cycles, 0.2,  0.2,  0.2,  0.2)  /* * the share of the budget for cycles before the last */ \
    X(levelling,    0.1,  0.1,  0.1,  0)    /*   the share of a cycle for finding the level's mobility */ \
    X(mobility,     0.5,  0.5,  0.5,  6)    /*   where the cooling starts, as a share of that if found */ \
    X(cooling,      100,  100,  100,  100)  /*   the factor by which the mobility falls */ \
    X(freezing,     0.02, 0.02, 0.02, 0.02) /* * the share of a cycle for a last descent */ \
    X(agility,      400,  400,  400,  400)  /*   by how many factors of e a cycle could change the heat */ \
    X(deference,    2,    2,    2,    2)    /* * how far the stiffer neighbourhoods leave the steering */ \
    X(polish,       0,    0,    0.15, 0)    /* * the share of a cycle for the polish */ \
    X(copying,      0.01, 0,    0.001, 0.002) /*   a walk is longer by this for each position, to pay \
                                                 for copying x, where a move costs less than that */ \
    X(breadth,      0,    0,    8,    30)   /*   the moves of a position that have a chance */ \
    X(inertia,      10,   10,   100,  100)  /*   the sweeps in which the common weight can fall by e */ \
    X(tolerance,    20,   20,   3,    3)    /*   how much violation it aims at: see penalties.c */ \
    X(haste,        0,    0,    0.5,  0.5)  /* * it falls faster by this for each feasible sweep */ \
    X(growth,       0,    0,    0.01, 0.006) /* * of a violated part's factor, as each move is tried once */ \
    X(stranding,    1,    0,    1,    0)    /* * moves that never mend a violation start feasible */ \
    X(focus,        0,    0,    0.7,  0.7)  /* * the share of the moves that start in a violated part */ \
    X(room,         0,    0,    1,    0)    /* * the others favour parts that have been cheaper */ \
    X(records,      0,    0,    1,    0)    /* * and terms along which moves have been taken */ \
    X(copied,       0,    0,    0.5,  0)    /* * the share of the runs filled with a value nearby */ \
    X(within,       0,    0,    0.25, 0)    /* * the share of the swaps of runs that stay in one part */ \
    X(bags,         0,    0,    8,    0)    /* * parts of this length are remembered: see bags.h */ \
    X(doubt,        0,    0,    32,   128)  /*   one in so many moves is priced whatever its bound */ \
    X(reach,        0.5,  0.5,  0,    0)    /* * a distance is tried by this power of its success */ \
    X(ring,         1,    1,    0,    0)    /* * swaps favour the positions that have changed lately */ \
    X(skipping,     0.125, 0,   0,    0)    /* * a move is mostly skipped if this share of its last loss \
                                                 was above the temperature */ \
    X(stay,         0,    0,    0,    16)   /* * so many moves of one item are tried in a row */ \
    X(removed,      0,    0,    0,    12)   /*   about so many items are taken out to rebuild, */ \
    X(stretch,      0,    0,    0,    10)   /*   in stretches of up to this many */ \
    X(warning,      0,    0,    0,    1)    /* * a list that is too full in one gap is so in the others */ \
    X(sorting,      0,    0,    0,    0.75) /* * the share of the rebuildings that sort their items */
/* clang-format on */

#define FIELD(name, ...) double name;
typedef struct options {
    EACH_OPTION(FIELD)
} options;

static inline options options_for(const model_spec *spec) {
    int32_t column = spec->lists.count ? 3 : spec->parts.starts ? 2 : spec->decision_count > 1;
#define DEFAULT(name, ...) .name = (double[]){__VA_ARGS__}[column],
    return (options){EACH_OPTION(DEFAULT)};
}

#endif
