/* When to end the first descent. */
#include "models/walks/cooling.h"

/* Whether its last third has gained no more than this share of the cost, or of its whole gain. */
static bool has_slowed(first_descent *d, const ils_context *context, double share) {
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

/* With parts or lists the changing weights give gains without end, so it never stalls. */
bool first_descent_is_over(first_descent *d, walker *w) {
    const options *o = &w->options;
    const ils_context *context = w->context;
    double idle = (double)(context->moves - d->improved) / w->size;
    if (w->phase == CAUTIOUS) {
        d->calm_from = context->moves;
        w->phase = idle < o->caution ? CAUTIOUS : DESCENDING;
        if (w->phase == DESCENDING && w->penalties.unweighed)
            w->penalties.common = 1;
    }
    double length = (double)(context->moves - d->started) / w->size;
    if (is_seeking(w) || o->gain == 0)
        return d->small_loss != 0 && idle >= fmax(o->stall, o->patience * length);
    double sweeps = (double)(context->moves - (w->lists ? d->started : d->calm_from)) / w->size;
    return has_slowed(d, context, o->gain + o->impatience * context->spent) &&
           sweeps >= o->descent && d->small_loss != 0;
}
