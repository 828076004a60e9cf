/* The annealing walk of a model. */
#include "models/model.h"

/* The temperature and the weight are steered after this many tries. */
enum { BATCH = 64 };
/* A rebuilding is so much work that a batch has only this many. */
enum { REBUILDINGS = 2 };
/* With a time limit a walk ends after this long, so that slow functions are cooled in time too. */
#define WALK_SECONDS 0.01

/* Whether the walker is infeasible and this kind of move has never changed a violation, as an
 * exchange does not change a count. Such a walk could not find anything feasible. */
static bool stranded(const walker *w, const neighbourhood *nb) {
    return w->options.stranding != 0 && nb->strayed && !nb->mending;
}

/* A user's move may take any time, so its walk lasts no longer than a built-in one. */
static double allowed_seconds(model *self, const neighbourhood *nb) {
    walker *w = &self->walker;
    if (!nb->workshop || !w->spec->timed || self->walk_seconds == 0)
        return w->spec->timed ? WALK_SECONDS : INFINITY;
    w->meter.until_poll = w->meter.poll_interval = 1;
    return self->walk_seconds;
}

void model_anneal(model *self, neighbourhood *nb, uint64_t count, double heat) {
    walker *w = &self->walker;
    const ils_context *context = w->context;
    if (nb->space && !nb->space->n)
        return;
    if (!is_seeking(w) && !feasible(w->now) && (w->phase == CAUTIOUS || stranded(w, nb)))
        walker_place(w, w->incumbent.x, w->incumbent.value.cost);
    cooling_plan(&self->cooling, w);
    if (is_in_pieces(w) || nb->delta || nb->single_delta)
        count *= 1 + (uint64_t)(w->options.copying * (double)bulk_of(w));
    /* A small decision soon runs out of moves, and needs the others to change too. */
    if (w->spec->decision_count > 1 && nb->space && nb->space->n < BATCH)
        count = 1 + count * (uint64_t)nb->space->n / BATCH;
    double begun = w->meter.polled;
    self->deadline = begun + allowed_seconds(self, nb);
    while (count && !w->over && w->meter.polled <= self->deadline) {
        uint32_t tries = count < BATCH ? (uint32_t)count : BATCH;
        uint64_t before = context->moves;
        nb->type->batch(self, nb, heat, nb->type->compound ? REBUILDINGS : tries);
        count -= tries;
        w->penalties.restrained &= w->phase != CAUTIOUS;
        adapt_penalties(self, before);
    }
    double seconds = w->meter.polled - begun, usual = self->walk_seconds;
    if (!nb->workshop)
        self->walk_seconds = usual != 0 ? FADING * usual + (1 - FADING) * seconds : seconds;
}
