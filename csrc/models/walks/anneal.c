/* The annealing walk of a model. */
#include "models/model.h"

/* The temperature and the weight are steered after this many tries. */
enum { BATCH = 64 };
/* A rebuilding is so much work that a batch has only this many. */
enum { REBUILDINGS = 2 };
/* A walk in company makes one batch in this many itself. */
enum { OWN_ODDS = 4 };
/* What the first descent counts as, in the progress of a cycle. */
#define DESCENT_PROGRESS 0.7
/* With a time limit a walk ends after this long, so that slow functions are cooled in time too. */
#define WALK_SECONDS 0.01
/* The walker returns to its last feasible solution after this many evaluations of each position. */
enum { LOST_SWEEPS = 1000 };

/* Whether the walker is infeasible and this kind of move has never changed a violation, as an
 * exchange does not change a count. Such a walk could not find anything feasible. */
static bool stranded(const walker *w, const neighbourhood *nb) {
    return w->options.stranding && nb->strayed && !nb->mending;
}

/* A walk in company gives most batches to the companions that are in use, in turn. */
static neighbourhood *walk_of_batch(model *self, neighbourhood *own) {
    if (!self->walker.options.company || self->batches++ % OWN_ODDS == 0)
        return own;
    for (int32_t left = self->count; left--;) {
        self->companion = (self->companion + 1) % self->count;
        neighbourhood *other = &self->neighbourhoods[self->companion];
        if (other->is_companion && other->in_use)
            return other;
    }
    return own;
}

static void return_if_infeasible(walker *w) {
    if (!is_seeking(w) && !feasible(w->now))
        walker_place(w, w->incumbent.x, w->incumbent.value.cost);
}

void model_anneal(model *self, neighbourhood *nb, uint64_t count, double heat) {
    walker *w = &self->walker;
    const ils_context *context = w->context;
    if (nb->space && !nb->space->n)
        return;
    if (w->phase == CAUTIOUS || stranded(w, nb))
        return_if_infeasible(w);
    cooling_plan(&self->cooling, w);
    nb->in_use = true;
    self->progress = is_descending(w) ? DESCENT_PROGRESS : self->cooling.progress;
    double begun = w->meter.polled;
    while (count && !w->over) {
        neighbourhood *next = walk_of_batch(self, nb);
        uint32_t tries = count < BATCH ? (uint32_t)count : BATCH;
        uint64_t before = context->moves;
        next->type->batch(self, next, heat, next->type->compound ? REBUILDINGS : tries);
        count -= tries;
        w->penalties.restrained &= w->phase != CAUTIOUS;
        penalties_adapt(w, context->moves - before, self->progress);
        if (context->moves - w->incumbent.left_at > LOST_SWEEPS * (uint64_t)w->size)
            return_if_infeasible(w);
        if (w->spec->timed && w->meter.polled - begun > WALK_SECONDS)
            break;
    }
}
