/* A neighbourhood: how its moves are drawn, priced and made, and what is learned about it. */
#ifndef MODELS_NEIGHBOURHOOD_H
#define MODELS_NEIGHBOURHOOD_H

#include "models/walker.h"

typedef struct model model;
typedef struct neighbourhood neighbourhood;

/* A move that has been priced: where it leads, and how much worse that is, all weights counted. */
typedef struct trial {
    value next;
    double loss;
    bool restrained; /* a violation has counted against it */
} trial;

/* These serve several shapes, and get theirs as `kind` so that it can be a constant. */

/* Returns false if it finds no move. */
typedef bool drawer(walker *w, neighbourhood *nb, shape kind, move *m);
/* If the move loses more than `limit`, the trial may say no more than that. */
typedef trial pricer(walker *w, const neighbourhood *nb, shape kind, move m, double limit);
/* Makes the move that was priced last. */
typedef void maker(walker *w, const neighbourhood *nb, shape kind, move m);

drawer draw_in_parts, draw_run, draw_trade, draw_long_list, draw_seed;
pricer price_by_parts, price_trade, price_rebuilding, price_relinking, price_users;
maker make_by_parts, make_drafts, make_copy;

typedef struct descriptor {
    shape kind;
    drawer *draw, *propose; /* a random move, and one that a walk should try */
    pricer *price;
    maker *make;
    /* The loop of batch.h, compiled for these functions. */
    void (*batch)(model *self, neighbourhood *nb, double heat, uint32_t tries);

    bool narrow;   /* only the option `breadth` of a position's moves have a chance */
    bool numbered; /* `listed_move` can go through all its moves */
    bool compound; /* one move is the work of many */
    bool pairs;    /* j is a second position, like i */
    bool by_slots; /* i and j are slots of the parts */
} descriptor;

/* Counts fade by this factor at each batch or review. */
#define FADING 0.99
/* Scale s holds the distances from 2^s up to 2^(s + 1). */
enum { SCALES = 31, SCALE_SLOTS = 64 };

/* For a neighbourhood of permutations: how far its moves should reach. */
typedef struct reach {
    double tried[SCALES], taken[SCALES];
    uint8_t slots[SCALE_SLOTS]; /* a scale is drawn from these */
    int32_t until_review;
} reach;

/* For another decision: a ring of the positions that have changed the value lately. */
enum { RING = 2048 };
typedef struct ring {
    int32_t positions[RING];
    uint64_t count;
} ring;

/* Fading counts of one neighbourhood's worsening moves. */
typedef struct ease {
    double tried;
    double mobility; /* those taken, times the moves of a position */
    uint64_t at;     /* the run's moves when it last walked */
} ease;

/* What a move or a ruin of the user's works in. */
typedef struct workshop {
    const model_call *function;
    int64_t *copy;  /* of the solution */
    double *chosen; /* for a ruin: 1 for each item to take out */
    bool *seen;     /* room to check an order */
    uint64_t calls;
    bool has_changed; /* some call has changed the solution, or chosen an item */
} workshop;

struct neighbourhood {
    const descriptor *type;
    space *space;
    /* The user's deltas for these moves and for a change of one position. Either may be NULL. */
    const model_call *delta, *single_delta;
    workshop *workshop; /* NULL for a built-in neighbourhood */

    reach reach;
    ring *changed;   /* of its decision */
    record *records; /* with parts, for each term: how moves along its parts have fared */
    ease ease;
    bool strayed; /* its walks have made a step while infeasible */
    bool mending; /* its walks have changed the violation */
};

const descriptor *descriptor_of(const model_spec *spec, shape kind);

/* The delta that serves a neighbourhood, or NULL. Deltas need a finite value to add to. */
INLINED const model_call *delta_for(const walker *w, const neighbourhood *nb) {
    const model_call *delta = nb->delta ? nb->delta : nb->single_delta;
    return w->now.cost + w->now.violation < INFINITY ? delta : NULL;
}

/* The trial of a move that was given up once it was sure to lose so much. */
INLINED trial refused(double loss, bool restrained) {
    return (trial){{INFINITY, INFINITY}, loss, restrained};
}

#endif
