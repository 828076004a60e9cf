/* Calls the user's functions. After a fault their values are infinite, so that no move is taken. */
#ifndef MODELS_CALLS_H
#define MODELS_CALLS_H

#include "models/neighbourhood.h"

/* Ends a call whose result is unusual. */
__attribute__((cold)) int32_t walker_appeal(walker *w, const model_call *c, bool is_violation,
                                            const int64_t *x, move m, int32_t written,
                                            double out[2]);

/* Returns how many numbers it wrote. An objective, or a change of it, becomes a cost. */
INLINED int32_t call(walker *w, const model_call *c, bool is_violation, const int64_t *x, move m,
                     double out[2]) {
    int32_t written = w->status.fault ? 0 : c->function(x, m.i, m.j, m.k, c->data, out);
    if (written == 1 || (written == 2 && out[1] > -INFINITY)) {
        double given = out[0], cost = given * -w->context->sense;
        if (is_violation ? given >= 0
                         : (given >= c->least && given <= c->most) || cost == INFINITY) {
            out[0] = is_violation ? given : cost;
            return written;
        }
    }
    return walker_appeal(w, c, is_violation, x, m, written, out);
}

/* The value of a part or a list. */
INLINED double call_on(walker *w, const model_call *c, bool is_violation, const int64_t *x,
                       int32_t number, int32_t length) {
    double out[2];
    call(w, c, is_violation, x, (move){number, length, 0}, out);
    return out[0];
}

INLINED double whole_cost(walker *w, const int64_t *x) {
    return call_on(w, &w->spec->objective, false, x, 0, 0);
}

INLINED double list_cost(walker *w, int32_t k, const int64_t *items, int32_t length) {
    return call_on(w, &w->spec->objective, false, items, k, length);
}

/* Of list k, or else of the whole x. */
INLINED double violation_of(walker *w, int32_t k, const int64_t *items, int32_t length) {
    const model_call *c = &w->spec->violation;
    return c->function ? call_on(w, c, true, items, k, length) : 0;
}

INLINED value value_of_items(walker *w, int32_t k, const int64_t *items, int32_t length) {
    double cost = list_cost(w, k, items, length);
    return (value){cost, violation_of(w, k, items, length)};
}

/* A part or a list that is infinitely bad is out of bounds. While the walker seeks a feasible
 * solution it counts as violated instead, and the more so the longer it is. */
INLINED value graded(const walker *w, value v, int32_t length) {
    if (v.cost + v.violation < INFINITY)
        return v;
    return (value){0, ignores_cost(w) ? length + 1.0 : INFINITY};
}

/* A sum of changes cannot be trusted to come out at 0, or not to. */
INLINED double total_violation(double sum, int32_t violated_count) {
    return violated_count ? fmax(sum, 1e-300) : 0;
}

#endif
