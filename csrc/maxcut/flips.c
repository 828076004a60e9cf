/* The moves of breakout local search: one vertex changes sides at a time. */
#include <math.h>

#include "maxcut/cut.h"

enum { MIN_TENURE = 3 };
/* The clock is read once in so many flips of a move, and of a descent. */
enum { MOVE_POLL = 1024, DESCENT_POLL = 1 << 22 };

static double larger(double a, double b) {
    return a > b ? a : b;
}

static void rank(cut *self, int32_t v) {
    ranking *r = &self->ranking;
    double key = r->tabu[v] ? -INFINITY : self->gains[v];
    for (size_t at = r->leaves + (size_t)v; at && r->tree[at] != key; at /= 2) {
        r->tree[at] = key;
        key = larger(key, r->tree[at ^ 1]);
    }
}

static void rank_all(cut *self) {
    ranking *r = &self->ranking;
    for (size_t v = 0; v < r->leaves; v++)
        r->tree[r->leaves + v] = v < (size_t)self->n && !r->tabu[v] ? self->gains[v] : -INFINITY;
    for (size_t at = r->leaves - 1; at; at--)
        r->tree[at] = larger(r->tree[2 * at], r->tree[2 * at + 1]);
    r->stale = false;
}

/* A flip that keeps the stack and the ranking too. */
void cut_step(cut *self, int32_t v) {
    cut_flip(self, v);
    for (int64_t at = self->offsets[v] - 1; at < self->offsets[v + 1]; at++) {
        int32_t u = at < self->offsets[v] ? v : self->neighbours[at];
        cut_note(self, u);
        if (!self->ranking.stale)
            rank(self, u);
    }
}

void cut_descend(cut *self) {
    for (uint32_t steps = 1; self->pending_count; steps++) {
        /* Weights can make a descent exponentially long. */
        if (steps % DESCENT_POLL == 0 && self->context->stopped(self->context))
            return;
        int32_t *slot =
            &self->pending[ils_random_below(&self->context->rng, (uint32_t)self->pending_count)];
        int32_t v = *slot;
        *slot = self->pending[--self->pending_count];
        self->is_pending[v] = 0;
        if (self->gains[v] > 0) {
            cut_step(self, v);
            self->context->moves++;
        }
    }
}

static void release_due(cut *self) {
    ranking *r = &self->ranking;
    r->now = (r->now + 1) % r->period;
    for (int32_t v = r->due[r->now]; v >= 0; v = r->next[v]) {
        r->tabu[v] = 0;
        rank(self, v);
    }
    r->due[r->now] = -1;
}

/* Flips the best vertex that is not tabu, which is then tabu for up to a tenth of n moves. */
void cut_directed(cut *self, uint32_t count) {
    ranking *r = &self->ranking;
    ils_context *context = self->context;
    if (r->stale)
        rank_all(self);
    while (count--) {
        release_due(self);
        if (r->tree[1] == -INFINITY)
            continue;
        if (r->tree[1] < 0 && self->value > context->best && context->report(context, self->value))
            return;
        if (count % MOVE_POLL == MOVE_POLL - 1 && context->stopped(context))
            return;
        size_t at = 1;
        for (uint64_t ties = ils_random_bits(&context->rng); at < r->leaves; ties >>= 1) {
            size_t child = 2 * at + (ties & 1);
            at = child ^ (r->tree[child] != r->tree[at]);
        }
        int32_t v = (int32_t)(at - r->leaves);
        uint32_t tenure = MIN_TENURE + ils_random_below(&context->rng, r->period - MIN_TENURE);
        int32_t *due = &r->due[(r->now + tenure) % r->period];
        r->tabu[v] = 1;
        r->next[v] = *due;
        *due = v;
        cut_step(self, v);
        context->moves++;
    }
}

void cut_random(cut *self, uint32_t count) {
    ils_context *context = self->context;
    for (; count-- && !(count % MOVE_POLL == MOVE_POLL - 1 && context->stopped(context));
         context->moves++)
        cut_step(self, (int32_t)ils_random_below(&context->rng, (uint32_t)self->n));
}
