/* The search state of a model, and its moves. */
#ifndef MODELS_MODEL_H
#define MODELS_MODEL_H

#include "models/pricing/flips.h"
#include "models/walks/cooling.h"
#include "models/walks/proposals.h"

typedef struct headway {
    /* Of the walk under way: its net gain, and the sum of the sizes of its new changes. */
    double gain, swing, mean_swing, mean_novelty;
    struct mark {
        int64_t content;
        uint64_t since; /* the walk that has brought it */
    } *marks;           /* of each position or item */
    uint64_t walks;
} headway;

struct model {
    ils_state table;
    walker walker;
    cooling cooling;
    headway headway;
    neighbourhood *neighbourhoods;
    int32_t count;
    ring *rings; /* of each decision */
    struct range {
        int32_t from, end;
    } to_descend;                  /* the neighbourhoods that `descend` has to search */
    uint32_t turn;                 /* the next walk in search of feasibility */
    double deadline;               /* of the walk under way */
    double walk_seconds;           /* the usual length of a built-in walk */
    uint64_t *free_at, tabu_steps; /* the tabu step from which a position may move again */
    double *loose;                 /* 1 for each position or item that is yet to be placed */
    int32_t loose_count;
    memory memory;
};

#define FOR_NEIGHBOURHOODS(self, nb)                                                               \
    for (neighbourhood *nb = self->neighbourhoods; nb < self->neighbourhoods + self->count; nb++)

/* Metropolis steps at `heat` times the temperature of the schedule. */
void model_anneal(model *self, neighbourhood *nb, uint64_t count, double heat);
/* Adds the headway of the walk that has just ended to the context's. */
void report_headway(headway *h, const walker *w, bool compound);
/* Random moves, whatever they lead to. */
void model_kick(model *self, neighbourhood *nb, uint32_t count);
/* Takes the best of a sample of the moves that are not tabu, `count` times. */
void model_tabu(model *self, uint32_t count);
/* Takes improving moves, up to the move `until` of the run. Returns whether it took any. */
bool model_descend(model *self, neighbourhood *nb, uint64_t until);

/* Notes what a snapshot's x leaves to be placed, and returns it without those marks. */
const int64_t *find_loose(model *self, const void *x);
void place_loose(model *self);

/* Call it after a stretch of work that began at this move. */
static inline void adapt_penalties(model *self, uint64_t since) {
    walker *w = &self->walker;
    penalties_adapt(w, w->context->moves - since, is_descending(w) ? 1 : self->cooling.progress);
    if (w->parts)
        flips_review(w);
}

/* In these two, `type` is that of the neighbourhood. It is passed so that it can be a constant. */

/* Prices a move, and lets the penalties learn from it. */
INLINED trial try_move(walker *w, const neighbourhood *nb, const descriptor *type, move m,
                       double limit) {
    trial t = type->price(w, nb, type->kind, m, limit);
    w->penalties.restrained |= t.restrained;
    /* The first move that would buy a gain with a violation sets the scale of the weight. */
    if (w->penalties.unweighed && feasible(w->now) && t.next.violation > 0) {
        double weight = weight_against(w->now.cost - t.next.cost, t.next.violation);
        if (weight > 0 && weight < INFINITY) {
            w->penalties.common = weight;
            w->penalties.unweighed = false;
            t.loss = w->now.cost - t.next.cost;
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
