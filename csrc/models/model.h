/* The search state of a model, and its moves. Each runs between walker_begin and walker_end. */
#ifndef MODELS_MODEL_H
#define MODELS_MODEL_H

#include "models/cooling.h"
#include "models/proposals.h"
#include "models/walker.h"

typedef struct model {
    ils_state table;
    walker walker;
    cooling cooling;
    proposals proposals;
    int32_t neighbourhoods;
    bool optimising;      /* the cooling and the weight have been set up for the objective */
    uint32_t undescended; /* a bit for each neighbourhood that `descend` has to search */
    /* A bit for each shape whose walks have made a step while infeasible, and for each shape whose
     * walks have changed the violation. */
    uint32_t strayed, mending;
    bool walked;                   /* a walk has been made as a move */
    int32_t turn;                  /* the neighbourhood of the next walk in search of feasibility */
    uint64_t *free_at, tabu_steps; /* the tabu step from which a position may move again */
} model;

/* Metropolis steps at `heat` times the temperature of the schedule. */
void model_anneal(model *self, shape kind, uint64_t count, double heat);
/* Random moves, whatever they lead to. */
void model_kick(model *self, shape kind, uint32_t count);
/* Takes the best of a sample of the moves that are not tabu, `count` times. */
void model_tabu(model *self, uint32_t count);
/* Takes improving moves until there is none, the walker has made `until` moves or its clock reads
 * `deadline`. Returns whether it took any. */
bool model_descend(model *self, shape kind, uint64_t until, double deadline);

#endif
