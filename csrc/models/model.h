/* The search state of a model, and its moves. Each runs between walker_begin and walker_end. */
#ifndef MODELS_MODEL_H
#define MODELS_MODEL_H

#include "models/pricing/step.h"
#include "models/walks/cooling.h"
#include "models/walks/penalties.h"
#include "models/walks/proposals.h"

/* A neighbourhood, and what the search keeps on it. */
typedef struct walk {
    neighbourhood neighbourhood;
    habits habits;
    bool is_companion; /* it joins the walks of others */
    bool in_use;       /* it has been asked for a walk */
    bool strayed;      /* its walks have made a step while infeasible */
    bool mending;      /* its walks have changed the violation */
    bool to_descend;   /* `descend` has to search it */
} walk;

typedef struct model {
    ils_state table;
    walker walker;
    cooling cooling;
    walk *walks;
    int32_t walk_count;
    lively *rings;                 /* of each decision */
    bool optimising;               /* the cooling and the weight are set up for the objective */
    bool descended;                /* no walk is `to_descend` */
    bool walked;                   /* a walk has been made as a move */
    int32_t companion;             /* the walk that last joined another */
    uint64_t batches;              /* of all walks in company */
    int32_t turn;                  /* the next walk in search of feasibility */
    uint64_t *free_at, tabu_steps; /* the tabu step from which a position may move again */
    memory memory;
} model;

/* Metropolis steps at `heat` times the temperature of the schedule. */
void model_anneal(model *self, walk *own, uint64_t count, double heat);
/* Random moves, whatever they lead to. */
void model_kick(model *self, const neighbourhood *nb, uint32_t count);
/* Takes the best of a sample of the moves that are not tabu, `count` times. */
void model_tabu(model *self, uint32_t count);
/* Takes improving moves until there is none, the walker has made `until` moves or its clock reads
 * `deadline`. Returns whether it took any. */
bool model_descend(model *self, const neighbourhood *nb, uint64_t until, double deadline);

#endif
