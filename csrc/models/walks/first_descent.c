#include "models/walks/first_descent.h"

/* It has stalled after this many idle evaluations of each position, if they are also this fraction
 * of all so far. It stops being cautious sooner. */
enum { IDLE_SWEEPS = 8, IDLE_FRACTION = 8, CAUTIOUS_SWEEPS = 2 };

first_descent first_descent_at(const ils_context *context) {
    uint64_t now = context->moves;
    return (first_descent){.started = now, .improved = now};
}

void first_descent_review(first_descent *d, walker *w) {
    if (w->phase != CAUTIOUS)
        return;
    d->calm_from = w->context->moves;
    if (d->calm_from - d->improved >= CAUTIOUS_SWEEPS * (uint64_t)w->size)
        w->phase = DESCENDING;
}

bool first_descent_stalled(const first_descent *d, const ils_context *context, int32_t size) {
    uint64_t idle = context->moves - d->improved, length = context->moves - d->started;
    return idle >= IDLE_SWEEPS * (uint64_t)size && idle >= length / IDLE_FRACTION;
}

bool first_descent_slowed(first_descent *d, const ils_context *context, double share) {
    uint64_t length = context->moves - d->started;
    if (length < d->next_look)
        return false;
    double best = -context->sense * context->best, gain = d->best_at_look - best;
    bool is_first_look = !d->next_look;
    d->first_best = is_first_look ? best : d->first_best;
    d->next_look = length + length / 2 + 1;
    d->best_at_look = best;
    return !is_first_look && gain <= share * fmin(fabs(best), d->first_best - best);
}
