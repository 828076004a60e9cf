/* The search state of a model, and its moves. */
#ifndef MODELS_MODEL_H
#define MODELS_MODEL_H

#include "models/walks/cooling.h"
#include "models/walks/proposals.h"

struct model {
    ils_state table;
    walker walker;
    cooling cooling;
    neighbourhood *neighbourhoods;
    int32_t count;
    ring *rings;                   /* of each decision */
    bool descended;                /* no neighbourhood is `to_descend` */
    bool walked;                   /* a walk has been made as a move */
    int32_t companion;             /* the walk that last joined another */
    uint64_t batches;              /* of all walks in company */
    int32_t turn;                  /* the next walk in search of feasibility */
    double progress;               /* of the cooling, as the penalties see it */
    uint64_t *free_at, tabu_steps; /* the tabu step from which a position may move again */
    memory memory;
};

#define FOR_NEIGHBOURHOODS(self, nb)                                                               \
    for (neighbourhood *nb = (self)->neighbourhoods; nb < (self)->neighbourhoods + (self)->count;  \
         nb++)

/* Metropolis steps at `heat` times the temperature of the schedule. */
void model_anneal(model *self, neighbourhood *nb, uint64_t count, double heat);
/* Random moves, whatever they lead to. */
void model_kick(model *self, neighbourhood *nb, uint32_t count);
/* Takes the best of a sample of the moves that are not tabu, `count` times. */
void model_tabu(model *self, uint32_t count);
/* Takes improving moves until there is none, the walker has made `until` moves or its clock reads
 * `deadline`. Returns whether it took any. */
bool model_descend(model *self, neighbourhood *nb, uint64_t until, double deadline);

/* In these two, `type` is that of the neighbourhood. It is passed so that it can be a constant. */

/* Prices a move, and lets the penalties learn from it. The first that would buy a gain with a
 * violation sets their scale. */
INLINED trial try_move(walker *w, const neighbourhood *nb, const descriptor *type, move m,
                       double limit) {
    trial t = type->price(w, nb, type->kind, m, limit);
    w->penalties.restrained |= t.restrained;
    if (w->penalties.unweighed && !is_in_pieces(w) && feasible(w->now)) {
        double weight = weight_against(w->now.cost - t.next.cost, t.next.violation);
        if (weight > 0 && weight < INFINITY) {
            w->penalties.common = weight;
            w->penalties.unweighed = false;
            t.loss = t.next.cost - w->now.cost + weight * t.next.violation;
        }
    }
    return t;
}

/* Makes the move that was tried last. */
INLINED void step(walker *w, const neighbourhood *nb, const descriptor *type, move m, value next) {
    if (w->status.fault)
        return;
    const model_call *delta = delta_for(w, nb);
    if (w->incumbent.behind && (next.cost > w->now.cost || next.violation > w->now.violation))
        incumbent_offer(w, next);
    if (feasible(w->now) && !feasible(next))
        w->incumbent.left_at = w->context->moves;
    type->make(w, nb, type->kind, m);
    if (delta) {
        w->audit.delta = delta;
        w->audit.largest = fmax(w->audit.largest, fabs(w->now.cost) + w->now.violation);
    }
    w->audit.due |= delta || is_in_pieces(w);
    w->now = next;
    w->incumbent.behind = true;
    w->over |= is_seeking(w) && feasible(next);
}

#endif
