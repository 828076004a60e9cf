/* The rules of the search. model_scale_option changes one, and a factor of 0 switches off those
 * with a star. configs/benchmarks/models/ablation.py measures what each is worth.
 *
 * A sweep is one evaluation for each position or item. cooling.h explains the mobility. */
#ifndef MODELS_OPTIONS_H
#define MODELS_OPTIONS_H

#include "models/basics.h"

/* clang-format off */
#define EACH_OPTION(X) /* for a plain model, Combined, parts and Lists */ \
    X(caution,     2, 2, 2, 2)         /* * idle sweeps until the first descent may stray */ \
    X(stall,       8, 32, 32, 8)       /*   idle sweeps until it ends, if they are also */ \
    X(patience,    0, 0, 0, .125)      /* * this share of its length; or, with a `gain`: */ \
    X(descent,     0, 0, 40, 40)       /*   its least sweeps, after which it ends */ \
    X(gain,        0, 0, .05, .1)      /*   if its last third gains less than this share */ \
    X(impatience,  0, 0, 2, 0)         /* * plus this times the share of the budget spent */ \
    X(first_cycle, 16, 16, 16, 16)     /*   the first cycle's length over the descent's */ \
    X(early,       .2, .2, .2, .2)     /* * the budget's share for cycles before the last */ \
    X(levelling,   .1, .1, .1, 0)      /*   a cycle's share for finding the level */ \
    X(mobility,    .5, .5, .5, 6)      /*   at the cooling's start, times the level's */ \
    X(cooling,     100, 3e3, 100, 100) /*   the factor by which it falls */ \
    X(freezing,    .02, .02, .02, .02) /* * a cycle's share for a last descent */ \
    X(floor,       0, 0, .5, 0)        /* * the first floor, over the level's temperature */ \
    X(ceiling,     0, 0, 0, .3)        /* * over the mean cost of an item after the descent */ \
    X(polish,      0, 0, .15, 0)       /* * a cycle's share for the polish */ \
    X(agility,     400, 400, 400, 400) /*   factors of e that the heat can move in a cycle */ \
    X(deference,   2, 2, 2, 2)         /* * how far stiff neighbourhoods yield in steering */ \
    X(breadth,     0, 0, 8, 30)        /*   the moves of a position that have a chance */ \
    X(copying,     .02, 0, .001, .004) /*   a cheap move's walk is longer by this times n */ \
    X(inertia,     10, 10, 400, 100)   /*   sweeps in which the common weight falls by e */ \
    X(tolerance,   20, 20, 3, 3)       /*   the violation that it aims at: see penalties.c */ \
    X(haste,       0, 0, .5, .5)       /* * it falls faster by this for each feasible sweep */ \
    X(growth,      0, 0, .02, .006)    /* * of a violated part's factor, as all moves pass */ \
    X(stranding,   1, 0, 1, 0)         /* * moves that mend no violation start feasible */ \
    X(focus,       0, 0, .7, .7)       /* * the share of moves from a violated part or list */ \
    X(room,        0, 0, 1, 0)         /* * the others favour parts that have been cheaper */ \
    X(records,     0, 0, 1, 0)         /* * and terms along which moves have been taken */ \
    X(copied,      0, 0, .5, 0)        /* * the share of runs filled with a nearby value */ \
    X(within,      0, 0, .25, 0)       /* * the share of swaps of runs within one part */ \
    X(bags,        0, 0, 8, 0)         /* * parts this long are remembered: see bags.h */ \
    X(flips,       0, 0, 24, 0)        /* * a flip is the best of so many: see flips.h */ \
    X(doubt,       0, 0, 32, 128)      /*   one move in so many is priced despite its bound */ \
    X(reach,       .5, .5, 0, 0)       /* * a distance is tried by this power of its chance */ \
    X(ring,        1, 1, 0, 0)         /* * swaps favour positions that have changed lately */ \
    X(skipping,    .125, 0, 0, 0)      /* * skip a move if this times its last loss is > T */ \
    X(holding,     0, 0, 0, 3)         /*   no list is emptied if more are then violated */ \
    X(wall,        0, 0, 0, .5)        /*   if lists' fixed costs are this share of all, */ \
    X(closing,     0, 0, 0, .4)        /* * this share of a cycle goes to closing them */ \
    X(opening,     0, 0, 0, .03)       /* * the share of the rebuildings that open a list */ \
    X(emptying,    0, 0, 0, .3)        /* * and that empty one, times its length */ \
    X(leniency,    0, 0, 0, 300)       /* * the heat for opening one with left-out items */ \
    X(urgency,     0, 0, 0, 20)        /* * a factor on `growth` while a list is being closed */ \
    X(leash,       0, 0, 0, .25)       /* * turn back this far, in T n, from the incumbent */ \
    X(depth,       0, 0, 0, 5)         /* * the extra credit of compound moves: see headway.c */ \
    X(blending,    0, 0, 0, 50)        /* * the sum's first weight over that of a user's total */ \
    X(disorder,    0, 0, 0, 10)        /*   a factor on `breadth` for lists with no order */ \
    X(relinking,   0, 0, 0, 50)        /*   a list of this length is long: see relinking.c */ \
    X(homing,      0, 0, 0, .75)       /* * where lists differ, the share of moves to a home */ \
    X(heaps,       0, 0, 0, 1)         /* * a list of left-out items is not reordered */ \
    X(stay,        0, 0, 0, 16)        /*   so many moves of one item are tried in a row */ \
    X(removed,     0, 0, 0, 12)        /*   a rebuilding takes out about so many items, */ \
    X(stretch,     0, 0, 0, 10)        /*   in stretches of up to so many */ \
    X(sorting,     0, 0, 0, .75)       /* * the share of the rebuildings that sort them */ \
    X(warning,     0, 0, 0, 1)         /* * a list too full in one gap is so in the others */
/* clang-format on */

#define FIELD(name, ...) double name;
typedef struct options {
    EACH_OPTION(FIELD)
} options;

static inline options options_for(const model_spec *spec) {
    int32_t column = spec->lists.count ? 3 : spec->parts.starts ? 2 : spec->decision_count > 1;
#define DEFAULT(name, ...) .name = (double[]){__VA_ARGS__}[column],
    options chosen = {EACH_OPTION(DEFAULT)};
    /* The first descent in an order stalls on a plateau, so its level is too hot. */
    chosen.mobility *= !column && spec->decisions->kind == MODEL_PERMUTATION ? 0.3 : 1;
    return chosen;
}

#endif
