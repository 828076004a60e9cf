/* A neighbourhood: how its moves are drawn, priced and made, and what the search has learned of it.
 */
#ifndef MODELS_NEIGHBOURHOOD_H
#define MODELS_NEIGHBOURHOOD_H

#include "models/walker.h"
#include "models/walks/learned.h"

typedef struct model model;
typedef struct neighbourhood neighbourhood;

/* A move that has been priced: where it leads, and how much worse that is, all weights counted. */
typedef struct trial {
    value next;
    double loss;
    bool restrained; /* a violation has counted against it */
} trial;

/* The functions serve several shapes, and get theirs as `kind` so that it can be a constant. */
typedef struct descriptor {
    shape kind;
    /* A random move, and one that a walk should try. They return false if they find none. */
    bool (*draw)(walker *w, neighbourhood *nb, shape kind, move *m);
    bool (*propose)(walker *w, neighbourhood *nb, shape kind, move *m);
    /* If the move loses more than `limit`, the trial may say no more than that. */
    trial (*price)(walker *w, const neighbourhood *nb, shape kind, move m, double limit);
    /* Makes the move that was priced last. */
    void (*make)(walker *w, const neighbourhood *nb, shape kind, move m);
    /* The loop of batch.h, compiled for these functions. */
    void (*batch)(model *self, neighbourhood *nb, double heat, uint32_t tries);

    double breadth; /* about how many moves of a position have a chance, or 0 for all */
    bool numbered;  /* `listed_move` can go through all its moves */
    bool compound;  /* one move is the work of many */
    bool pairs;     /* j is a second position, like i */
    bool by_slots;  /* i and j are slots of the parts */
} descriptor;

struct neighbourhood {
    const descriptor *type;
    space *space;
    /* The user's deltas for these moves and for a change of one position. Either may be NULL. */
    const model_call *delta, *single_delta;

    reach reach;
    ring *changed;   /* of its decision */
    record *records; /* with parts, for each term: how moves along its parts have fared */
    int32_t *terms;  /* and the order in which the terms are evaluated */
    ease ease;
    bool is_companion; /* it joins the walks of others */
    bool in_use;       /* it has been asked for a walk */
    bool strayed;      /* its walks have made a step while infeasible */
    bool mending;      /* its walks have changed the violation */
    bool to_descend;   /* `descend` has to search it */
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
